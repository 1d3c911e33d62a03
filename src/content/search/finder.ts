import { runPaced, type Steps } from '../../foundation/base/steps.js';
import { foldCase } from '../../foundation/base/text.js';
import type { IdReader } from '../../foundation/ids/id-reader.js';
import type { Settings } from '../../foundation/settings/settings.js';
import type { View } from '../pages/visibility.js';
import type { Analyser } from './analysis/analyser.js';
import { BUILT_IN_KEYS } from './analysis/index-entry.js';
import { lengthTerm } from './analysis/terms.js';
import { searchForm } from './analysis/tokenizer.js';
import { corrections } from './forgiving/correction.js';
import { FormFinder } from './forgiving/form-finder.js';
import { loadLanguage, type Language } from './forgiving/language.js';
import { matchLoosely } from './forgiving/loose-match.js';
import { looseWordsOf, withoutLoose } from './forgiving/loose-words.js';
import { Vocabulary } from './forgiving/vocabulary.js';
import type { IndexReader } from './index-reader.js';
import { lastWordOf, respelled, tokensOf, type Token } from './query/lexer.js';
import { Matcher, type MatcherParts } from './query/matcher.js';
import type { PageSet } from './query/page-sets.js';
import { parseQuery } from './query/parser.js';
import { leavesOf, patternsOf, type Leaf, type Query } from './query/query.js';
import { TermReader } from './query/term-reader.js';
import { byOccurrences } from './ranking/by-occurrences.js';
import { HitList } from './ranking/hit-list.js';
import { queryWordsOf, type Form, type Forms } from './ranking/query-words.js';
import { rank } from './ranking/ranking.js';
import { weigh } from './ranking/rarity.js';
import { needlesOf } from './snippets/needles.js';
import { Passages } from './snippets/passages.js';

/** With so many words besides its stop words, a query is a question, of which no page need have every word. */
const SHORTEST_QUESTION = 5;

export interface FinderParts extends MatcherParts {
  readonly index: IndexReader;
  readonly analyser: Analyser;
  readonly ids: IdReader;
  readonly settings: Settings;
}

export interface Counted {
  readonly hits: HitList;
  readonly wanted: readonly Leaf[];
}

export interface Ranked {
  readonly hits: HitList;
  readonly passages?: Passages;
  readonly suggestion?: string | undefined;
}

interface Found extends Ranked {
  readonly forms?: Forms;
}

/** A query of `wiki.search`, parsed. */
interface Request {
  readonly text: string;
  readonly fields: ReadonlySet<string>;
  readonly query: Query;
  readonly matcher: Matcher;
  readonly lastWord: string | undefined;
}

/** Takes the text of a query to its hits, among the pages of one view. */
export class Finder {
  private language: Promise<Language> | undefined;

  constructor(private readonly parts: FinderParts) {}

  /** As DokuWiki's methods do, which know no fields and score by occurrences. */
  async counted(view: View, text: string): Promise<Counted> {
    const query = await this.parse(tokensOf(text, this.parts.settings), undefined);
    if (!query) return { hits: HitList.of(view.readable, []), wanted: [] };
    const matcher = new Matcher(this.parts, view, await this.parts.index.current());
    const [keys, wanted] = [await matcher.find(query), leavesOf(query, true)];
    return {
      hits: new HitList(view.readable, keys, byOccurrences(matcher, patternsOf(wanted), keys)),
      wanted,
    };
  }

  async ranked(view: View, text: string, namespace: string, isForgiving: boolean): Promise<Ranked> {
    const { index, ids, settings } = this.parts;
    const tokens = tokensOf(text, settings);
    const scope = view.readable.maskWithin(namespace && ids.clean(namespace));
    const matcher = new Matcher(this.parts, view, await index.current(), scope);
    const [fields, lastWord] = [fieldsIn(tokens, matcher), lastWordOf(text)];
    const isStart = isForgiving && searchForm(text.trim()) === lastWord;
    const query = (await this.parse(tokens, fields)) ?? (isStart ? wordLeaf(lastWord) : undefined);
    if (!query) return { hits: HitList.of(view.readable, []) };

    const request = { text, fields, query, matcher, lastWord };
    const strict = await matcher.find(query);
    const { forms, ...found } = await (isForgiving ? this.forgiving(request) : this.strict(request, strict));
    return { ...found, suggestion: strict.length === 0 ? await this.corrected(request, forms) : undefined };
  }

  private async strict({ text, query, matcher }: Request, hits: PageSet): Promise<Found> {
    const wanted = leavesOf(query, true);
    const words = await runPaced(weigh(matcher, queryWordsOf(patternsOf(wanted))));
    const passages = new Passages(this.parts.index, needlesOf(wanted, words, false));
    return { hits: await rank(matcher, { hits }, words, passages, text), passages };
  }

  private async forgiving(request: Request): Promise<Found> {
    const { text, matcher, lastWord } = request;
    const { index, analyser, settings } = this.parts;
    const language = await (this.language ??= loadLanguage(settings.language));
    const telling = looseWordsOf(request.query).filter((word) => !language.stopWords.has(word));
    const isQuestion = telling.length >= SHORTEST_QUESTION;
    // Stop words decide no hit, unless there is nothing else. In a short query they still affect the order.
    const query = (telling.length > 0 && withoutLoose(request.query, language.stopWords)) || request.query;
    const wanted = leavesOf(isQuestion ? query : request.query, true);
    // A word that is not indexed means nothing, unless it is the start of another.
    const begun = lastWord && !isQuestion && analyser.tokenizer.ignores(lastWord) ? [lastWord] : [];
    wanted.push(...begun.map(wordLeaf));

    const typed = [...looseWordsOf(isQuestion ? query : request.query), ...begun];
    const forms = await runPaced(formsOf(request, typed, isQuestion, language));
    const words = await runPaced(weigh(matcher, queryWordsOf(patternsOf(wanted), forms)));
    const passages = new Passages(index, needlesOf(wanted, words, true));
    const matches = await matchLoosely(matcher, query, words);
    const hits = await rank(matcher, isQuestion ? { hits: matches.hits } : matches, words, passages, text);
    return { hits, passages, forms };
  }

  /** Only a query that finds something is offered. */
  private async corrected(request: Request, known: Forms | undefined): Promise<string | undefined> {
    const { text, fields, query, matcher } = request;
    const forms = known ?? (await runPaced(formsOf(request, looseWordsOf(query), false)));
    const changes = await corrections(matcher, query, forms);
    if (changes.size === 0) return undefined;
    const suggestion = respelled(text, fields, changes);
    const again = await this.parse(tokensOf(suggestion, this.parts.settings), fields);
    return again && (await matcher.find(again)).length > 0 ? suggestion : undefined;
  }

  private parse(
    tokens: readonly Token[],
    fields: ReadonlySet<string> | undefined,
  ): Promise<Query | undefined> {
    const { analyser, ids, settings } = this.parts;
    const syntax = { fields: fields ?? new Set<string>(), wildcardsOnStopWords: fields !== undefined };
    return parseQuery(tokens, new TermReader(analyser, ids, syntax), settings.maxNesting);
  }
}

function wordLeaf(stem: string): Leaf {
  return { kind: 'word', pattern: { field: '', stem } };
}

/** A key counts only if a readable page has it, or the meaning of a query would reveal hidden pages. */
function fieldsIn(tokens: readonly Token[], matcher: Matcher): Set<string> {
  const keys = tokens.flatMap((token) => (token.kind === 'term' && token.key ? foldCase(token.key) : []));
  return new Set(
    keys.filter((key) => BUILT_IN_KEYS.includes(key) || matcher.postingsOf(lengthTerm(key)).pages.length > 0),
  );
}

function* formsOf(
  { matcher, lastWord }: Request,
  typed: readonly string[],
  isInQuestion: boolean,
  language?: Language,
): Steps<Forms> {
  const finder = new FormFinder(new Vocabulary(matcher.index, matcher.scope), language);
  const forms = new Map<string, Form[]>();
  for (const word of new Set(typed))
    forms.set(word, yield* finder.formsOf(word, { isUnfinished: word === lastWord, isInQuestion }));
  return forms;
}

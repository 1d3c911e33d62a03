import { foldCase } from '../../foundation/base/text.js';
import type { Database } from '../../foundation/db/database.js';
import type { IdReader } from '../../foundation/ids/id-reader.js';
import type { Settings } from '../../foundation/settings/settings.js';
import type { PageCache } from '../pages/page-cache.js';
import type { View } from '../pages/visibility.js';
import type { Analyser } from './analyser.js';
import { Commonest } from './forgiving/commonest.js';
import { corrections } from './forgiving/correction.js';
import { FormFinder } from './forgiving/form-finder.js';
import { matchLoosely } from './forgiving/loose-match.js';
import { looseLeavesOf } from './forgiving/loose-words.js';
import { HitList } from './hit-list.js';
import { BUILT_IN_KEYS } from './index-entry.js';
import type { IndexReader } from './index-reader.js';
import type { LabelReader } from './label-reader.js';
import { lastWordOf, respelled, tokensOf, type Token } from './query/lexer.js';
import { Matcher } from './query/matcher.js';
import { parseQuery } from './query/parser.js';
import { leavesOf, patternsOf, type Leaf, type Query } from './query/query.js';
import { TermReader } from './query/term-reader.js';
import { needlesOf } from './ranking/needles.js';
import { Passages } from './ranking/passages.js';
import { rank } from './ranking/ranking.js';
import type { ReadingCache } from './ranking/reading-cache.js';
import { loadForScoring, relevanceOf } from './ranking/relevance.js';
import { byOccurrences } from './scoring.js';
import { soughtFor, type Form } from './sought.js';
import { lengthTerm } from './terms.js';
import type { Vocabulary } from './vocabulary.js';

/** Each costs several reads. Further words are taken as they were typed. */
const MOST_FORGIVEN = 12;

export interface FinderParts {
  readonly database: Database;
  readonly index: IndexReader;
  readonly vocabulary: Vocabulary;
  readonly labels: LabelReader;
  readonly readings: ReadingCache;
  readonly analyser: Analyser;
  readonly pages: PageCache;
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

/** A query of `wiki.search`, read. */
interface Asked {
  readonly text: string;
  readonly fields: ReadonlySet<string>;
  readonly query: Query;
  readonly matcher: Matcher;
  /** What is scored and marked. */
  readonly wanted: readonly Leaf[];
  /** The words that may be forgiven. */
  readonly loose: readonly string[];
  readonly lastWord: string | undefined;
}

/** Takes the text of a query to its hits, among the pages of one view. */
export class Finder {
  constructor(private readonly parts: FinderParts) {}

  /** As DokuWiki's methods do, which know no fields and score by occurrences. */
  async counted(view: View, text: string): Promise<Counted> {
    const { index, pages, settings } = this.parts;
    const query = await this.parse(tokensOf(text, settings), undefined);
    if (!query) return { hits: HitList.of(view.readable, []), wanted: [] };
    const matcher = new Matcher(view, index, pages);
    await matcher.load(patternsOf(leavesOf(query, false)));
    const [keys, wanted] = [await matcher.match(query), leavesOf(query, true)];
    return {
      hits: new HitList(view.readable, keys, byOccurrences(matcher, patternsOf(wanted), keys)),
      wanted,
    };
  }

  async ranked(view: View, text: string, namespace: string, isForgiving: boolean): Promise<Ranked> {
    const asked = await this.read(view, text, namespace, isForgiving);
    if (!asked) return { hits: HitList.of(view.readable, []) };
    const { matcher, query, wanted } = asked;
    const [forms, strict] = await Promise.all([
      isForgiving ? this.formsOf(asked) : undefined,
      loadForScoring(matcher, patternsOf(leavesOf(query, false))).then(() => matcher.match(query)),
    ]);
    const relevance = await relevanceOf(
      this.parts.index,
      matcher,
      soughtFor(patternsOf(wanted), forms),
      isForgiving,
    );
    const passages = new Passages(this.parts, needlesOf(wanted, relevance.words, isForgiving));
    const matches = forms ? await matchLoosely(matcher, query, relevance.words) : { hits: strict };
    const [hits, suggestion] = await Promise.all([
      rank(this.parts.labels, view.readable, matches, relevance, passages, text),
      strict.length === 0 ? this.corrected(asked, forms) : undefined,
    ]);
    return { hits, passages, suggestion };
  }

  /** Undefined if there is nothing to search for. */
  private async read(
    view: View,
    text: string,
    namespace: string,
    isForgiving: boolean,
  ): Promise<Asked | undefined> {
    const { index, pages, ids, analyser, settings } = this.parts;
    const tokens = tokensOf(text, settings);
    const fields = await this.fieldsIn(tokens, view);
    const lastWord = lastWordOf(text);
    // A stop word means nothing, unless it is the start of another word.
    const begun: Leaf[] =
      isForgiving && lastWord && analyser.tokenizer.ignores(lastWord)
        ? [{ kind: 'word', pattern: { field: '', stem: lastWord } }]
        : [];
    const query =
      (await this.parse(tokens, fields)) ?? (foldCase(text.trim()) === lastWord ? begun[0] : undefined);
    if (!query) return undefined;
    return {
      ...{ text, fields, query, lastWord },
      matcher: new Matcher(view, index, pages, view.readable.maskWithin(namespace && ids.clean(namespace))),
      wanted: [...leavesOf(query, true), ...begun],
      loose: [...looseLeavesOf(query), ...begun].flatMap((leaf) =>
        leaf.kind === 'word' ? leaf.pattern.stem : [],
      ),
    };
  }

  /** Only a query that finds something is offered. */
  private async corrected(
    asked: Asked,
    known: ReadonlyMap<string, Form[]> | undefined,
  ): Promise<string | undefined> {
    const { text, fields, query, matcher } = asked;
    const changes = await corrections(matcher, query, known ?? (await this.formsOf(asked)));
    if (changes.size === 0) return undefined;
    const suggestion = respelled(text, fields, changes);
    const again = await this.parse(tokensOf(suggestion, this.parts.settings), fields);
    if (!again) return undefined;
    await matcher.load(patternsOf(leavesOf(again, false)));
    return (await matcher.match(again)).length > 0 ? suggestion : undefined;
  }

  private parse(
    tokens: readonly Token[],
    fields: ReadonlySet<string> | undefined,
  ): Promise<Query | undefined> {
    const { analyser, ids, settings } = this.parts;
    const syntax = { fields: fields ?? new Set<string>(), wildcardsOnStopWords: fields !== undefined };
    return parseQuery(tokens, new TermReader(analyser, ids, syntax), settings.maxNesting);
  }

  /** A key counts only if a readable page has it, or the meaning of a query would reveal hidden pages. */
  private async fieldsIn(tokens: readonly Token[], { readable }: View): Promise<Set<string>> {
    const keys = tokens.flatMap((token) => (token.kind === 'term' && token.key ? foldCase(token.key) : []));
    if (keys.length === 0) return new Set();
    const postings = await this.parts.index.postings(keys.map((key) => lengthTerm(key)));
    const isUsed = (key: string): boolean =>
      postings.get(lengthTerm(key))?.pages.some((page) => readable.has(page)) ?? false;
    return new Set(keys.filter((key) => BUILT_IN_KEYS.includes(key) || isUsed(key)));
  }

  private formsOf({ matcher: { view, scope }, loose, lastWord }: Asked): Promise<Map<string, Form[]>> {
    const { index, vocabulary } = this.parts;
    // The backlog may still hold the words of a hidden page that has been deleted.
    const isWholeWiki = view.readable.isAll && !view.state.hasBacklog && scope.count === view.readable.count;
    const finder = new FormFinder(
      vocabulary,
      new Commonest(isWholeWiki ? undefined : (terms) => index.occurrencesIn(scope, terms)),
    );
    return finder.formsOf([...new Set(loose)].slice(0, MOST_FORGIVEN), lastWord);
  }
}

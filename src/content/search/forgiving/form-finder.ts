import type { Steps } from '../../../foundation/base/steps.js';
import { isSpaceless } from '../analysis/tokenizer.js';
import type { Form } from '../ranking/query-words.js';
import type { Language } from './language.js';
import { mayBeMistyped, withoutAccents } from './spellings.js';
import type { Vocabulary, WordUse } from './vocabulary.js';

const MOST_COMPLETIONS = 12;
const MOST_INFLECTIONS = 12;
const MOST_ALIKE = 5;
/** A word that occurs this often is no typo. If it is long too, it is most likely finished. */
const COMMON = 100;
const USUAL_FACTOR = 10;
const SHORTEST_LIKELY_FINISHED = 6;
const COMPLETIONS_OF_FINISHED = 3;
/** A shorter word is one slip from too many others, and is corrected only if it is no word itself. */
const SHORTEST_ALWAYS_DOUBTED = 4;
const SHORTEST_WITH_TWO_SLIPS = 7;
const SHORTEST_STEM = 3;

export interface Doubts {
  /** The word may go on. */
  readonly isUnfinished: boolean;
  /** In a long question, a word that the wiki has is taken as meant. */
  readonly isInQuestion: boolean;
}

/** Finds the words that a typed word may stand for. */
export class FormFinder {
  /** Without a language, it finds no other words of the same stem. */
  constructor(
    private readonly vocabulary: Vocabulary,
    private readonly language?: Language,
  ) {}

  /** The word itself first, then the others by falling likelihood. */
  *formsOf(word: string, { isUnfinished, isInQuestion }: Doubts): Steps<Form[]> {
    if (isSpaceless(word)) return inOrder(word, {});
    const { vocabulary } = this;
    const plain = withoutAccents(word);
    const accents = yield* vocabulary.commonest(plain, { slips: 0 }, MOST_ALIKE);
    const uses = accents.reduce((sum, { occurrences }) => sum + occurrences, 0);
    const stem = yield* this.inflectionsOf(word, accents);
    const usual = word === plain ? usualAmong(accents, plain) : [];
    if (isInQuestion && uses + stem.length > 0) return inOrder(word, { usual, accents, stem });

    const seemsFinished = uses >= COMMON && plain.length >= SHORTEST_LIKELY_FINISHED;
    const most = seemsFinished ? COMPLETIONS_OF_FINISHED : MOST_COMPLETIONS;
    const completion = isUnfinished
      ? yield* vocabulary.commonest(plain, { slips: 0, isStart: true }, most)
      : [];

    const isWord = uses > 0 || completion.length > 0;
    const isDoubted =
      mayBeMistyped(plain) && uses < COMMON && (plain.length >= SHORTEST_ALWAYS_DOUBTED || !isWord);
    let typo = isDoubted ? yield* vocabulary.commonest(plain, { slips: 1 }, MOST_ALIKE) : [];
    if (isDoubted && !isWord && typo.length === 0 && plain.length >= SHORTEST_WITH_TWO_SLIPS)
      typo = yield* vocabulary.commonest(plain, { slips: 2 }, MOST_ALIKE);
    return inOrder(word, { usual, accents, stem, completion, typo });
  }

  /** The stemmer needs accents, so it also gets the spellings that the pages have. */
  private *inflectionsOf(word: string, spellings: readonly WordUse[]): Steps<WordUse[]> {
    const stemOf = this.language?.stemOf;
    if (!stemOf || !mayBeMistyped(word)) return [];
    const stems = [word, ...spellings.map((each) => each.word)].map(stemOf);
    // A stemmer may change the last letter that it leaves, as in "study" and "studi".
    const shortest = stems.map(withoutAccents).reduce((a, b) => (b.length < a.length ? b : a));
    const start = shortest.slice(0, Math.max(shortest.length - 1, SHORTEST_STEM));
    const isSame = (other: string): boolean => stems.includes(stemOf(other));
    return yield* this.vocabulary.commonest(start, { slips: 0, isStart: true }, MOST_INFLECTIONS, isSame);
  }
}

function usualAmong(spellings: readonly WordUse[], plain: string): WordUse[] {
  const own = spellings.find(({ word }) => word === plain)?.occurrences ?? 0;
  return spellings.filter(({ occurrences }) => occurrences >= Math.max(COMMON, USUAL_FACTOR * own));
}

function inOrder(typed: string, byKind: Partial<Record<Form['kind'], readonly WordUse[]>>): Form[] {
  const forms = new Map<string, Form>([[typed, { word: typed, kind: 'exact' }]]);
  for (const kind of ['usual', 'accents', 'stem', 'completion', 'typo'] as const)
    for (const { word } of byKind[kind] ?? []) if (!forms.has(word)) forms.set(word, { word, kind });
  return [...forms.values()];
}

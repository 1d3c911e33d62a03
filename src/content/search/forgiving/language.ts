import { LRUCache } from 'lru-cache';
import { wordsOf } from '../analysis/tokenizer.js';

/** What forgiving search knows of the wiki's language. Neither affects the index. */
export interface Language {
  readonly stemOf?: ((word: string) => string) | undefined;
  readonly stopWords: ReadonlySet<string>;
}

/** The packages' names for the languages in which they have both a Snowball stemmer and stop words. */
const NAMES: Readonly<Record<string, string>> = {
  ...{ ar: 'arabic', bg: 'bulgarian', da: 'danish', de: 'german', el: 'greek', en: 'english', es: 'spanish' },
  ...{
    fi: 'finnish',
    fr: 'french',
    ga: 'irish',
    hi: 'indian',
    hu: 'hungarian',
    hy: 'armenian',
    id: 'indonesian',
  },
  ...{
    it: 'italian',
    lt: 'lithuanian',
    nb: 'norwegian',
    ne: 'nepali',
    nl: 'dutch',
    nn: 'norwegian',
    no: 'norwegian',
  },
  ...{
    pt: 'portuguese',
    ro: 'romanian',
    ru: 'russian',
    sr: 'serbian',
    sv: 'swedish',
    ta: 'tamil',
    tr: 'turkish',
  },
  uk: 'ukrainian',
};
const KEPT_STEMS = 20_000;

/** Takes a tag such as `fr` or `pt-BR`. In a language that the packages lack, words have no stems. */
export async function loadLanguage(tag: string): Promise<Language> {
  const name = NAMES[tag.toLowerCase().split('-')[0] ?? ''];
  if (!name) return { stopWords: new Set() };
  const { stemmer } = (await import(`@orama/stemmers/${name}`)) as { stemmer: (word: string) => string };
  const { stopwords } = (await import(`@orama/stopwords/${name}`)) as { stopwords: string[] };
  // One word of a query has hundreds of others stemmed, at some ten microseconds each.
  const stems = new LRUCache<string, string>({ max: KEPT_STEMS, memoMethod: (word) => stemmer(word) });
  // An entry such as "isn't" is two words to the index.
  const single = stopwords.map(wordsOf).filter((words) => words.length === 1);
  return { stemOf: (word) => stems.memo(word), stopWords: new Set(single.flat()) };
}

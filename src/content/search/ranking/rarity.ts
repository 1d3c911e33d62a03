import type { Steps } from '../../../foundation/base/steps.js';
import type { Matcher } from '../query/matcher.js';
import { termOf } from '../query/query.js';
import type { Postings } from '../segments/posting-list.js';
import type { Form, QueryWord } from './query-words.js';

export interface WeighedForm extends Form {
  readonly postings: Postings;
  /** How much it tells, by how few readable pages show it or a closer form. So a rare typo cannot outweigh the word. */
  readonly rarity: number;
}

export interface WeighedWord extends QueryWord {
  readonly forms: readonly WeighedForm[];
  /** Of all its forms together. */
  readonly rarity: number;
}

/** The kinds of one group are equally close to the typed word. */
const GROUPS: readonly (readonly Form['kind'][])[] = [
  ['exact', 'usual', 'accents'],
  ['stem'],
  ['completion', 'typo'],
];

/** BM25's inverse document frequencies. They come from readable pages alone, so a score reveals no other. */
export function* weigh(matcher: Matcher, words: readonly QueryWord[]): Steps<WeighedWord[]> {
  const { readable } = matcher.view;
  const weighed: WeighedWord[] = [];
  for (const { pattern, times, forms: given } of words) {
    const counted = given.length > 1 ? new Uint8Array(readable.bytes.length) : undefined;
    const forms: WeighedForm[] = [];
    let [showing, rarity] = [0, 0];
    for (const kinds of GROUPS) {
      const group: (Form & { postings: Postings })[] = [];
      for (const { word, kind } of given.filter((form) => kinds.includes(form.kind))) {
        const postings = matcher.postingsOf(termOf({ ...pattern, stem: word }));
        showing += countShowing(postings, counted);
        group.push({ word, kind, postings });
        yield;
      }
      rarity = Math.log(1 + (Math.max(readable.count - showing, 0) + 0.5) / (showing + 0.5));
      for (const { word, kind, postings } of group) forms.push({ word, kind, postings, rarity });
    }
    weighed.push({ pattern, times, forms, rarity });
  }
  return weighed;
}

/** Leaves out the pages that `counted` has, and adds the others to it. */
function countShowing({ pages, marks }: Postings, counted: Uint8Array | undefined): number {
  let count = 0;
  for (let at = 0; at < pages.length; at++) {
    if (marks[at] === 0 || counted?.[pages[at] ?? 0]) continue;
    if (counted) counted[pages[at] ?? 0] = 1;
    count++;
  }
  return count;
}

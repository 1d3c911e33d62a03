import type { PageSummary } from '../../pages/page.js';
import type { View } from '../../pages/visibility.js';
import type { IndexReader } from '../index-reader.js';
import { labelEnd, labelTerm } from '../link-labels.js';
import type { Vocabulary } from '../vocabulary.js';
import { seenAs } from './levels.js';
import { FORM_WEIGHTS, type Weighed } from './relevance.js';

const LABEL = 2;
const LINKED = 0.1;
const MOST_WORDS = 8;
const MOST_FORMS = 3;

export interface LinkEvidence {
  /** For the words in the labels of links to the page. */
  readonly bonus: number;
  /** For the number of pages that link to it. */
  readonly factor: number;
  /** For each of the query's words, how the labels hold it. */
  readonly levels: readonly number[];
}

/** What the links of readable pages say about each of `pages`. Undefined where there are none. */
export async function linkEvidence(
  { index, vocabulary }: { readonly index: IndexReader; readonly vocabulary: Vocabulary },
  { readable }: View,
  pages: readonly PageSummary[],
  words: readonly Weighed[],
): Promise<(LinkEvidence | undefined)[]> {
  const counted = words.filter(({ pattern }) => !pattern.field).slice(0, MOST_WORDS);
  const labelled = words.map((word) =>
    word.forms
      .slice(0, counted.includes(word) ? MOST_FORMS : 0)
      .map((form) => ({ form, end: labelEnd(form.word) })),
  );
  const starts = pages.map(({ id }) => labelTerm(id));
  const known = await vocabulary.exactly(starts);
  const ends = labelled.flat().map(({ end }) => end);
  known.push(...(await vocabulary.sift(known.flatMap(({ term }) => ends.map((end) => term + end)))));
  const counts = readable.isAll
    ? new Map(known.map(({ term, occurrences }) => [term, occurrences]))
    : await index.occurrencesIn(
        readable.keys,
        known.map(({ term }) => term),
      );

  return starts.map((start) => {
    const links = counts.get(start);
    if (!links) return undefined;
    let bonus = 0;
    const levels = labelled.map((forms, at) => {
      let [best, level] = [0, 0];
      for (const { form, end } of forms) {
        const count = counts.get(start + end) ?? 0;
        best = Math.max(best, (FORM_WEIGHTS[form.kind] * 2 * count) / (count + 1));
        if (count > 0) level |= seenAs(form);
      }
      bonus += LABEL * (words[at]?.rarity ?? 0) * best;
      return level;
    });
    return { bonus, factor: 1 + LINKED * Math.log1p(links), levels };
  });
}

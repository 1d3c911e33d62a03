import type { PageMask } from '../../pages/page-mask.js';
import type { PageSummary } from '../../pages/page.js';
import { inLabel } from '../analysis/link-labels.js';
import type { SegmentSet } from '../segments/segment-set.js';
import { seenAs } from './levels.js';
import { FORM_WEIGHTS } from './query-words.js';
import type { WeighedWord } from './rarity.js';

const LABEL = 2;
const LINKED = 0.1;
const MOST_WORDS = 8;
const MOST_FORMS = 3;

export interface LinkEvidence {
  /** For the words in the labels of links to the page. */
  readonly bonus: number;
  /** For the number of pages that link to it. */
  readonly factor: number;
  /** For each of the query's words, how well the labels have it. */
  readonly levels: readonly number[];
}

/** What the links of readable pages say about each of `pages`. Undefined where there are none. */
export function linkEvidence(
  index: SegmentSet,
  readable: PageMask,
  pages: readonly PageSummary[],
  words: readonly WeighedWord[],
): (LinkEvidence | undefined)[] {
  const counted = words.filter(({ pattern }) => !pattern.field).slice(0, MOST_WORDS);
  const spellings: Buffer[] = [];
  const labelled = words.map((word) =>
    word.forms
      .slice(0, counted.includes(word) ? MOST_FORMS : 0)
      .map((form) => ({ form, column: spellings.push(Buffer.from(inLabel(form.word))) })),
  );
  // For each page, the number of its links, and then of those with each spelling.
  const width = spellings.length + 1;
  const counts = new Int32Array(pages.length * width);
  index.forEachLabel(
    pages.map(({ id }) => id),
    readable.bytes,
    (page, segment, place, { length }) => {
      for (let column = 0; column < width; column++)
        if (column === 0 || segment.includes(place, spellings[column - 1] as Buffer))
          counts[page * width + column] = (counts[page * width + column] ?? 0) + length;
    },
  );
  return pages.map((_page, page) => {
    const links = counts[page * width] ?? 0;
    if (!links) return undefined;
    let bonus = 0;
    const levels = labelled.map((forms, at) => {
      let [best, level] = [0, 0];
      for (const { form, column } of forms) {
        const count = counts[page * width + column] ?? 0;
        best = Math.max(best, (FORM_WEIGHTS[form.kind] * 2 * count) / (count + 1));
        if (count > 0) level = Math.max(level, seenAs(form));
      }
      bonus += LABEL * (words[at]?.rarity ?? 0) * best;
      return level;
    });
    return { bonus, factor: 1 + LINKED * Math.log1p(links), levels };
  });
}

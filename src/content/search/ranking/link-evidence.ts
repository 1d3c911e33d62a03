import type { PageMask } from '../../pages/page-mask.js';
import type { PageSummary } from '../../pages/page.js';
import type { LabelReader } from '../label-reader.js';
import { inLabel } from '../link-labels.js';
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
  labels: LabelReader,
  readable: PageMask,
  pages: readonly PageSummary[],
  words: readonly Weighed[],
): Promise<(LinkEvidence | undefined)[]> {
  const counted = words.filter(({ pattern }) => !pattern.field).slice(0, MOST_WORDS);
  const labelled = words.map((word) =>
    word.forms
      .slice(0, counted.includes(word) ? MOST_FORMS : 0)
      .map((form) => ({ form, spelling: inLabel(form.word) })),
  );
  return (await labels.linksTo(pages.map(({ id }) => id))).map((incoming) => {
    const wordings: [words: string, count: number][] = [];
    let links = 0;
    for (const [wording, keys] of incoming) {
      let count = 0;
      for (const key of keys) if (readable.has(key)) count++;
      wordings.push([wording, count]);
      links += count;
    }
    if (!links) return undefined;
    let bonus = 0;
    const levels = labelled.map((forms, at) => {
      let [best, level] = [0, 0];
      for (const { form, spelling } of forms) {
        let count = 0;
        for (const wording of wordings) if (wording[0].includes(spelling)) count += wording[1];
        best = Math.max(best, (FORM_WEIGHTS[form.kind] * 2 * count) / (count + 1));
        if (count > 0) level |= seenAs(form);
      }
      bonus += LABEL * (words[at]?.rarity ?? 0) * best;
      return level;
    });
    return { bonus, factor: 1 + LINKED * Math.log1p(links), levels };
  });
}

import { intersect, type PageSet } from '../query/page-sets.js';
import type { Matcher } from '../query/matcher.js';
import type { Query } from '../query/query.js';
import type { Form } from '../ranking/query-words.js';
import { withLoose } from './loose-words.js';

/** A word stays as it is unless far more pages have another form, since wikis have typos too. */
const ODDS: Readonly<Record<Form['kind'], number>> = {
  exact: 10,
  usual: 3,
  accents: 3,
  stem: 1,
  completion: 1,
  typo: 1,
};

/** For each word that has to change, the likeliest form with which the query still finds a page. */
export async function corrections(
  matcher: Matcher,
  query: Query,
  forms: ReadonlyMap<string, readonly Form[]>,
): Promise<Map<string, string>> {
  const open = new Map(Array.from(forms, ([typed, own]) => [typed, own.map(({ word }) => word)]));
  const matching = (pages?: PageSet): Promise<PageSet> => {
    const either = (stem: string): Query => ({
      kind: 'or',
      queries: (open.get(stem) ?? [stem]).map((word) => ({
        kind: 'word',
        pattern: { field: '', stem: word },
      })),
    });
    return matcher.match(
      withLoose(query, (leaf) => (leaf.kind === 'word' ? either(leaf.pattern.stem) : leaf)),
      pages,
    );
  };

  const changed = new Map<string, string>();
  let pages: PageSet | undefined;
  for (const [typed, own] of forms) {
    if (own.length < 2) continue;
    // A query of one word finds just the pages of its forms.
    if (query.kind !== 'word') pages = await matching(pages);
    const countOf = (word: string): number =>
      (pages ? intersect(pages, matcher.pagesWith(word)) : matcher.inScope(matcher.pagesWith(word))).length;
    const likelihoods = own.map(({ word, kind }) => ODDS[kind] * countOf(word));
    const chosen = own[likelihoods.indexOf(Math.max(...likelihoods))]?.word ?? typed;
    if (chosen !== typed) changed.set(typed, chosen);
    open.set(typed, [chosen]);
  }
  return changed;
}

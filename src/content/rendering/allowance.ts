import type { Settings } from '../../foundation/settings/settings.js';

const MAX_DEPTH = 16;
const MAX_LOOKUPS = 5000;

export type Cost =
  'includes' | 'parsedText' | 'shownText' | 'parsedNodes' | 'shownNodes' | 'listed' | 'lookups';

/** What one page may take from the rest of the wiki. */
export class Allowance {
  /** Why something was last refused. */
  refusal: string | undefined;
  private readonly limits: Readonly<Record<Cost, { left: number; readonly name: string }>>;

  constructor({ maxIncludes, maxIncludedBytes, maxMarkupNodes, maxListedPages }: Settings) {
    const limit = (left: number, setting: string): { left: number; name: string } => ({
      left,
      name: `${setting} (${left})`,
    });
    this.limits = {
      includes: limit(maxIncludes, 'maxIncludes'),
      parsedText: limit(maxIncludedBytes, 'maxIncludedBytes'),
      shownText: limit(maxIncludedBytes, 'maxIncludedBytes'),
      parsedNodes: limit(maxMarkupNodes, 'maxMarkupNodes'),
      shownNodes: limit(maxMarkupNodes, 'maxMarkupNodes'),
      listed: limit(maxListedPages, 'maxListedPages'),
      lookups: limit(MAX_LOOKUPS, 'the limit on lookups'),
    };
  }

  /** Once one amount does not fit, none of its kind does, so that no work is done only to be refused. */
  spend(cost: Cost, amount = 1): boolean {
    const limit = this.limits[cost];
    if ((limit.left -= amount) < 0) this.refusal = `this page is past ${limit.name}`;
    return limit.left >= 0;
  }

  /** As many of the entries as may still be listed. */
  take<Entry>(entries: readonly Entry[]): readonly Entry[] {
    const fitting = entries.slice(0, Math.max(this.limits.listed.left, 0));
    this.spend('listed', entries.length);
    return fitting;
  }

  allowsDepth(depth: number): boolean {
    if (depth > MAX_DEPTH) this.refusal = `includes are nested more than ${MAX_DEPTH} deep`;
    return depth <= MAX_DEPTH;
  }
}

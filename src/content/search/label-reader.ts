import type { CacheBudget } from '../../foundation/base/cache-budget.js';
import type { Database } from '../../foundation/db/database.js';
import type { IndexFollower, PostingChange } from './index-follower.js';
import { readLabels } from './label-table.js';
import { isLabelTerm, labelIn, targetOf } from './link-labels.js';
import { TermCache } from './term-cache.js';

/** For each wording in the form of `Label.words`, the keys of the pages that link to one page with it. */
export type IncomingLinks = ReadonlyMap<string, readonly number[]>;

const NO_LINKS: IncomingLinks = new Map();
const BYTES_PER_WORDING = 150;
const BYTES_PER_LINK = 8;

/** Reads what pages are called by those that link to them. It checks no permission. */
export class LabelReader {
  private readonly cache: TermCache<IncomingLinks>;

  constructor(
    private readonly database: Database,
    follower: IndexFollower,
    caches: CacheBudget,
  ) {
    const nameOf = (term: string): string | undefined =>
      isLabelTerm(term) ? labelIn(term).target : undefined;
    this.cache = new TermCache(follower, caches, { name: 'labels', bytesOf, patched, nameOf });
  }

  async linksTo(ids: readonly string[]): Promise<IncomingLinks[]> {
    const targets = ids.map(targetOf);
    const found = await this.cache.get(targets, async (missing) => {
      const read = new Map<string, Map<string, number[]>>();
      for (const { target, page_key, words } of await readLabels(this.database.reader, missing)) {
        const links = read.get(target) ?? new Map<string, number[]>();
        read.set(target, links);
        if (!links.get(words)?.push(page_key)) links.set(words, [page_key]);
      }
      return new Map(missing.map((target) => [target, read.get(target) ?? NO_LINKS]));
    });
    return targets.map((target) => found.get(target) ?? NO_LINKS);
  }
}

function bytesOf(links: IncomingLinks): number {
  let bytes = 0;
  for (const [words, keys] of links) bytes += BYTES_PER_WORDING + words.length + BYTES_PER_LINK * keys.length;
  return bytes;
}

function patched(before: IncomingLinks, changes: readonly PostingChange[]): IncomingLinks {
  const links = new Map(before);
  for (const { term, key, count } of changes) {
    const { words } = labelIn(term);
    const keys = (links.get(words) ?? []).filter((each) => each !== key);
    if (count > 0) keys.push(key);
    if (keys.length > 0) links.set(words, keys);
    else links.delete(words);
  }
  return links;
}

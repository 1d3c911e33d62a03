import type { LRUCache } from 'lru-cache';
import type { Freshness } from './freshness.js';

/**
 * A cache by page id or file id, whose entries are dropped when the change log names them. It is as fresh as the
 * last `Freshness.current()`, and checks no permission.
 */
export class ChangeLogCache<Value extends object & { readonly skipCache?: boolean }> {
  /** For each running load, the ids that have not changed since it began. Only those may be stored. */
  private readonly loads = new Set<Set<string>>();

  constructor(
    private readonly freshness: Freshness,
    kind: 'page' | 'media',
    private readonly entries: LRUCache<string, Value>,
    /** An id that it leaves out is not cached, nor is a value with `skipCache`. */
    private readonly read: (ids: readonly string[]) => Promise<ReadonlyMap<string, Value>>,
  ) {
    if (kind === 'page') freshness.onPagesChanged((changed) => this.drop(changed));
    else freshness.onFilesChanged((changed) => this.drop(changed));
  }

  /** In the order of `ids`. */
  async getMany(ids: readonly string[]): Promise<(Value | undefined)[]> {
    const cached = ids.map((id) => this.entries.get(id));
    if (!cached.includes(undefined)) return cached;
    const loaded = await this.load(ids.filter((_id, at) => !cached[at]));
    return ids.map((id, at) => cached[at] ?? loaded.get(id));
  }

  private drop(ids: readonly string[] | 'all'): void {
    for (const held of [this.entries, ...this.loads]) {
      if (ids === 'all') held.clear();
      else for (const id of ids) held.delete(id);
    }
  }

  private async load(ids: readonly string[]): Promise<ReadonlyMap<string, Value>> {
    const unchanged = new Set(ids);
    this.loads.add(unchanged);
    try {
      const loaded = await this.read(ids);
      // A move brings a page to an id together with its rules. Catching up between loading the page and checking
      // permission makes sure that the check sees those rules.
      if (loaded.size > 0) await this.freshness.current();
      for (const [id, value] of loaded)
        if (unchanged.has(id) && !value.skipCache) this.entries.set(id, value);
      return loaded;
    } finally {
      this.loads.delete(unchanged);
    }
  }
}

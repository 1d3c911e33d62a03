import type { LRUCache } from 'lru-cache';
import type { CacheBudget } from '../../foundation/base/cache-budget.js';
import { bytesInMemory } from '../../foundation/base/text.js';
import type { Database } from '../../foundation/db/database.js';
import type { Freshness } from '../../foundation/freshness/freshness.js';
import { readPages } from './page-table.js';
import type { Page } from './page.js';

const ENTRY_OVERHEAD = 500;

/** The latest state of pages, as fresh as the last `Freshness.current()`. It checks no permission. */
export class PageCache {
  private readonly pages: LRUCache<string, Page>;
  private invalidations = 0;

  constructor(
    private readonly database: Database,
    private readonly freshness: Freshness,
    caches: CacheBudget,
  ) {
    this.pages = caches.cache('pages', (page) => bytesInMemory(page.text) + ENTRY_OVERHEAD);
    freshness.onPagesChanged((changed) => {
      this.invalidations++;
      if (changed === 'all') this.pages.clear();
      else for (const id of changed) this.pages.delete(id);
    });
  }

  /** Sees every acknowledged write. */
  async current(id: string): Promise<Page | undefined> {
    await this.freshness.current();
    return this.pages.get(id) ?? (await this.load([id])).get(id);
  }

  /** For a caller that has already caught up with the database. */
  async getMany(ids: readonly string[]): Promise<(Page | undefined)[]> {
    const cached = ids.map((id) => this.pages.get(id));
    const loaded = await this.load(ids.filter((_id, index) => !cached[index]));
    return ids.map((id, index) => cached[index] ?? loaded.get(id));
  }

  private async load(ids: readonly string[]): Promise<Map<string, Page>> {
    const invalidationsBefore = this.invalidations;
    const pages = await readPages(this.database.reader, ids);
    // After an invalidation during the read, the result may be stale, and nothing would evict it later.
    if (this.invalidations === invalidationsBefore) for (const [id, page] of pages) this.pages.set(id, page);
    return pages;
  }
}

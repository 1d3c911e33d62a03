import type { LRUCache } from 'lru-cache';
import type { CacheBudget } from '../../foundation/base/cache-budget.js';
import { bytesInMemory } from '../../foundation/base/text.js';
import type { Database } from '../../foundation/db/database.js';
import type { Freshness } from '../../foundation/freshness/freshness.js';
import { RecentChanges } from '../../foundation/freshness/recent-changes.js';
import { readPages } from './page-table.js';
import type { Page } from './page.js';

const ENTRY_OVERHEAD = 500;

/** The latest state of pages, as fresh as the last `Freshness.current()`. It checks no permission. */
export class PageCache {
  private readonly pages: LRUCache<string, Page>;
  private readonly changes = new RecentChanges();

  constructor(
    private readonly database: Database,
    private readonly freshness: Freshness,
    caches: CacheBudget,
  ) {
    this.pages = caches.cache('pages', (page) => bytesInMemory(page.text) + ENTRY_OVERHEAD);
    freshness.onPagesChanged((changed) => {
      this.changes.note(changed);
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
    const { moment } = this.changes;
    const pages = await readPages(this.database.reader, ids);
    // So that no page is newer than the rules by which it is checked.
    if (pages.size > 0) await this.freshness.current();
    // One that changed during the read may be stale, and nothing would evict it later.
    for (const [id, page] of pages) if (!this.changes.mayHaveChanged(id, moment)) this.pages.set(id, page);
    return pages;
  }
}

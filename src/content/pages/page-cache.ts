import type { CacheBudget } from '../../foundation/base/cache-budget.js';
import { bytesInMemory } from '../../foundation/base/text.js';
import type { Database } from '../../foundation/db/database.js';
import { ChangeLogCache } from '../../foundation/freshness/change-log-cache.js';
import type { Freshness } from '../../foundation/freshness/freshness.js';
import { readPages } from './page-table.js';
import type { Page } from './page.js';

const ENTRY_OVERHEAD = 500;

/** The latest state of pages, with their text. It checks no permission. */
export class PageCache {
  private readonly pages: ChangeLogCache<Page>;

  constructor(
    database: Database,
    private readonly freshness: Freshness,
    caches: CacheBudget,
  ) {
    this.pages = new ChangeLogCache(
      freshness,
      'page',
      caches.cache<string, Page>('pages', (page) => bytesInMemory(page.text) + ENTRY_OVERHEAD),
      (ids) => readPages(database.reader, ids),
    );
  }

  /** Sees every acknowledged write. */
  async current(id: string): Promise<Page | undefined> {
    await this.freshness.current();
    return (await this.pages.getMany([id]))[0];
  }

  /** For a caller that has already called `Freshness.current()`. */
  getMany(ids: readonly string[]): Promise<(Page | undefined)[]> {
    return this.pages.getMany(ids);
  }
}

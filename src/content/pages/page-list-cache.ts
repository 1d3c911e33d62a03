import { singleFlight } from '../../foundation/base/single-flight.js';
import type { Database } from '../../foundation/db/database.js';
import type { Freshness } from '../../foundation/freshness/freshness.js';
import { PageList } from './page-list.js';
import { readSummaries } from './page-table.js';
import type { PageSummary } from './page.js';

const MAX_STALE_IDS = 5000;

/** Keeps the list of pages in memory from its first use on, and follows the change log. */
export class PageListCache {
  private readonly refresh = singleFlight(() => this.catchUp());
  private list: PageList | undefined;
  private stale: Set<string> | 'all' = 'all';
  private refreshing = false;

  constructor(
    private readonly database: Database,
    private readonly freshness: Freshness,
  ) {
    freshness.onPagesChanged((changed) => this.markStale(changed));
  }

  /** As fresh as the last `Freshness.current()`. */
  async get(): Promise<PageList> {
    const isFresh = !this.refreshing && this.stale !== 'all' && this.stale.size === 0;
    return isFresh && this.list ? this.list : this.refresh();
  }

  /** The existing pages among `ids`. It does not load the list for them. */
  async among(ids: readonly string[]): Promise<PageSummary[]> {
    if (!this.list || this.stale === 'all') return this.read(ids);
    const list = await this.get();
    return ids.flatMap((id) => list.withId(id) ?? []);
  }

  private async read(ids?: readonly string[]): Promise<PageSummary[]> {
    const pages = await readSummaries(this.database.reader, ids);
    // So that no page is newer than the rules by which it is checked.
    if (pages.length > 0) await this.freshness.current();
    return pages;
  }

  private markStale(changed: readonly string[] | 'all'): void {
    if (this.stale === 'all') return;
    if (changed === 'all' || this.stale.size > MAX_STALE_IDS) this.stale = 'all';
    else for (const id of changed) this.stale.add(id);
  }

  private async catchUp(): Promise<PageList> {
    const { stale } = this;
    this.stale = new Set();
    this.refreshing = true;
    try {
      if (this.list && stale !== 'all') this.list.update([...stale], await this.read([...stale]));
      else {
        this.list = undefined;
        this.list = new PageList(await this.read());
      }
      return this.list;
    } catch (error) {
      this.markStale(stale === 'all' ? stale : [...stale]);
      throw error;
    } finally {
      this.refreshing = false;
    }
  }
}

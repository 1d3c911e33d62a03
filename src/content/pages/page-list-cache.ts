import { singleFlight } from '../../foundation/base/single-flight.js';
import type { ChangeKind } from '../../foundation/changes/change.js';
import type { Database } from '../../foundation/db/database.js';
import type { Freshness } from '../../foundation/freshness/freshness.js';
import { PageList } from './page-list.js';
import { readSummaries } from './page-table.js';
import type { PageSummary } from './page.js';

const MAX_STALE_IDS = 5000;

/** Keeps the list of pages, or of files, in memory from its first use on. A page is read again when the change log names it. */
export class PageListCache {
  private readonly refresh = singleFlight(() => this.catchUp());
  private list: PageList | undefined;
  private stale: Set<string> | 'all' = 'all';
  private refreshing = false;

  constructor(
    private readonly database: Database,
    private readonly freshness: Freshness,
    readonly kind: ChangeKind = 'page',
    private readonly readRows = readSummaries,
  ) {
    freshness[kind === 'page' ? 'onPagesChanged' : 'onFilesChanged']((changed) => this.markStale(changed));
  }

  /** As fresh as the last `Freshness.current()`. */
  async get(): Promise<PageList> {
    const isFresh = !this.refreshing && this.stale !== 'all' && this.stale.size === 0;
    return isFresh && this.list ? this.list : this.refresh();
  }

  private async read(ids?: readonly string[]): Promise<PageSummary[]> {
    const pages = await this.readRows(this.database.reader, ids);
    // As in `ChangeLogCache`: the permission check that follows must see the rules of a page that has just moved.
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

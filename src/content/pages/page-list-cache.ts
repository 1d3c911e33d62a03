import { coalesce } from '../../foundation/base/batcher.js';
import { compareText } from '../../foundation/base/lists.js';
import type { Database } from '../../foundation/db/database.js';
import type { Freshness } from '../../foundation/freshness/freshness.js';
import { readSummaries } from './page-table.js';
import type { PageSummary } from './page.js';

// About 300 bytes each. A larger wiki still works, but reads its list of pages for every search.
const MAX_KEPT_PAGES = 500_000;
const MAX_STALE_IDS = 5000;

/**
 * Every existing page, in id order. An edit updates its page's summary in place; the list itself is
 * replaced only when a page appears or goes, so what is derived from its ids can be cached against it.
 */
export type PageList = readonly PageSummary[];

/** Keeps the list of pages in memory from its first use on, and follows the change log. */
export class PageListCache {
  private readonly refresh = coalesce(() => this.catchUp());
  private list: PageList | undefined;
  private byId = new Map<string, PageSummary>();
  private stale: Set<string> | 'all' = 'all';
  private refreshing = false;

  constructor(
    private readonly database: Database,
    freshness: Freshness,
  ) {
    freshness.onPagesChanged((changed) => this.markStale(changed));
  }

  /** As fresh as the last `Freshness.current()`. */
  async get(): Promise<PageList> {
    const isFresh = !this.refreshing && this.stale !== 'all' && this.stale.size === 0;
    return isFresh && this.list ? this.list : this.refresh();
  }

  private markStale(changed: readonly string[] | 'all'): void {
    if (this.stale === 'all') return;
    if (changed === 'all' || this.stale.size > MAX_STALE_IDS) this.stale = 'all';
    else for (const id of changed) this.stale.add(id);
  }

  private async catchUp(): Promise<PageList> {
    const { stale, list: before } = this;
    this.stale = new Set();
    this.list = undefined;
    this.refreshing = true;
    try {
      const list = await (before && stale !== 'all' ? this.patch(before, [...stale]) : this.load());
      if (list.length <= MAX_KEPT_PAGES) this.list = list;
      else this.byId.clear();
      return list;
    } finally {
      this.refreshing = false;
    }
  }

  private async load(): Promise<PageList> {
    const list = await readSummaries(this.database.reader);
    this.byId = new Map(list.map((page) => [page.id, page]));
    return list;
  }

  private async patch(list: PageList, ids: readonly string[]): Promise<PageList> {
    const found = new Map((await readSummaries(this.database.reader, ids)).map((page) => [page.id, page]));
    const gone = new Set<PageSummary>();
    const added: PageSummary[] = [];
    for (const id of ids) {
      const [known, now] = [this.byId.get(id), found.get(id)];
      if (known && now?.key === known.key) {
        Object.assign(known, now);
        continue;
      }
      if (known) gone.add(known);
      if (now) added.push(now);
      this.byId.delete(id);
    }
    if (gone.size + added.length === 0) return list;
    for (const page of added) this.byId.set(page.id, page);
    return [...list.filter((page) => !gone.has(page)), ...added].sort((a, b) => compareText(a.id, b.id));
  }
}

import { LRUCache } from 'lru-cache';
import type { Actor } from '../../foundation/base/actor.js';
import type { WikiState } from '../../foundation/db/state.js';
import type { Freshness } from '../../foundation/freshness/freshness.js';
import type { Access } from '../../identity/access/access.js';
import type { HiddenPages } from './hidden-pages.js';
import type { PageListCache } from './page-list-cache.js';
import { ReadablePages } from './readable-pages.js';

const MAX_CACHED_ENTRIES = 500_000;

export interface View {
  readonly state: WikiState;
  readonly readable: ReadablePages;
}

export class Visibility {
  private made = 0;
  private readonly listedOf = new WeakMap<ReadablePages, ReadablePages>();
  private readonly cache = new LRUCache<object, ReadablePages>({
    maxSize: MAX_CACHED_ENTRIES,
    sizeCalculation: (readable) => readable.outOf.length + 100,
  });

  constructor(
    private readonly freshness: Freshness,
    private readonly pageList: PageListCache,
    private readonly access: Access,
    private readonly hidden: HiddenPages,
  ) {}

  /** The wiki as this actor sees it now. */
  async of(actor: Actor): Promise<View> {
    const state = await this.freshness.current();
    const pages = await this.pageList.get();
    const key = await this.access.cacheKey(actor);
    const known = key && this.cache.get(key);
    if (known?.outOf === pages) return { state, readable: known };
    const readable = new ReadablePages(await this.access.readable(actor, 'page', pages), pages, ++this.made);
    if (key) this.cache.set(key, readable);
    return { state, readable };
  }

  /** What search and lists show them: the same without the pages of `hidePages`. */
  async listed(actor: Actor): Promise<View> {
    const { state, listed } = await this.both(actor);
    return { state, readable: listed };
  }

  /** At one moment, for the price of one. */
  async both(actor: Actor): Promise<View & { readonly listed: ReadablePages }> {
    const { state, readable: all } = await this.of(actor);
    let readable = this.listedOf.get(all);
    if (!readable) {
      const entries = this.hidden.without(all.entries);
      readable =
        entries.length === all.entries.length ? all : new ReadablePages(entries, all.outOf, ++this.made);
      this.listedOf.set(all, readable);
    }
    return { state, readable: all, listed: readable };
  }
}

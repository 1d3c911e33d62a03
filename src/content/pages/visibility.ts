import { LRUCache } from 'lru-cache';
import type { Actor } from '../../foundation/base/actor.js';
import { compareText, firstPassing } from '../../foundation/base/lists.js';
import type { WikiState } from '../../foundation/db/state.js';
import type { Freshness } from '../../foundation/freshness/freshness.js';
import type { Access, Permitted } from '../../identity/access/access.js';
import type { HiddenPages } from './hidden-pages.js';
import type { PageList, PageListCache } from './page-list-cache.js';
import type { PageSummary } from './page.js';

const MAX_CACHED_ENTRIES = 500_000;

/** The existing pages that one actor may read. Every list, search and count starts from this. */
export class ReadablePages {
  /** In rising order. */
  readonly keys: Int32Array;
  /** For each page key, its place in `entries` plus one; 0 if it is not there. */
  private readonly places: Int32Array;
  private lastWithin: { readonly namespace: string; readonly keys: Int32Array } | undefined;

  constructor(
    /** In id order. */
    readonly entries: readonly Permitted<PageSummary>[],
    /** The list of all pages from which these were picked. */
    readonly outOf: PageList,
    /** Differs for each set of a wiki, so that what is derived from one can be cached under it. */
    readonly serial: number,
  ) {
    this.keys = Int32Array.from(entries, ({ item }) => item.key).sort();
    this.places = new Int32Array((this.keys.at(-1) ?? 0) + 1);
    entries.forEach(({ item }, index) => (this.places[item.key] = index + 1));
  }

  /** Whether no existing page is left out. */
  get isAll(): boolean {
    return this.entries.length === this.outOf.length;
  }

  has(key: number): boolean {
    return this.place(key) >= 0;
  }

  /** Those of `keys` that are here, in their order. */
  among(keys: Int32Array): Int32Array {
    const { places } = this;
    const kept = new Int32Array(keys.length);
    let length = 0;
    for (let at = 0; at < keys.length; at++) {
      const key = keys[at] ?? 0;
      if (key < places.length && places[key] !== 0) kept[length++] = key;
    }
    return kept.subarray(0, length);
  }

  at(key: number): Permitted<PageSummary> | undefined {
    return this.entries[this.place(key)];
  }

  /** The ids of those among `keys` that are here, in order, each once. */
  idsOf(keys: Iterable<number>): string[] {
    const places = Int32Array.from(new Set(keys), (key) => this.place(key)).sort();
    return Array.from(places).flatMap((place) => this.entries[place]?.item.id ?? []);
  }

  byId(id: string): Permitted<PageSummary> | undefined {
    const entry = this.entries[this.placeFrom(id)];
    return entry?.item.id === id ? entry : undefined;
  }

  /** The page's rank in id order, or -1. */
  place(key: number): number {
    return (this.places[key] ?? 0) - 1;
  }

  /** At any depth. The empty namespace holds everything. */
  within(namespace: string): readonly Permitted<PageSummary>[] {
    if (!namespace) return this.entries;
    // ";" follows ":" in every encoding.
    return this.entries.slice(this.placeFrom(`${namespace}:`), this.placeFrom(`${namespace};`));
  }

  /** In rising order. The last answer is kept, since a frontend searches one namespace again and again. */
  keysWithin(namespace: string): Int32Array {
    if (this.lastWithin?.namespace !== namespace)
      this.lastWithin = {
        namespace,
        keys: Int32Array.from(this.within(namespace), ({ item }) => item.key).sort(),
      };
    return this.lastWithin.keys;
  }

  /** What stands directly in a namespace. It steps over the pages further down, and stops after `most` entries. */
  contentsOf(namespace: string, most: number): { pages: PageSummary[]; namespaces: string[] } {
    const prefix = namespace && `${namespace}:`;
    const [pages, namespaces]: [PageSummary[], string[]] = [[], []];
    for (let place = this.placeFrom(prefix); pages.length + namespaces.length < most;) {
      const page = this.entries[place]?.item;
      if (!page?.id.startsWith(prefix)) break;
      const colon = page.id.indexOf(':', prefix.length);
      if (colon < 0) pages.push(page);
      else namespaces.push(page.id.slice(0, colon));
      place = colon < 0 ? place + 1 : this.placeFrom(`${page.id.slice(0, colon)};`);
    }
    return { pages, namespaces: namespaces.sort(compareText) };
  }

  /** The place of the first page whose id is not below `id`. */
  placeFrom(id: string): number {
    return firstPassing(this.entries, ({ item }) => compareText(item.id, id) >= 0);
  }
}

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
    const { state, readable: all } = await this.of(actor);
    let readable = this.listedOf.get(all);
    if (!readable) {
      const entries = this.hidden.without(all.entries);
      readable =
        entries.length === all.entries.length ? all : new ReadablePages(entries, all.outOf, ++this.made);
      this.listedOf.set(all, readable);
    }
    return { state, readable };
  }
}

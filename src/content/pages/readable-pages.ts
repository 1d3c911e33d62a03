import { compareText, firstPassing } from '../../foundation/base/lists.js';
import { startPagesOf } from '../../foundation/ids/resolve.js';
import type { Permitted } from '../../identity/access/access.js';
import type { PageList } from './page-list-cache.js';
import type { PageSummary } from './page.js';

/** The existing pages that one actor may read. Every list, search and count starts from this. */
export class ReadablePages {
  /** In rising order. */
  readonly keys: Int32Array;
  /** For each page key, its place in `entries` plus one; 0 if it is not there. */
  private readonly places: Int32Array;
  private readonly namespaces = new Map<string, string[]>();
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
    return this.pagesOf(Int32Array.from(new Set(keys))).map(({ id }) => id);
  }

  /** The first `most` of those among `keys` that are here, in id order. */
  pagesOf(keys: Int32Array, most = Infinity): PageSummary[] {
    const places = this.among(keys)
      .map((key) => this.place(key))
      .sort();
    const pages: PageSummary[] = [];
    for (const place of places) {
      const entry = this.entries[place];
      if (entry && pages.push(entry.item) >= most) break;
    }
    return pages;
  }

  /** The page to which `namespace:` leads, if there is one. */
  startOf(namespace: string, startPage: string): PageSummary | undefined {
    for (const id of startPagesOf(namespace, startPage)) {
      const entry = this.byId(id);
      if (entry) return entry.item;
    }
    return undefined;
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

  /** What stands directly in a namespace: its namespaces, then its pages, up to `most` in all. */
  contentsOf(namespace: string, most: number): { pages: PageSummary[]; namespaces: string[] } {
    const namespaces = this.namespacesIn(namespace).slice(0, most);
    return { pages: this.pagesIn(namespace, most - namespaces.length), namespaces };
  }

  /** Those directly in it, in id order. They are kept, since to find them takes a walk over all of its pages. */
  namespacesIn(namespace: string): readonly string[] {
    let found = this.namespaces.get(namespace);
    if (found) return found;
    found = [];
    for (const entry of this.level(namespace, '')) if (typeof entry === 'string') found.push(entry);
    if (found.length + this.pagesIn(namespace, 1).length > 0) this.namespaces.set(namespace, found);
    return found.sort(compareText);
  }

  /** Those directly in it whose ids follow `after`. */
  pagesIn(namespace: string, most: number, after = ''): PageSummary[] {
    const pages: PageSummary[] = [];
    for (const entry of most > 0 ? this.level(namespace, after) : [])
      if (typeof entry !== 'string' && pages.push(entry) >= most) break;
    return pages;
  }

  /** Pages, and the ids of namespaces. It steps over the pages further down. */
  private *level(namespace: string, after: string): Generator<PageSummary | string> {
    const prefix = namespace && `${namespace}:`;
    for (let place = this.placeFrom(after ? `${after}\0` : prefix); ;) {
      const page = this.entries[place]?.item;
      if (!page?.id.startsWith(prefix)) return;
      const colon = page.id.indexOf(':', prefix.length);
      yield colon < 0 ? page : page.id.slice(0, colon);
      place = colon < 0 ? place + 1 : this.placeFrom(`${page.id.slice(0, colon)};`);
    }
  }

  /** The place of the first page whose id is not below `id`. */
  placeFrom(id: string): number {
    return firstPassing(this.entries, ({ item }) => compareText(item.id, id) >= 0);
  }
}

import { compareText } from '../../foundation/base/lists.js';
import { namespaceOf } from '../../foundation/ids/namespace.js';
import { startPagesOf } from '../../foundation/ids/resolve.js';
import type { Permitted } from '../../identity/access/access.js';
import type { PageList } from './page-list.js';
import { PageMask } from './page-mask.js';
import type { PageSummary } from './page.js';

/**
 * The existing pages that may be read with one set of rights, each with its level. Every list, search and count starts
 * from this. It is changed in place, and lacks the pages that have come or moved since it last followed the list.
 */
export class ReadablePages extends PageMask {
  /** The version of the list that it has followed. Below 0 until it is filled. */
  version = -1;
  private readonly namespaces = new Map<string, string[]>();
  private lastWithin: { readonly name: string; readonly pages: PageMask } | undefined;

  constructor(readonly outOf: PageList) {
    super(outOf.keyLimit);
  }

  /** Takes the levels that some pages had at a version of the list. All others must be as they were. */
  follow(version: number, keys: readonly number[], levels: ArrayLike<number>): void {
    keys.forEach((key, at) => this.set(key, levels[at] ?? 0));
    const changes = this.namespaces.size > 0 ? this.outOf.changesSince(this.version) : undefined;
    this.version = version;
    if (!changes) this.namespaces.clear();
    for (const { id } of changes ?? []) this.reviewNamespacesOf(id);
  }

  /** Whether no existing page is left out. */
  get isAll(): boolean {
    return this.version === this.outOf.version && this.count === this.outOf.inOrder.length;
  }

  at(key: number): Permitted<PageSummary> | undefined {
    const item = this.has(key) ? this.outOf.withKey(key, this.version) : undefined;
    return item && { item, level: this.bytes[key] ?? 0 };
  }

  byId(id: string): Permitted<PageSummary> | undefined {
    const page = this.outOf.withId(id);
    return page && this.at(page.key);
  }

  /** The ids of those among `keys` that are here, in order, each once. */
  idsOf(keys: Iterable<number>): string[] {
    return this.pagesOf(Int32Array.from(new Set(keys))).map(({ id }) => id);
  }

  /** The first `most` of those among `keys` that are here, in id order. */
  pagesOf(keys: Int32Array, most = Infinity): PageSummary[] {
    const { outOf, version } = this;
    const own = Array.from(this.among(keys)).filter((key) => outOf.withKey(key, version));
    // Sorting plain numbers is much faster, and leaves few for the comparator.
    const cut = Float64Array.from(own.length > most ? own.map((key) => outOf.rankOf(key)) : []).sort()[most];
    return own
      .filter((key) => outOf.rankOf(key) < (cut ?? Infinity))
      .sort((a, b) => outOf.rankOf(a) - outOf.rankOf(b))
      .map((key) => outOf.withKey(key) as PageSummary);
  }

  /** The page to which `namespace:` leads, if there is one. */
  startOf(namespace: string, startPage: string): PageSummary | undefined {
    for (const id of startPagesOf(namespace, startPage)) {
      const entry = this.byId(id);
      if (entry) return entry.item;
    }
    return undefined;
  }

  /** At any depth, in id order. The empty namespace holds everything. */
  within(namespace: string): Permitted<PageSummary>[] {
    return this.outOf
      .within(namespace)
      .map(({ key }) => this.at(key))
      .filter((entry) => entry !== undefined);
  }

  /** The first of `within`. */
  firstWithin(namespace: string, most: number): PageSummary[] {
    const [pages, prefix]: [PageSummary[], string] = [[], `${namespace}:`];
    for (let place = this.outOf.placeFrom(prefix); pages.length < most; place++) {
      const page = this.outOf.inOrder[place];
      if (!page?.id.startsWith(prefix)) break;
      if (this.at(page.key)) pages.push(page);
    }
    return pages;
  }

  /** The last answer is kept, since a frontend searches one namespace again and again. */
  maskWithin(namespace: string): PageMask {
    if (!namespace) return this;
    const name = `${this.version} ${namespace}`;
    if (this.lastWithin?.name !== name) {
      this.lastWithin = { name, pages: new PageMask(this.bytes.length) };
      for (const { item } of this.within(namespace)) this.lastWithin.pages.set(item.key, 1);
    }
    return this.lastWithin.pages;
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
    for (const entry of this.level(namespace)) if (typeof entry === 'string') found.push(entry);
    if (found.length + this.pagesIn(namespace, 1).length > 0) this.namespaces.set(namespace, found);
    return found.sort(compareText);
  }

  /** Those directly in it, in id order. */
  private pagesIn(namespace: string, most: number): PageSummary[] {
    const pages: PageSummary[] = [];
    for (const entry of most > 0 ? this.level(namespace) : [])
      if (typeof entry !== 'string' && pages.push(entry) >= most) break;
    return pages;
  }

  /** Pages, and the ids of namespaces. It steps over the pages further down. */
  private *level(namespace: string): Generator<PageSummary | string> {
    const { outOf } = this;
    const prefix = namespace && `${namespace}:`;
    for (let place = outOf.placeFrom(prefix); ;) {
      const page = outOf.inOrder[place++];
      if (!page?.id.startsWith(prefix)) return;
      if (!this.at(page.key)) continue;
      const colon = page.id.indexOf(':', prefix.length);
      yield colon < 0 ? page : page.id.slice(0, colon);
      if (colon >= 0) place = outOf.placeFrom(`${page.id.slice(0, colon)};`);
    }
  }

  /** A new page in namespaces that are known changes no list of them. */
  private reviewNamespacesOf(id: string): void {
    const isHere = this.byId(id) !== undefined;
    for (let inner = namespaceOf(id); inner; inner = namespaceOf(inner))
      if (!isHere || !this.namespaces.get(namespaceOf(inner))?.includes(inner))
        this.namespaces.delete(namespaceOf(inner));
  }
}

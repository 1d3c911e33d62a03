import { compareText, partitionPoint } from '../../foundation/base/lists.js';
import type { PageSummary } from './page.js';

const LOGGED_CHANGES = 4096;

/** A page has appeared at this id, has left it, or has another title. */
export type ListChange = Pick<PageSummary, 'key' | 'id'>;

/** Every existing page, by id, by key and in order. It is changed in place, and so are its summaries. */
export class PageList {
  /** Counts the changes, so that what is derived from the list can follow them. */
  version = 0;
  private readonly byId: Map<string, PageSummary>;
  private readonly byKey: (PageSummary | undefined)[] = [];
  /** By key: the version from which the page has had its id. */
  private readonly arrivals: number[] = [];
  /** By key: numbers that order as the ids do. A new page gets one between its neighbours'. */
  private readonly ranks: number[] = [];
  private readonly log: ListChange[] = [];

  /** `pages` must be in id order. */
  constructor(private readonly pages: PageSummary[]) {
    this.byId = new Map(pages.map((page) => [page.id, page]));
    for (const page of pages) this.file(page);
    this.renumber();
  }

  get inOrder(): readonly PageSummary[] {
    return this.pages;
  }

  /** Above every key. */
  get keyLimit(): number {
    return this.byKey.length;
  }

  withId(id: string): PageSummary | undefined {
    return this.byId.get(id);
  }

  /** Undefined also if the page has had its id only since after `version`. */
  withKey(key: number, version = this.version): PageSummary | undefined {
    return (this.arrivals[key] ?? 0) <= version ? this.byKey[key] : undefined;
  }

  rankOf(key: number): number {
    return this.ranks[key] ?? 0;
  }

  /** The place in `inOrder` of the first page whose id is not below `id`. */
  placeFrom(id: string): number {
    return partitionPoint(this.pages, (page) => compareText(page.id, id) >= 0);
  }

  /** At any depth, in id order. The empty namespace holds everything. */
  within(namespace: string): readonly PageSummary[] {
    // ";" follows ":" in every encoding.
    return namespace
      ? this.pages.slice(this.placeFrom(`${namespace}:`), this.placeFrom(`${namespace};`))
      : this.pages;
  }

  /** Undefined if the log does not go back so far. */
  changesSince(version: number): readonly ListChange[] | undefined {
    const start = this.log.length - (this.version - version);
    return start < 0 ? undefined : this.log.slice(start);
  }

  /** `found` has those of `ids` that exist now. */
  update(ids: readonly string[], found: readonly PageSummary[]): void {
    const keys = new Map(found.map(({ id, key }) => [id, key]));
    for (const id of ids) {
      const known = this.byId.get(id);
      if (known && known.key !== keys.get(id)) this.remove(known);
    }
    for (const page of found) {
      const known = this.byId.get(page.id);
      if (known && known.title !== page.title) this.note(page);
      if (known) Object.assign(known, page);
      else this.add(page);
    }
  }

  private remove(page: PageSummary): void {
    this.pages.splice(this.placeFrom(page.id), 1);
    this.byId.delete(page.id);
    this.byKey[page.key] = undefined;
    this.note(page);
  }

  private add(page: PageSummary): void {
    // It may have moved here a moment ago, from an id whose change is still to be heard of.
    const elsewhere = this.byKey[page.key];
    if (elsewhere) this.remove(elsewhere);
    const place = this.placeFrom(page.id);
    const [before, after] = [this.pages[place - 1], this.pages[place]];
    const low = before ? this.rankOf(before.key) : 0;
    const high = after ? this.rankOf(after.key) : low + 2;
    this.pages.splice(place, 0, page);
    this.byId.set(page.id, page);
    this.note(page);
    this.file(page);
    const rank = (this.ranks[page.key] = (low + high) / 2);
    if (rank === low || rank === high) this.renumber();
  }

  private file(page: PageSummary): void {
    // Without holes, the arrays stay compact.
    while (this.byKey.length <= page.key) {
      this.byKey.push(undefined);
      this.arrivals.push(0);
      this.ranks.push(0);
    }
    this.byKey[page.key] = page;
    this.arrivals[page.key] = this.version;
  }

  private renumber(): void {
    this.pages.forEach(({ key }, place) => (this.ranks[key] = place + 1));
  }

  private note({ key, id }: ListChange): void {
    this.version++;
    if (this.log.push({ key, id }) === 2 * LOGGED_CHANGES) this.log.splice(0, LOGGED_CHANGES);
  }
}

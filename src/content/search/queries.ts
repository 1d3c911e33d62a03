import type { Actor } from '../../foundation/base/actor.js';
import type { Collation } from '../../foundation/base/collation.js';
import { compareText, partitionPoint } from '../../foundation/base/lists.js';
import { forEachInSteps, runPaced, type Steps } from '../../foundation/base/steps.js';
import { foldCase } from '../../foundation/base/text.js';
import type { PageSummary } from '../pages/page.js';
import type { ReadablePages } from '../pages/readable-pages.js';
import type { Visibility } from '../pages/visibility.js';
import { isKeyName, type Metadata } from './analysis/index-entry.js';
import { quantityOf } from './analysis/quantities.js';
import { type Condition, pagesPassing, textTest } from './conditions.js';
import type { IndexReader } from './index-reader.js';
import type { MemoryIndex } from './segments/memory-index.js';
import { matchingValues } from './values.js';

/** In place of a key. */
export const [PAGE_ID, LAST_CHANGE] = ['%pageid%', '%lastmod%'];

export interface Query {
  /** A page must pass all the conditions of one of these. */
  readonly anyOf: readonly (readonly Condition[])[];
  /** A clean id, or empty. */
  readonly namespace: string;
  /** By default, and among equals, pages are in id order. */
  readonly sort?: { readonly keys: readonly string[]; readonly isDescending: boolean } | undefined;
  readonly after?: Position | undefined;
  readonly limit: number;
}

/** Numbers come first, then dates, then text, and last the pages without a value. */
type Rank = readonly [kind: number, value: number | string];
export type Position = readonly [...Rank, id: string];

export interface Answer {
  readonly total: number;
  readonly rows: readonly {
    readonly page: PageSummary;
    readonly meta: Metadata;
    readonly position: Position;
  }[];
}

const [NUMBER, DATE, TEXT, NONE] = [0, 1, 2, 3];
const UNRANKED: Rank = [NONE, 0];
/** For so few pages, their own metadata is less to read than all the values of a key. */
const FEW_PAGES = 200;

/** Filters, sorts and cuts the pages that an actor may read by their metadata. */
export class Queries {
  constructor(
    private readonly index: IndexReader,
    private readonly visibility: Visibility,
    private readonly collation: Collation,
  ) {}

  async run(actor: Actor, query: Query): Promise<Answer> {
    const { readable } = await this.visibility.listed(actor);
    const index = await this.index.current();
    const pages = await runPaced(matching(index, readable, query));
    const rankOf = await this.ranksOf(index, pages, query);
    const first = await runPaced(this.firstOf(pages, rankOf, query));
    const metadata = await this.index.metadata(first.map(({ page }) => page.key));
    return {
      total: pages.length,
      rows: first.map((row) => ({ ...row, meta: metadata.get(row.page.key) ?? {} })),
    };
  }

  /** Of a page's values, the one that sorts first counts. */
  private async ranksOf(
    index: MemoryIndex,
    pages: readonly PageSummary[],
    query: Query,
  ): Promise<(page: PageSummary) => Rank> {
    const keys = query.sort?.keys ?? [];
    if (keys[0] === PAGE_ID) return ({ id }) => [TEXT, id];
    if (keys[0] === LAST_CHANGE) return ({ revision }) => [DATE, revision];
    const ranks = new Map<number, Rank>();
    const note = (value: string, having: readonly number[]): void => {
      const quantity = quantityOf(value);
      const rank: Rank = quantity
        ? [quantity.kind === 'number' ? NUMBER : DATE, quantity.value]
        : [TEXT, value];
      for (const key of having)
        if (this.compare(rank, ranks.get(key) ?? UNRANKED, query) < 0) ranks.set(key, rank);
    };
    const own = keys.length > 0 ? pages.map(({ key }) => key) : [];
    if (own.length <= FEW_PAGES) {
      for (const [page, meta] of await this.index.metadata(own))
        await runPaced(forEachInSteps(valuesUnder(meta, keys), (value) => note(value, [page])));
    } else {
      for (const key of keys.filter(isKeyName)) {
        const values = await runPaced(matchingValues(index, maskOf(own, index), key));
        await runPaced(forEachInSteps(values, ([value, having]) => note(value, having)));
      }
    }
    return ({ key }) => ranks.get(key) ?? UNRANKED;
  }

  private compare([kindA, a]: Rank | Position, [kindB, b]: Rank | Position, { sort }: Query): number {
    if (kindA !== kindB) return kindA - kindB;
    const order = kindA === TEXT ? this.collation.compare(String(a), String(b)) : Number(a) - Number(b);
    return sort?.isDescending ? -order : order;
  }

  /** It keeps only as many as are asked for, so most pages cost one comparison. */
  private *firstOf(
    pages: readonly PageSummary[],
    rankOf: (page: PageSummary) => Rank,
    query: Query,
  ): Steps<{ page: PageSummary; position: Position }[]> {
    const { after, limit } = query;
    const isBefore = (a: Position, b: Position): boolean =>
      (this.compare(a, b, query) || compareText(a[2], b[2])) < 0;
    const kept: { page: PageSummary; position: Position }[] = [];
    yield* forEachInSteps(pages, (page) => {
      const [kind, value] = rankOf(page);
      const [position, last] = [[kind, value, page.id] as const, kept[limit - 1]];
      if ((after && !isBefore(after, position)) || (last && !isBefore(position, last.position))) return;
      kept.splice(
        partitionPoint(kept, (each) => isBefore(position, each.position)),
        0,
        { page, position },
      );
      kept.length = Math.min(kept.length, limit);
    });
    return kept;
  }
}

/** In any letter case. */
export function valuesUnder(meta: Metadata, keys: readonly string[]): string[] {
  const wanted = keys.map(foldCase);
  return Object.entries(meta).flatMap(([key, values]) => (wanted.includes(foldCase(key)) ? values : []));
}

function maskOf(keys: Iterable<number>, index: MemoryIndex): Uint8Array {
  const mask = new Uint8Array(index.everything.length);
  for (const key of keys) mask[key] = 1;
  return mask;
}

function* matching(
  index: MemoryIndex,
  readable: ReadablePages,
  { anyOf, namespace }: Query,
): Steps<PageSummary[]> {
  const within = readable.maskWithin(namespace);
  const [pages, seen]: [PageSummary[], Uint8Array] = [[], new Uint8Array(within.bytes.length)];
  for (const conditions of anyOf) {
    let keys: Iterable<number> | undefined;
    for (const condition of conditions.filter(({ keys: [key] }) => key !== PAGE_ID))
      keys = yield* pagesPassing(index, keys ? maskOf(keys, index) : within.bytes, {
        ...condition,
        keys: condition.keys.filter(isKeyName),
      });
    const tests = conditions.filter(({ keys: [key] }) => key === PAGE_ID).map(textTest);
    yield* forEachInSteps(keys ?? within.keys(), (key) => {
      const page = seen[key] ? undefined : readable.at(key)?.item;
      if (page && tests.every((test) => test(page.id))) seen[key] = Number(pages.push(page) > 0);
    });
  }
  return pages;
}

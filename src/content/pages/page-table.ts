import type { Knex } from 'knex';
import type { Syntax } from '../../foundation/base/syntax.js';
import { withCurrentRevision } from '../../foundation/changes/history-tables.js';
import { preparedAmong } from '../../foundation/db/bulk.js';
import { preparedByKey } from '../../foundation/db/statement.js';
import type { Transaction } from '../../foundation/db/write-queue.js';
import { WHOLE_TEXT } from './history/packed-table.js';
import type { Page, PageMeta, PageSummary } from './page.js';

const SUMMARY_COLUMNS = [
  'pages.page_key as key',
  'id',
  'pages.revision',
  'pages.size',
  'hash',
  'title',
  'pages.author',
];

const BATCH_PAGES = 256;
const BATCH_BYTES = 4 * 2 ** 20;

interface PageRow extends PageSummary {
  readonly live: number;
  readonly stamp: number;
  readonly text: string | null;
  readonly syntax: Syntax;
  readonly meta: string;
  readonly time: number;
  readonly chain: number | null;
}

function withText(knex: Knex): Knex.QueryBuilder {
  return withCurrentRevision(knex, 'page')
    .select([...SUMMARY_COLUMNS, 'live', 'stamp', 'meta', 'syntax', 'time'])
    .select(knex.raw(`${WHOLE_TEXT} as text, case when text_key is null then chain end as chain`));
}

const selectPage = preparedByKey<{ id: string }, PageRow>((knex, { id }) => withText(knex).where({ id }));
const selectPages = preparedAmong<PageRow>('id', withText, 4);

export async function readPages(knex: Knex, ids: readonly string[]): Promise<Map<string, Page>> {
  const rows = await (ids.length === 1 ? selectPage(knex, { id: ids[0] ?? '' }) : selectPages(knex, ids));
  return new Map(rows.map((row) => [row.id, fromRow(row)]));
}

export async function readPageByKey(knex: Knex, key: number): Promise<Page | undefined> {
  const row = await withText(knex).where('pages.page_key', key).first<PageRow | undefined>();
  return row && fromRow(row);
}

/** All existing pages after a key, in key order, in batches small enough to hold in memory. */
export async function* pagesInBatches(knex: Knex, afterKey = 0): AsyncGenerator<Page[]> {
  for (let key = afterKey; ;) {
    const sizes = await knex('pages')
      .select<{ key: number; size: number }[]>('page_key as key', 'size')
      .where('page_key', '>', key)
      .where({ live: 1 })
      .orderBy('page_key')
      .limit(BATCH_PAGES);
    let bytes = 0;
    const last = sizes.filter(({ size }, index) => (bytes += size) < BATCH_BYTES || index === 0).at(-1);
    if (!last) return;
    const rows = (await withText(knex)
      .whereBetween('pages.page_key', [key + 1, last.key])
      .where({ live: 1 })
      .orderBy('pages.page_key')) as PageRow[];
    if (rows.length > 0) yield rows.map(fromRow);
    key = last.key;
  }
}

const summaries = (knex: Knex): Knex.QueryBuilder => knex('pages').select(SUMMARY_COLUMNS).where({ live: 1 });
const selectSummaries = preparedAmong<PageSummary>('id', summaries);

/** The existing pages among `ids`, or else all of them in id order. */
export function readSummaries(knex: Knex, ids?: readonly string[]): Promise<PageSummary[]> {
  return ids ? selectSummaries(knex, ids) : (summaries(knex).orderBy('id') as Promise<PageSummary[]>);
}

export function writePages({ later }: Transaction, pages: readonly Page[]): void {
  const rows = pages.map(({ key, id, live, stamp, revision, size, hash, title, author, meta }) => {
    const described = { revision, size, hash, title, author, meta: JSON.stringify(meta) };
    return { page_key: key, id, live: Number(live), stamp, ...described };
  });
  later.insert('pages', rows, { key: ['page_key'] });
}

function fromRow(row: PageRow): Page {
  const live = row.live === 1;
  return { ...row, live, text: live ? (row.text ?? '') : '', meta: JSON.parse(row.meta) as PageMeta };
}

/** By id, enough to tell whether a page has been written to since it was read. */
export type Stamps = ReadonlyMap<string, Pick<Page, 'key' | 'stamp'>>;

const selectStamps = preparedAmong<Pick<Page, 'id' | 'key' | 'stamp'>>('id', (knex) =>
  knex('pages').select('id', 'page_key as key', 'stamp'),
);

export async function readStamps(knex: Knex, ids: readonly string[]): Promise<Stamps> {
  return new Map((await selectStamps(knex, ids)).map((row) => [row.id, row]));
}

export function isSameState(now: Pick<Page, 'key' | 'stamp'> | undefined, seen: Page | undefined): boolean {
  return now?.key === seen?.key && now?.stamp === seen?.stamp;
}

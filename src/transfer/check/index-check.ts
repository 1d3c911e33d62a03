import type { Knex } from 'knex';
import { crc32 } from 'node:zlib';
import { pagesInBatches } from '../../content/pages/page-table.js';
import type { Analyser } from '../../content/search/analysis/analyser.js';
import type { IndexEntry } from '../../content/search/analysis/index-entry.js';
import { fileEntry } from '../../content/search/files/file-entry.js';
import { filesInBatches } from '../../content/search/files/indexed-files.js';
import { readText } from '../../content/search/files/text-table.js';
import { PostingList } from '../../content/search/segments/posting-list.js';
import { Segment } from '../../content/search/segments/segment.js';
import { decompress } from '../../content/search/storage/compression.js';
import { selectEntries } from '../../content/search/storage/entry-table.js';
import { KEYS_PER_RANGE, rangeOf, type IndexName } from '../../content/search/storage/index-name.js';
import { readSegment, selectSegments } from '../../content/search/storage/segment-table.js';
import { runSync } from '../../foundation/base/steps.js';
import type { WikiState } from '../../foundation/db/state.js';
import { eachRow } from '../../foundation/db/tables.js';
import { someOf } from '../report.js';

/** Checks each page's and file's entry against its text, and the segments against the entries. */
export async function* checkIndex(
  knex: Knex,
  { activeIndex: generation }: WikiState,
  analyser: Analyser | undefined,
): AsyncGenerator<string> {
  for await (const pages of pagesInBatches(knex)) {
    const rows = await selectEntries(
      knex,
      pages.map(({ key }) => key),
      { kind: 'page' },
    );
    const entries = new Map(rows.map((row) => [row.key, row]));
    for (const page of pages) {
      const stored = entries.get(page.key);
      if (!stored?.terms.length) yield `page ${page.id}: it is not in the index`;
      else if (analyser && !(await isSame(stored, (await analyser.analyse(page)).entry)))
        yield `page ${page.id}: its index entry does not match its text`;
    }
  }
  yield* checkFiles(knex, analyser);
  for (const kind of ['page', 'media'] as const) yield* checkSegments(knex, { kind, generation });
}

async function* checkFiles(knex: Knex, analyser: Analyser | undefined): AsyncGenerator<string> {
  for await (const files of filesInBatches(knex)) {
    for (const { key, id, sha256, dueAt, failures } of files) {
      const [stored] = await selectEntries(knex, [key], { kind: 'media' });
      if (!stored?.terms.length) yield `file ${id}: it is not in the index`;
      else if (analyser && dueAt === null && failures === 0) {
        const expected = await fileEntry(analyser, id, await readText(knex, id, sha256));
        if (!(await isSame(stored, expected))) yield `file ${id}: its index entry does not match its text`;
      }
    }
  }
}

/** Another version of zlib may deflate the same bytes differently. */
async function isSame(a: IndexEntry, b: IndexEntry): Promise<boolean> {
  for (const part of ['terms', 'shown'] as const)
    if (!(await decompress(a[part])).equals(await decompress(b[part]))) return false;
  return a.meta === b.meta;
}

async function* checkSegments(knex: Knex, name: IndexName): AsyncGenerator<string> {
  const [sums, serials] = [new Map<number, number>(), new Map<number, number>()];
  for (const row of await selectSegments(knex, name)) {
    const bytes = await readSegment(knex, name, row);
    if (!bytes) yield `segment ${row.key_range} of the ${name.kind} index is damaged`;
    else addChecksums(sums, bytes, 0, (row.key_range + 1) * KEYS_PER_RANGE);
    if (bytes) serials.set(row.key_range, row.serial);
  }
  type Row = IndexEntry & { doc_key: number; serial: number };
  for await (const { doc_key: key, serial, terms } of eachRow<Row>(knex, 'index_entries', name)) {
    // A newer entry masks whatever the segment has.
    if (serial > (serials.get(rangeOf(key)) ?? 0)) sums.delete(key);
    else addChecksums(sums, await decompress(terms), key, 1, -1);
  }
  const wrong = [...sums].flatMap(([key, sum]) => (sum === 0 ? [] : key));
  if (wrong.length > 0)
    yield `the segments of the ${name.kind} index are wrong for the keys ${someOf(wrong)}`;
}

/** By key. One side adds and the other subtracts, so neither has to be held in memory. */
function addChecksums(
  sums: Map<number, number>,
  bytes: Buffer,
  firstKey: number,
  keys: number,
  sign = 1,
): void {
  const segment = runSync(Segment.of(bytes));
  const filter = { homes: new Int32Array(keys).fill(segment.id), mask: new Uint8Array(keys).fill(1) };
  const list = new PostingList();
  for (let place = 0; place < segment.size; place++) {
    list.length = 0;
    segment.read(place, filter, list);
    const ofTerm = crc32(segment.bytes.subarray(segment.termStart(place), segment.termEnd(place)));
    for (let at = 0; at < list.length; at++) {
      const [key, count = 0, mark = 0] = [firstKey + (list.pages[at] ?? 0), list.counts[at], list.marks[at]];
      const checksum = Math.imul(ofTerm, 2 * count + 1) ^ mark;
      sums.set(key, ((sums.get(key) ?? 0) + sign * checksum) | 0);
    }
  }
}

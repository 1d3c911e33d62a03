import type { Knex } from 'knex';
import { isDeepStrictEqual } from 'node:util';
import { crc32 } from 'node:zlib';
import { pagesInBatches } from '../../content/pages/page-table.js';
import type { Analyser } from '../../content/search/analyser.js';
import { readBacklog } from '../../content/search/backlog-table.js';
import { readEntries, readShown } from '../../content/search/entry-table.js';
import { NO_PACKED_ENTRY, unpackEntry, type IndexEntry } from '../../content/search/index-entry.js';
import { keyRows, type KeyRow } from '../../content/search/key-table.js';
import type { LabelRow } from '../../content/search/label-table.js';
import { isLabelTerm, labelTerm } from '../../content/search/link-labels.js';
import { isMark } from '../../content/search/marks.js';
import { decodeBlocks, type Block } from '../../content/search/postings.js';
import { spellingsOf } from '../../content/search/spellings.js';
import { runSync } from '../../foundation/base/steps.js';
import { whereAmong } from '../../foundation/db/bulk.js';
import type { WikiState } from '../../foundation/db/state.js';
import { eachRow } from '../../foundation/db/tables.js';
import { someOf } from '../report.js';

/** Compares two large sets without holding either: one adds checksums by key, and the other subtracts them. */
class ChecksumDiff<Key> {
  private readonly sums = new Map<Key, number>();

  add(key: Key, amount: number): void {
    const sum = ((this.sums.get(key) ?? 0) + amount) | 0;
    if (sum === 0) this.sums.delete(key);
    else this.sums.set(key, sum);
  }

  differingKeys(): Key[] {
    return [...this.sums.keys()];
  }
}

const ofPosting = (term: string, count: number): number => crc32(term, count);
const ofKey = ({ name, folded, value }: KeyRow): number => crc32(`${name} ${folded} ${value}`);

/** Checks each page's entry against its text, and the postings, vocabulary, spellings, keys and labels against the entries. */
export async function* checkIndex(
  knex: Knex,
  { activeIndex: generation }: WikiState,
  analyser: Analyser | undefined,
): AsyncGenerator<string> {
  const [byPage, byTerm, spelled] = [
    new ChecksumDiff<number>(),
    new ChecksumDiff<string>(),
    new ChecksumDiff<string>(),
  ];
  const tally = (key: number, stored = NO_PACKED_ENTRY): IndexEntry => {
    const { terms, meta } = runSync(unpackEntry(stored));
    for (const [term, count] of terms) {
      byPage.add(key, ofPosting(term, count));
      if (!isMark(term) && !isLabelTerm(term)) byTerm.add(term, count);
    }
    for (const row of keyRows(key, meta).values()) byPage.add(key, ofKey(row));
    return { terms, meta };
  };

  // These pages are still being indexed, so their entries match no text yet.
  const inBacklog = new Set(
    (await readBacklog(knex)).flatMap((row) => (row.generation === generation ? row.page_key : [])),
  );
  for (const key of inBacklog) tally(key, (await readEntries(knex, [key])).get(key));

  for await (const batch of pagesInBatches(knex)) {
    const pages = batch.filter(({ key }) => !inBacklog.has(key));
    const keys = pages.map(({ key }) => key);
    const [entries, shown] = [await readEntries(knex, keys), await readShown(knex, keys)];
    for (const page of pages) {
      const entry = { ...tally(page.key, entries.get(page.key)), shown: shown.get(page.key)?.toString() };
      const expected = await analyser?.analyse(page);
      if (!entries.has(page.key)) yield `page ${page.id}: it is not in the index`;
      else if (expected && !isDeepStrictEqual(expected.entry, entry))
        yield `page ${page.id}: its index entry does not match its text`;
    }
  }

  for await (const block of eachRow<Block & { term: string }>(knex, 'index_postings', { generation })) {
    const { pages, counts } = decodeBlocks([block]);
    pages.forEach((key, at) => byPage.add(key, -ofPosting(block.term, counts[at] ?? 0)));
  }
  for await (const row of eachRow<LabelRow>(knex, 'index_labels', { generation }))
    byPage.add(row.page_key, -ofPosting(labelTerm(row), 1));
  for await (const row of eachRow<KeyRow>(knex, 'index_keys', { generation }))
    byPage.add(row.page_key, -ofKey(row));
  for await (const { term, occurrences } of eachRow<{ term: string; occurrences: number }>(
    knex,
    'index_words',
    { generation },
  )) {
    byTerm.add(term, -occurrences);
    for (const spelling of spellingsOf(term)) spelled.add(term, crc32(spelling));
  }
  for await (const row of eachRow<{ spelling: string; term: string }>(knex, 'index_spellings', {
    generation,
  }))
    spelled.add(row.term, -crc32(row.spelling));

  const wrong = byPage.differingKeys();
  const named = await whereAmong<{ key: number; id: string }>(
    knex,
    knex('pages').select('page_key as key', 'id'),
    'page_key',
    wrong,
  );
  const ids = new Map(named.map(({ key, id }) => [key, id]));
  for (const key of wrong)
    yield `page ${ids.get(key) ?? `key ${key}`}: the index's postings or keys for it are wrong`;
  const terms = byTerm.differingKeys();
  if (terms.length > 0) yield `the index's word counts are wrong for ${someOf(terms)}`;
  const misspelled = spelled.differingKeys();
  if (misspelled.length > 0) yield `the index's spellings are wrong for ${someOf(misspelled)}`;
}

import { isDeepStrictEqual } from 'node:util';
import { crc32 } from 'node:zlib';
import type { Knex } from 'knex';
import { pagesInBatches } from '../../content/pages/page-table.js';
import type { Analyser } from '../../content/search/analyser.js';
import type { Metadata } from '../../content/search/index-entry.js';
import { readEntries } from '../../content/search/index-reader.js';
import { keyRows, type KeyRow } from '../../content/search/key-table.js';
import { decodeBlocks, type Block } from '../../content/search/postings.js';
import { forEachTerm } from '../../content/search/terms.js';
import { whereAmong } from '../../foundation/db/bulk.js';
import type { WikiState } from '../../foundation/db/state.js';
import { eachRow } from '../../foundation/db/tables.js';
import { someOf } from '../report.js';

/** Compares two large sets without holding either: one adds checksums by key, and the other subtracts them. */
class Ledger<Key> {
  private readonly sums = new Map<Key, number>();

  add(key: Key, amount: number): void {
    const sum = ((this.sums.get(key) ?? 0) + amount) | 0;
    if (sum === 0) this.sums.delete(key);
    else this.sums.set(key, sum);
  }

  unbalanced(): Key[] {
    return [...this.sums.keys()];
  }
}

const ofPosting = (term: string, count: number): number => crc32(term, count);
const ofKey = ({ name, folded, value }: KeyRow): number => crc32(`${name} ${folded} ${value}`);

/** Checks each page's entry against its text, and the postings, vocabulary and keys against the entries. */
export async function* checkIndex(
  knex: Knex,
  { activeIndex: generation }: WikiState,
  analyser: Analyser | undefined,
): AsyncGenerator<string> {
  const [byPage, byTerm] = [new Ledger<number>(), new Ledger<string>()];
  for await (const pages of pagesInBatches(knex)) {
    const entries = new Map(
      (
        await readEntries(
          knex,
          pages.map(({ key }) => key),
        )
      ).map((entry) => [entry.key, entry]),
    );
    for (const page of pages) {
      const stored = entries.get(page.key);
      const [terms, meta] = [new Map<string, number>(), JSON.parse(stored?.meta ?? '{}') as Metadata];
      forEachTerm(stored?.terms ?? '', (term, count) => {
        terms.set(term, count);
        byPage.add(page.key, ofPosting(term, count));
        byTerm.add(term, count);
      });
      for (const row of keyRows(page.key, meta).values()) byPage.add(page.key, ofKey(row));
      const expected = await analyser?.analyse(page);
      if (!stored) yield `page ${page.id}: it is not in the index`;
      else if (expected && !isDeepStrictEqual(expected.entry, { terms, meta }))
        yield `page ${page.id}: its index entry does not match its text`;
    }
  }

  for await (const block of eachRow<Block & { term: string }>(knex, 'index_postings', { generation })) {
    const { pages, counts } = decodeBlocks([block]);
    pages.forEach((key, at) => byPage.add(key, -ofPosting(block.term, counts[at] ?? 0)));
  }
  for await (const row of eachRow<KeyRow>(knex, 'index_keys', { generation }))
    byPage.add(row.page_key, -ofKey(row));
  for await (const { term, occurrences } of eachRow<{ term: string; occurrences: number }>(
    knex,
    'index_words',
    { generation },
  )) {
    byTerm.add(term, -occurrences);
  }

  const wrong = byPage.unbalanced();
  const named = await whereAmong<{ key: number; id: string }>(
    knex,
    knex('pages').select('page_key as key', 'id'),
    'page_key',
    wrong,
  );
  const ids = new Map(named.map(({ key, id }) => [key, id]));
  for (const key of wrong)
    yield `page ${ids.get(key) ?? `key ${key}`}: the index's postings or keys for it are wrong`;
  const terms = byTerm.unbalanced();
  if (terms.length > 0) yield `the index's word counts are wrong for ${someOf(terms)}`;
}

import type { Knex } from 'knex';
import { LRUCache } from 'lru-cache';
import { chunksOf } from '../../foundation/base/lists.js';
import { preparedAmong } from '../../foundation/db/bulk.js';
import { dialectOf } from '../../foundation/db/dialects/index.js';
import { active } from './generation.js';
import type { Block } from './postings.js';

export type TermBlock = Block & { readonly term: string };

/** Several blocks in one row. `labels` has the term, segment and length of each. */
interface Joined {
  readonly labels: string | null;
  readonly bytes: Uint8Array;
}

/** From this many rows on, two connections share the search for them. */
const SHARED_FROM = 128;

const statements = new LRUCache<string, ReturnType<typeof preparedAmong<TermBlock | Joined>>>({
  max: 64,
  memoMethod: (segments) =>
    preparedAmong('term', (knex) => {
      const query = active(knex, 'index_postings').whereRaw(`segment in (${segments})`);
      const { joining } = dialectOf(knex);
      if (!joining) return query.select('term', 'segment', 'postings');
      // A search reads a thousand small rows, and to hand each over costs the driver more than to find it.
      const label = joining.texts("term || ' ' || segment || ' ' || length(postings)");
      return query.select(knex.raw(`${label} as labels, ${joining.bytes('postings')} as bytes`));
    }),
});

/** The postings of some terms in some segments, from the index that answers, in no order. */
export async function readBlocks(
  knex: Knex,
  segments: readonly number[],
  terms: readonly string[],
): Promise<TermBlock[]> {
  if (terms.length === 0 || segments.length === 0) return [];
  const shares = terms.length * segments.length < SHARED_FROM ? 1 : 2;
  const found = await Promise.all(
    Array.from(chunksOf(segments, Math.ceil(segments.length / shares)), (some) =>
      statements.memo(some.join())(knex, terms),
    ),
  );
  const blocks: TermBlock[] = [];
  for (const row of found.flat()) {
    if ('labels' in row) addJoined(blocks, row);
    else blocks.push(row);
  }
  return blocks;
}

function addJoined(blocks: TermBlock[], { labels, bytes }: Joined): void {
  const parts = labels?.split(' ') ?? [];
  for (let at = 0, start = 0; at < parts.length; at += 3) {
    const length = Number(parts[at + 2]);
    const postings = new Uint8Array(bytes.buffer, bytes.byteOffset + start, length);
    blocks.push({ term: parts[at] ?? '', segment: Number(parts[at + 1]), postings });
    start += length;
  }
}

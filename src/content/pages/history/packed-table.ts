import type { Knex } from 'knex';
import { messageOf } from '../../../foundation/base/fault.js';
import { dialectOf } from '../../../foundation/db/dialects/index.js';
import { compiledOnce, prepared } from '../../../foundation/db/statement.js';
import type { Transaction } from '../../../foundation/db/write-queue.js';
import { pack, storedForm, unpack, type PackedRevision } from './packing.js';

type Place = Record<'key' | 'revision', number>;

/** A revision whose stored form does not give its text. */
export class DamagedRevision extends Error {
  constructor(
    { key, revision }: Place,
    readonly reason: string,
  ) {
    super(`Revision ${revision} of the page with the key ${key} cannot be unpacked: ${reason}`);
  }
}

/** A revision's whole text, from its own row or from where it was staged. Null once it is packed. */
export const WHOLE_TEXT =
  'coalesce(revisions.text, (select content from staged_texts where staged_texts.text_key = revisions.text_key))';

// One statement, so that a purge cannot come between its rows. For a join, PostgreSQL may read the whole history.
const selectChain = prepared<Place, { revision: number; packed: Buffer | null; whole: Buffer | null }>(
  (knex, { key, revision }) => {
    const wanted = (column: string): Knex.QueryBuilder =>
      knex('revisions').select(knex.raw(column)).where({ page_key: key }).whereRaw('revision = wanted');
    return knex
      .withRecursive('links', ['wanted'], (start) => {
        void start
          .select('revision')
          .from('revisions')
          .where({ page_key: key, revision })
          .unionAll((step) => {
            void step
              .select(wanted('base_revision').whereRaw('base_revision > wanted').as('base'))
              .from('links')
              .whereNotNull('wanted');
          });
      })
      .select(
        'wanted as revision',
        wanted('packed').as('packed'),
        wanted(dialectOf(knex).functions.utf8Of(WHOLE_TEXT)).as('whole'),
      )
      .from('links')
      .whereNotNull('wanted');
  },
);

/** Whether it is packed or whole. Null if there is none. */
export async function readText(knex: Knex, place: Place): Promise<string | null> {
  const rows = (await selectChain(knex, place)).sort((a, b) => a.revision - b.revision);
  if (!rows[0]?.packed) return rows[0]?.whole?.toString() ?? null;
  try {
    const text = await unpack(
      rows.flatMap(({ packed }) => (packed ? [packed] : [])),
      rows.at(-1)?.whole ?? undefined,
    );
    return text.toString();
  } catch (error) {
    throw new DamagedRevision(place, messageOf(error));
  }
}

const updatePacked = compiledOnce<Place & PackedRevision>((knex, { key, revision, packed, base_revision }) =>
  knex('revisions')
    .where({ page_key: key, revision })
    .update({
      text: null,
      text_key: null,
      packed,
      base_revision,
      ...dialectOf(knex).onShrinking?.(knex, 'revisions'),
    }),
);

/** In place of whatever form it has. A text that was staged for it is the caller's to remove. */
export function storePacked(
  { knex, later }: Transaction,
  { key, revision }: Place,
  packed: PackedRevision,
): void {
  later.add([updatePacked(knex, { key, revision, ...packed })]);
}

/** Has `HistoryPacker` look at these pages. */
export function markForPacking({ later }: Transaction, keys: readonly number[]): void {
  const rows = Array.from(new Set(keys), (page_key) => ({ page_key }));
  later.insert('history_backlog', rows, { key: ['page_key'] });
}

/** Call it before some revisions go or change. Those that are made from them are packed against what stays. */
export async function releaseBases(
  transaction: Transaction,
  key: number,
  revisions: readonly number[],
): Promise<void> {
  const { knex } = transaction;
  const links = await knex('revisions')
    .select<{ revision: number; base_revision: number }[]>('revision', 'base_revision')
    .where({ page_key: key })
    .whereNotNull('base_revision');
  const [bases, released] = [
    new Map(links.map((link) => [link.revision, link.base_revision])),
    new Set(revisions),
  ];
  for (const [revision, formerBase] of bases) {
    if (released.has(revision) || !released.has(formerBase)) continue;
    let base: number | undefined = formerBase;
    while (base !== undefined && released.has(base)) base = bases.get(base);
    const text = await readText(knex, { key, revision });
    const later = base === undefined ? null : await readText(knex, { key, revision: base });
    storePacked(
      transaction,
      { key, revision },
      storedForm(await pack(text ?? '', later ?? undefined, 0), base),
    );
  }
  await transaction.later.send();
}

import type { Knex } from 'knex';
import { preparedAmong } from '../../foundation/db/bulk.js';
import type { Transaction } from '../../foundation/db/write-queue.js';
import type { Changes } from './entry-changes.js';

// Each epoch of the index has a row until the ring comes round. One that has none may have changed anything.

const SLOTS = 512;
const MOST_POSTINGS = 10_000;
/** Past this, to read postings anew costs less than to catch up. */
const MOST_BYTES_READ = 2 ** 20;
const READ_UNMEASURED = 4;

/** One page's new counts, in the form of `packTerms`, where a count of 0 takes the page out. It has `valueTerm`s too. */
export interface LoggedChange {
  readonly key: number;
  readonly terms: string;
}

const selectSize = preparedAmong<{ bytes: number }>('slot', (knex) =>
  knex('index_log').select(knex.raw('octet_length(changes) as bytes')),
);
const selectRows = preparedAmong<{ epoch: number; changes: string }>('slot', (knex) =>
  knex('index_log').select('epoch', 'changes'),
);

/** What stands for a value of the metadata in the log and in caches. The index has no such term. */
export function valueTerm(name: string, value: string): string {
  return `!@${name}>${value.replaceAll(' ', '\0')}`;
}

/** The same for all of a page's entry. */
export function entryTerm(key: number): string {
  return `!#${key}`;
}

export function isEntryTerm(term: string): boolean {
  return term.startsWith('!#');
}

/** Begins a new epoch of the index that answers. */
export function logIndexChanges({ later, state }: Transaction, changes: Changes): void {
  const epoch = ++state.indexEpoch;
  if (
    [...changes.values()].reduce((sum, { terms, values }) => sum + terms.length + values.length, 0) >
    MOST_POSTINGS
  )
    return;
  const logged = Array.from(changes, ([key, { terms, values }]) => ({
    key,
    terms: [
      ...terms.map(([term, , count]) => `${term} ${count}`),
      ...values.map(([name, value, isAdded]) => `${valueTerm(name, value)} ${Number(isAdded)}`),
    ].join(' '),
  }));
  const row = { slot: epoch % SLOTS, epoch, changes: JSON.stringify(logged) };
  later.insert('index_log', [row], { key: ['slot'] });
}

/** In order. Undefined if the log cannot tell. */
export async function readIndexChanges(
  knex: Knex,
  after: number,
  until: number,
): Promise<LoggedChange[] | undefined> {
  if (until < after || until - after > SLOTS) return undefined;
  const slots = Array.from({ length: until - after }, (_unused, at) => (after + 1 + at) % SLOTS);
  if (slots.length > READ_UNMEASURED) {
    const sizes = await selectSize(knex, slots);
    if (sizes.reduce((sum, { bytes }) => sum + bytes, 0) > MOST_BYTES_READ) return undefined;
  }
  const rows = (await selectRows(knex, slots))
    .filter(({ epoch }) => epoch > after && epoch <= until)
    .sort((a, b) => a.epoch - b.epoch);
  if (rows.length < slots.length) return undefined;
  return rows.flatMap(({ changes }) => JSON.parse(changes) as LoggedChange[]);
}

/** For a purge, since the log names the words of old revisions too. */
export async function clearIndexLog(knex: Knex): Promise<void> {
  await knex('index_log').delete();
}

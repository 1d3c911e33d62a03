import type { Knex } from 'knex';
import { setTimeout as sleep } from 'node:timers/promises';
import { BackgroundWork } from '../../../foundation/base/background-work.js';
import type { Log } from '../../../foundation/base/log.js';
import { whereAmong } from '../../../foundation/db/bulk.js';
import type { Database } from '../../../foundation/db/database.js';
import { readState } from '../../../foundation/db/state.js';
import { eachRow } from '../../../foundation/db/tables.js';
import type { Transaction } from '../../../foundation/db/write-queue.js';
import { removeStaged } from '../staged-texts.js';
import { DamagedRevision, readText, storePacked } from './packed-table.js';
import { pack, storedForm, weightOf, type PackedRevision } from './packing.js';

const PAUSE_WHEN_DONE_MS = 30_000;
const REVISIONS_PER_READ = 1000;
const REVISIONS_PER_WRITE = 64;
const BYTES_PER_WRITE = 2 ** 21;

/** How a revision with a text is stored. */
interface Form {
  readonly revision: number;
  readonly size: number;
  readonly base_revision: number | null;
  readonly text_key: string | null;
  /** Null while it is whole. */
  readonly packed_bytes: number | null;
}

interface Converted extends Pick<Form, 'revision' | 'size' | 'text_key'> {
  readonly packed: PackedRevision;
}

/**
 * Packs the old revisions that a save has not: those of earlier releases, of very large saves and of some imports.
 * Each write is whole in itself, so any process can carry on after a kill.
 */
export class HistoryPacker {
  private readonly background = new BackgroundWork();

  constructor(
    private readonly database: Database,
    private readonly log: Log,
  ) {}

  start(): void {
    this.background.start(async () => {
      await this.packAll().catch((err: unknown) => this.log.warn({ err }, 'packing history failed'));
      return PAUSE_WHEN_DONE_MS;
    });
  }

  stop(): Promise<void> {
    return this.background.stop();
  }

  async packAll(): Promise<void> {
    for await (const { page_key: key } of eachRow<{ page_key: number }>(
      this.database.reader,
      'history_backlog',
    )) {
      if (this.background.signal.aborted) return;
      try {
        await this.packPage(key);
      } catch (err) {
        if (!(err instanceof DamagedRevision)) throw err;
        this.log.error({ err }, 'a history cannot be packed; run wikiwire check');
      }
    }
  }

  private async packPage(key: number): Promise<void> {
    const { reader } = this.database;
    const { lastPurge } = await readState(reader);
    const current = await currentRevision(reader, key);
    let [batch, started]: [Converted[], number] = [[], performance.now()];
    for await (const converted of conversions(reader, key, current ?? 0)) {
      batch.push(converted);
      if (
        batch.length < REVISIONS_PER_WRITE &&
        batch.reduce((sum, { size }) => sum + size, 0) < BYTES_PER_WRITE
      )
        continue;
      if (!(await this.database.write((transaction) => store(transaction, key, batch, lastPurge)))) return;
      // Callers get at least half of the time.
      await sleep(performance.now() - started);
      if (this.background.signal.aborted) return;
      [batch, started] = [[], performance.now()];
    }
    await this.database.write(async (transaction) => {
      const { knex } = transaction;
      // A save since then may have left another whole text.
      if ((await store(transaction, key, batch, lastPurge)) && (await currentRevision(knex, key)) === current)
        await knex('history_backlog').where({ page_key: key }).delete();
    });
  }
}

async function currentRevision(knex: Knex, key: number): Promise<number | undefined> {
  return (await knex('pages').where({ page_key: key }).first<{ revision: number } | undefined>('revision'))
    ?.revision;
}

/** For each whole text before the `current` revision, oldest first. */
async function* conversions(knex: Knex, key: number, current: number): AsyncGenerator<Converted> {
  // By revision: the weight of the chain that hangs on it.
  const chains = new Map<number, number>();
  const hang = (base: number | null, weight: number): unknown =>
    base !== null && chains.set(base, Math.max(weight, chains.get(base) ?? 0));
  let known: { readonly revision: number; readonly text: string | null } | undefined;
  const textOf = async ({ revision }: Form): Promise<string | null> =>
    (known =
      known?.revision === revision ? known : { revision, text: await readText(knex, { key, revision }) })
      .text;

  for await (const [form, next] of formsWithNext(knex, key)) {
    const { revision, size, text_key } = form;
    if (revision >= current) return;
    const chain = chains.get(revision) ?? 0;
    chains.delete(revision);
    if (form.packed_bytes !== null) {
      hang(form.base_revision, chain + weightOf(form.packed_bytes, size));
      continue;
    }
    const text = await textOf(form);
    if (text === null) continue;
    const packing = await pack(text, (next && (await textOf(next))) ?? undefined, chain);
    const packed = storedForm(packing, next?.revision);
    hang(packed.base_revision, packing.chain);
    yield { revision, size, text_key, packed };
  }
}

async function* formsWithNext(knex: Knex, key: number): AsyncGenerator<[Form, Form | undefined]> {
  let last: Form | undefined;
  for (let isMore = true; isMore;) {
    const forms = await knex('revisions')
      .select<Form[]>(
        'revision',
        'size',
        'base_revision',
        'text_key',
        knex.raw('octet_length(packed) as packed_bytes'),
      )
      .where({ page_key: key })
      .where('revision', '>', last?.revision ?? -1)
      .whereRaw('(text is not null or text_key is not null or packed is not null)')
      .orderBy('revision')
      .limit(REVISIONS_PER_READ);
    for (const form of forms) {
      if (last) yield [last, form];
      last = form;
    }
    isMore = forms.length === REVISIONS_PER_READ;
  }
  if (last) yield [last, undefined];
}

/** False if a purge or a correction has come between, after which what was read may not hold. */
async function store(
  transaction: Transaction,
  key: number,
  batch: readonly Converted[],
  lastPurge: number,
): Promise<boolean> {
  const { knex, state, later } = transaction;
  if (state.lastPurge !== lastPurge) return false;
  for (const { revision, packed } of batch) storePacked(transaction, { key, revision }, packed);
  await later.send();
  await removeStaged(
    knex,
    batch.flatMap(({ text_key }) => text_key ?? []),
  );

  // The whole texts go for good only with the commit, and that only if the database has what was verified.
  const query = knex('revisions').select('revision', 'packed').where({ page_key: key });
  const rows = await whereAmong<{ revision: number; packed: Buffer }>(
    knex,
    query,
    'revision',
    batch.map(({ revision }) => revision),
  );
  const stored = new Map(rows.map(({ revision, packed }) => [revision, packed]));
  const wrong = batch.find(({ revision, packed }) => !stored.get(revision)?.equals(packed.packed));
  if (wrong)
    throw new DamagedRevision(
      { key, revision: wrong.revision },
      'the database has not kept what it was given',
    );
  return true;
}

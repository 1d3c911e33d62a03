import { setTimeout as sleep } from 'node:timers/promises';
import { FairSemaphore } from '../../foundation/base/fair-semaphore.js';
import { chunksBySize, chunksOf } from '../../foundation/base/lists.js';
import type { Log } from '../../foundation/base/log.js';
import { runPaced } from '../../foundation/base/steps.js';
import type { Database } from '../../foundation/db/database.js';
import { readState } from '../../foundation/db/state.js';
import type { Transaction } from '../../foundation/db/write-queue.js';
import { readPageByKey } from '../pages/page-table.js';
import type { Analyser } from './analyser.js';
import { claim, readBacklog, stillHeld, type BacklogRow } from './backlog-table.js';
import { inParts } from './change-parts.js';
import { changesBetween, type Changes, type EntryChanges } from './entry-changes.js';
import { addPatches, lastPatches, readEntries } from './entry-table.js';
import { liveGenerations } from './generation.js';
import { NO_PACKED_ENTRY, sizeOfEntry, type Metadata } from './index-entry.js';
import { completeEntries, writeChanges, type Pending } from './index-writer.js';

const ABANDONED_AFTER_MS = 10 * 60_000;
/** As a share of the write's own time. */
const PAUSE_AFTER_WRITE = 0.2;
// A larger group writes fewer rows in all, and takes more memory.
const CHANGES_PER_GROUP = 400_000;
const PAGES_PER_GROUP = 256;
const PAGES_PER_READ = 16;
const PAGES_PER_RESUMPTION = 32;
const BYTES_PER_WRITE = 2 ** 20;

/** Pages that are indexed together. */
interface Group {
  readonly generation: number;
  readonly claims: readonly Pending[];
  readonly parts: readonly Changes[];
}

/**
 * Indexes what was too much for its save's transaction, in many short writes. The index is consistent after each,
 * so other writes get in between, and any process can carry on after a crash.
 */
export class Backlog {
  /** One write at a time, or the write queue would join them into one long transaction. */
  private readonly writes = new FairSemaphore('index writes', { running: 1 });
  private readonly groups = new FairSemaphore('large saves', { running: 2, perCaller: 1 });
  private hasFailed = false;
  private isStopped = false;

  constructor(
    private readonly database: Database,
    private readonly analyser: Analyser,
    private readonly log: Log,
  ) {}

  /** After a save. It never throws, because the save itself is stored whatever happens here. */
  async settleAfterSave(pending: readonly Pending[], caller: string): Promise<void> {
    try {
      await this.settle(pending, caller);
    } catch (err) {
      this.hasFailed = true;
      this.log.error({ err }, 'a saved page is not fully indexed; it will be tried again');
    }
  }

  async settle(pending: readonly Pending[], caller = ''): Promise<void> {
    for (const generation of new Set(pending.map((each) => each.generation))) {
      const waiting = pending.filter((each) => each.generation === generation);
      while (waiting.length > 0 && !this.isStopped)
        await this.groups.run(
          async () => this.writeGroup(await this.takeGroup(generation, waiting), caller),
          caller,
        );
    }
  }

  /** Takes over what others began, from the pages as they are now. */
  async resume(isWanted: (row: BacklogRow) => boolean = () => true): Promise<void> {
    const { reader } = this.database;
    const rows = (await readBacklog(reader)).filter(isWanted);
    for (const generation of liveGenerations(await readState(reader))) {
      const keys = rows.filter((row) => row.generation === generation).map(({ page_key }) => page_key);
      for (const some of chunksOf(keys, PAGES_PER_RESUMPTION)) {
        const pending: Pending[] = [];
        // Claimed before the pages are read, so that a save after the reading takes the claim away again.
        for (const held of await this.database.write((transaction) => claim(transaction, generation, some))) {
          if (this.isStopped) return;
          const page = await readPageByKey(reader, held.key);
          pending.push({
            ...held,
            entry: page ? (await this.analyser.analyseWithFallback(page)).entry : NO_PACKED_ENTRY,
          });
        }
        await this.settle(pending);
      }
    }
  }

  /** For each page that waits to be indexed, by its key: whether it uses a file. */
  async usesOf(file: string): Promise<Map<number, boolean>> {
    const { reader } = this.database;
    const uses = new Map<number, boolean>();
    for (const key of new Set((await readBacklog(reader)).map(({ page_key }) => page_key))) {
      const page = await readPageByKey(reader, key);
      const { meta } = page ? (await this.analyser.analysePacked(page)).entry : NO_PACKED_ENTRY;
      uses.set(key, (JSON.parse(meta) as Metadata).media?.includes(file) ?? false);
    }
    return uses;
  }

  async removeExpired(): Promise<void> {
    const before = this.hasFailed ? Infinity : Date.now() - ABANDONED_AFTER_MS;
    await this.resume(({ claimed_at }) => claimed_at < before);
    if (before === Infinity) this.hasFailed = false;
  }

  /** What is left stays in the backlog for the next start. */
  stop(): void {
    this.isStopped = true;
  }

  /** Compares outside the lock: while a claim holds, nobody else changes that entry. */
  private async takeGroup(generation: number, waiting: Pending[]): Promise<Group> {
    const [claims, changes] = [[] as Pending[], new Map<number, EntryChanges>()];
    for (let count = 0; count < CHANGES_PER_GROUP && claims.length < PAGES_PER_GROUP && waiting.length > 0;) {
      const keys = waiting.slice(0, PAGES_PER_READ).map(({ key }) => key);
      const stored = await readEntries(this.database.reader, keys, generation);
      for (const pending of waiting.slice(0, PAGES_PER_READ)) {
        const own = await runPaced(changesBetween(stored.get(pending.key) ?? NO_PACKED_ENTRY, pending.entry));
        changes.set(pending.key, own);
        claims.push(...waiting.splice(0, 1));
        if ((count += own.terms.length + own.values.length) >= CHANGES_PER_GROUP) break;
      }
    }
    return { generation, claims, parts: await runPaced(inParts(changes)) };
  }

  private async writeGroup({ generation, claims, parts }: Group, caller: string): Promise<void> {
    const patched = await lastPatches(
      this.database.reader,
      generation,
      claims.map(({ key }) => key),
    );
    const firstSerial = Math.max(0, ...patched.values()) + 1;
    for (const [index, part] of parts.entries()) {
      await this.write(generation, claims, caller, async (transaction, held) => {
        const own = new Map(
          held.flatMap(({ key }) => (part.has(key) ? [[key, part.get(key) as EntryChanges]] : [])),
        );
        await writeChanges(transaction, generation, own);
        await addPatches(transaction.knex, generation, firstSerial + index, own);
      });
    }
    for (const some of chunksBySize(claims, ({ entry }) => sizeOfEntry(entry), BYTES_PER_WRITE)) {
      await this.write(generation, some, caller, async (transaction, held) => {
        await completeEntries(transaction, generation, new Map(held.map(({ key, entry }) => [key, entry])));
        // No term changes any more, but caches hold entries too.
        await writeChanges(
          transaction,
          generation,
          new Map(held.map(({ key }) => [key, { terms: [], values: [] }])),
        );
      });
    }
  }

  /** Runs `write` with the claims that still hold, if there are any. */
  private async write(
    generation: number,
    claims: readonly Pending[],
    caller: string,
    write: (transaction: Transaction, held: Pending[]) => Promise<void>,
  ): Promise<void> {
    if (this.isStopped) return;
    const ifHeld = async (transaction: Transaction): Promise<void> => {
      if (!liveGenerations(transaction.state).includes(generation)) return;
      const held = await stillHeld(transaction.knex, generation, claims);
      if (held.length > 0) await write(transaction, held);
    };
    return this.writes.run(async () => {
      const started = performance.now();
      await this.database.write(ifHeld);
      // Lets waiting saves commit by themselves, and other processes find SQLite's lock free.
      await sleep((performance.now() - started) * PAUSE_AFTER_WRITE);
    }, caller);
  }
}

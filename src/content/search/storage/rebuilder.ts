import type { Knex } from 'knex';
import { BackgroundWork } from '../../../foundation/base/background-work.js';
import type { Log } from '../../../foundation/base/log.js';
import { sha256 } from '../../../foundation/base/secrets.js';
import type { Progress } from '../../../foundation/base/steps.js';
import { TaskTimeout } from '../../../foundation/base/thread-pool.js';
import type { Database } from '../../../foundation/db/database.js';
import { dropCaches, readState, type WikiState } from '../../../foundation/db/state.js';
import type { Transaction } from '../../../foundation/db/write-queue.js';
import { isSameState, pagesInBatches, readPageByKey, readStamps } from '../../pages/page-table.js';
import type { Page } from '../../pages/page.js';
import type { Analyser, Analysis } from '../analysis/analyser.js';
import { UNPARSED } from '../analysis/index-entry.js';
import { rebuildFiles } from '../files/rebuild-files.js';
import type { IndexReader } from '../index-reader.js';
import { pagesWith } from '../values.js';
import { compactIfDue } from './compactor.js';
import { writeEntries } from './entry-table.js';
import { Follower } from './follower.js';

const RETRY_MS = 10_000;
const REPARSE_MS = 600_000;
/** Each table, the column by which it is emptied, and how many values of that go in one statement. */
const DELETIONS = [
  ['index_segments', 'key_range', 1000],
  ['index_chunks', 'key_range', 1],
  ['index_entries', 'doc_key', 1000],
] as const;

/**
 * Builds a new generation of the index beside the one that answers. Saves made meanwhile write to both. The
 * position is stored, so a build survives a restart, and processes that start together share one.
 */
export class Rebuilder {
  private readonly background = new BackgroundWork();

  constructor(
    private readonly database: Database,
    private readonly analyser: Analyser,
    private readonly index: IndexReader,
    private readonly log: Log,
  ) {}

  /** Whether the index that answers was built by this version of the indexer. */
  async isCurrent(): Promise<boolean> {
    return (await readState(this.database.reader)).activeVersion === (await this.version());
  }

  /** Called as a wiki opens. Afterwards the index gives whole answers, though it may be of another version. */
  async ensureReadable(): Promise<void> {
    await this.adoptIfEmpty();
    if (!(await this.isUnreadable())) return;
    this.log.warn('the index has an old format, and is rebuilt before the wiki opens');
    await this.rebuild(false);
    if (await this.isUnreadable())
      throw new Error(
        'A process with other settings is rebuilding the index; start again when it has finished',
      );
  }

  /** Brings the index up to date in the background, and keeps trying through outages. */
  start(): void {
    // Only once, or two processes with other settings would take turns for ever.
    let isRebuilt = false;
    this.background.start(async () => {
      try {
        if (!isRebuilt) await this.rebuild(false);
        isRebuilt = true;
        await this.retryUnparsed();
        return REPARSE_MS;
      } catch (err) {
        this.log.error({ err }, 'rebuilding the index failed; it will be tried again');
        return RETRY_MS;
      }
    });
  }

  stop(): Promise<void> {
    return this.background.stop();
  }

  /** With `anew`, even if the version is the same. */
  async rebuild(anew: boolean, progress?: Progress): Promise<void> {
    const version = await this.version();
    const { isUnderWay, ...started } = await this.database.write(({ state }) => {
      const isUnderWay = state.buildingIndex > 0 && state.buildingVersion === version;
      if (anew || (!isUnderWay && state.activeVersion !== version)) {
        const buildingIndex = Math.max(state.activeIndex, state.buildingIndex) + 1;
        Object.assign(state, { buildingIndex, buildingVersion: version, builtUpTo: 0 });
      }
      return Promise.resolve({ ...state, isUnderWay });
    });
    const generation = started.buildingIndex;
    if (generation === 0 || started.buildingVersion !== version) return;
    this.log.info({ generation }, 'rebuilding the index');
    // A rebuild by hand stops at a page that times out, since its operator can try again. The second try goes on.
    const mayFallBack = !anew || isUnderWay;
    const follower = new Follower(this.database, { kind: 'page', generation });

    for await (const pages of pagesInBatches(this.database.reader, started.builtUpTo)) {
      const analysed = new Map<Page, Analysis>();
      for (const page of pages)
        if (!this.background.signal.aborted) analysed.set(page, await this.analyse(page, mayFallBack));
      if (this.background.signal.aborted) return;
      if (!(await this.database.write((transaction) => storeBatch(transaction, generation, analysed))))
        return;
      await compactIfDue(this.database, follower);
      progress?.(Math.min(pages.at(-1)?.key ?? 0, started.lastPageKey), started.lastPageKey);
    }
    await rebuildFiles(this.database, this.analyser, generation, this.background.signal);
    if (this.background.signal.aborted) return;
    await this.database.write(({ state }) => {
      if (state.buildingIndex !== generation) return Promise.resolve();
      Object.assign(state, { activeIndex: generation, activeVersion: version, buildingIndex: 0 });
      state.indexEpoch++;
      return Promise.resolve();
    });
    this.log.info({ generation }, 'the index is rebuilt');
    await this.removeExpired();
  }

  /** A parse may have timed out only because the machine was busy. */
  async retryUnparsed(): Promise<void> {
    const { index, name } = await this.index.follower();
    for (const key of pagesWith(index, UNPARSED, UNPARSED)) {
      const page = this.background.signal.aborted
        ? undefined
        : await readPageByKey(this.database.reader, key);
      if (!page) continue;
      try {
        const analysed = new Map([[page, await this.analyser.analyse(page)]]);
        await this.database.write((transaction) => storeUnchanged(transaction, name.generation, analysed));
      } catch (error) {
        if (!(error instanceof TaskTimeout)) throw error;
      }
    }
  }

  /** Deletes retired and abandoned generations in several statements, so that saves get in between. */
  async removeExpired(): Promise<void> {
    const { database } = this;
    const { activeIndex, buildingIndex } = await readState(database.reader);
    const retired = (knex: Knex, table: string, kind: string): Knex.QueryBuilder =>
      knex(table)
        .where({ kind })
        .where('generation', '<', Math.max(activeIndex, buildingIndex))
        .whereNot({ generation: activeIndex });
    for (const kind of ['page', 'media']) {
      for (const [table, column, rows] of DELETIONS) {
        while (!this.background.signal.aborted) {
          const query = retired(database.reader, table, kind).select<Record<string, number>[]>(
            'generation',
            column,
          );
          const [first] = await query.orderBy(['generation', column]).limit(1);
          if (!first) break;
          await database.unhurried((knex) =>
            knex(table)
              .where({ kind, generation: first.generation })
              .where(column, '<', (first[column] ?? 0) + rows)
              .delete(),
          );
        }
      }
    }
  }

  /** An empty index suits any version. */
  private async adoptIfEmpty(): Promise<void> {
    const isEmpty = (state: WikiState): boolean => state.lastPageKey + state.lastFileKey === 0;
    if (!isEmpty(await readState(this.database.reader)) || (await this.isCurrent())) return;
    const version = await this.version();
    await this.database.write(({ state }) =>
      Promise.resolve(isEmpty(state) && (state.activeVersion = version)),
    );
  }

  /** A migration that drops the index leaves it without a version. */
  private async isUnreadable(): Promise<boolean> {
    return (await readState(this.database.reader)).activeVersion === 0;
  }

  private analyse(page: Page, mayFallBack: boolean): Promise<Analysis> {
    const analysis = mayFallBack ? this.analyser.analyseWithFallback(page) : this.analyser.analyse(page);
    return analysis.catch((error: unknown) => {
      this.log.warn({ page: page.id }, 'the rebuilding has stopped at a page');
      throw error;
    });
  }

  private async version(): Promise<number> {
    return parseInt(sha256(await this.analyser.version()).slice(0, 12), 16);
  }
}

/** False if this build has ended or been replaced. */
async function storeBatch(
  transaction: Transaction,
  generation: number,
  analysed: ReadonlyMap<Page, Analysis>,
): Promise<boolean> {
  const { state } = transaction;
  if (state.buildingIndex !== generation) return false;
  state.builtUpTo = Math.max(state.builtUpTo, ...Array.from(analysed.keys(), (page) => page.key));
  await storeUnchanged(transaction, generation, analysed);
  return true;
}

async function storeUnchanged(
  transaction: Transaction,
  generation: number,
  analysed: ReadonlyMap<Page, Analysis>,
): Promise<void> {
  const { knex, state } = transaction;
  const now = await readStamps(
    knex,
    Array.from(analysed.keys(), (page) => page.id),
  );
  // A page that was saved since it was read has written its own, newer entry.
  const unchanged = [...analysed].filter(([page]) => isSameState(now.get(page.id), page));
  // Another set of plugins may find another first heading.
  const retitled = unchanged.filter(([page, { title }]) => title !== page.title);
  for (const [{ key }, { title }] of retitled) await knex('pages').where({ page_key: key }).update({ title });
  if (retitled.length > 0) dropCaches(state);
  const entries = new Map(unchanged.map(([page, { entry }]) => [page.key, entry]));
  writeEntries(transaction, entries, 'page', [generation]);
}

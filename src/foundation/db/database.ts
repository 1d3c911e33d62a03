import type { Knex } from 'knex';
import { migrations } from '../../../schema/index.js';
import { singleFlight } from '../base/single-flight.js';
import { messageOf } from '../base/fault.js';
import type { Log } from '../base/log.js';
import { refuseAfterStalls } from './breaker.js';
import { deadlinesOf, DEFAULT_TIMEOUT_SECONDS, type Deadlines } from './deadlines.js';
import type { Pools } from './dialects/dialect.js';
import { dialectNamed, dialectOf } from './dialects/index.js';
import { migrate } from './migrate.js';
import { isStall, WriteQueue, type CommitListener, type Write } from './write-queue.js';

export class Database {
  /** For reads, which never wait for a write. */
  readonly reader: Knex;
  /** For single statements that need no place in the wiki's order of writes, such as claiming a nonce. */
  readonly writer: Knex;
  readonly deadlines: Deadlines;
  private readonly queue: WriteQueue;
  private readonly commitListeners: CommitListener[] = [];

  private constructor({ reader, writer }: Pools, deadlines: Deadlines) {
    this.reader = reader;
    this.writer = writer;
    this.deadlines = deadlines;
    for (const pool of new Set([reader, writer])) refuseAfterStalls(pool);
    this.queue = new WriteQueue(writer, deadlines, (before, after) => {
      for (const listener of this.commitListeners) listener(before, after);
    });
  }

  /** Connects and migrates. */
  static async open(url: string, connections: number, log: Log, timeoutSeconds?: number): Promise<Database> {
    const config = poolConfig(connections, log, timeoutSeconds);
    let database: Database | undefined;
    try {
      database = new Database(await dialectNamed(url).connect(url, config), deadlinesOf(config));
      await migrate(database.writer, migrations);
      return database;
    } catch (cause) {
      await database?.close();
      throw new Error(`Cannot use the database ${withoutSecrets(url)}: ${messageOf(cause)}`, { cause });
    }
  }

  /** Runs `write` under the wiki's write lock, all or nothing, and resolves once it is durable. */
  write<Result>(write: Write<Result>): Promise<Result> {
    return this.queue.add(write);
  }

  /** Every read through the given connection sees the wiki at one moment, and has no deadline. Writes go on. */
  snapshot<Result>(read: (knex: Knex) => Promise<Result>): Promise<Result> {
    return unhurriedTransaction(this.reader, read, dialectOf(this.reader).snapshot);
  }

  /** A transaction outside the wiki's order of writes, with no deadline: for work that grows with the wiki. */
  unhurried<Result>(work: (knex: Knex) => Promise<Result>): Promise<Result> {
    return unhurriedTransaction(this.writer, work);
  }

  /** Takes the write lock and gives it back. Fails only where a write would hang, so not on a full disk. */
  readonly tryWriteLock = singleFlight(() =>
    // Rolling back spares the disk a flush.
    this.write(() => Promise.reject(new Error('nothing to store'))).catch((error: unknown) => {
      if (isStall(error)) throw error;
    }),
  );

  /** Hears of this process's own commits. */
  onCommit(listener: CommitListener): void {
    this.commitListeners.push(listener);
  }

  async close(): Promise<void> {
    this.queue.close();
    // The writer goes last, so that SQLite folds its log into the main file.
    if (this.reader !== this.writer) await this.reader.destroy();
    await this.writer.destroy();
  }
}

function unhurriedTransaction<Result>(
  pool: Knex,
  work: (knex: Knex) => Promise<Result>,
  config?: Knex.TransactionConfig,
): Promise<Result> {
  return pool.transaction(async (knex) => {
    await dialectOf(knex).liftDeadlines?.(knex);
    return work(knex);
  }, config);
}

export function poolConfig(
  connections: number,
  log: Log,
  timeoutSeconds = DEFAULT_TIMEOUT_SECONDS,
): Knex.Config {
  // Whatever Knex would print also reaches the caller as an error, and is logged there.
  const debug = (message: unknown): void => log.debug({ knex: String(message) }, 'database notice');
  return {
    pool: { min: 0, max: connections },
    acquireConnectionTimeout: timeoutSeconds * 1000,
    // Otherwise an error's message holds the statement's values, secrets included.
    compileSqlOnError: false,
    log: { warn: debug, error: debug, deprecate: debug, debug },
  };
}

export function withoutSecrets(url: string): string {
  return url.replace(/^(\w+:\/\/[^:/]*):.*@/, '$1@').replace(/\?.*/, '');
}

import type { Knex } from 'knex';
import { migrations } from '../../../schema/index.js';
import { messageOf } from '../base/fault.js';
import type { Log } from '../base/log.js';
import type { CommitMark, Pools } from './dialects/dialect.js';
import { dialectNamed, dialectOf } from './dialects/index.js';
import { migrate } from './migrate.js';
import { WriteQueue, type CommitListener, type Write } from './write-queue.js';

export class Database {
  /** For reads, which never wait for a write. */
  readonly reader: Knex;
  /** For single statements that need no place in the wiki's order of writes, such as claiming a nonce. */
  readonly writer: Knex;
  readonly commitMark: CommitMark | undefined;
  private readonly queue: WriteQueue;
  private readonly commitListeners: CommitListener[] = [];

  private constructor({ reader, writer, commitMark }: Pools) {
    this.commitMark = commitMark;
    this.reader = reader;
    this.writer = writer;
    this.queue = new WriteQueue(writer, (before, after) => {
      for (const listener of this.commitListeners) listener(before, after);
    });
  }

  /** Connects and migrates. */
  static async open(url: string, connections: number, log: Log): Promise<Database> {
    let database: Database | undefined;
    try {
      database = new Database(await dialectNamed(url).connect(url, poolConfig(connections, log)));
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

  /** Every read through the given connection sees the wiki as it was at one moment. Writes go on meanwhile. */
  snapshot<Result>(read: (knex: Knex) => Promise<Result>): Promise<Result> {
    return this.reader.transaction(read, dialectOf(this.reader).snapshot);
  }

  /** Hears of this process's own commits. */
  onCommit(listener: CommitListener): void {
    this.commitListeners.push(listener);
  }

  async close(): Promise<void> {
    this.commitMark?.release();
    // The writer goes last, so that SQLite folds its log into the main file.
    if (this.reader !== this.writer) await this.reader.destroy();
    await this.writer.destroy();
  }
}

export function poolConfig(connections: number, log: Log): Knex.Config {
  // Whatever Knex would print also reaches the caller as an error, and is logged there.
  const debug = (message: unknown): void => log.debug({ knex: String(message) }, 'database notice');
  return {
    pool: { min: 0, max: connections },
    acquireConnectionTimeout: 30_000,
    // Otherwise an error's message holds the statement's values, secrets included.
    compileSqlOnError: false,
    log: { warn: debug, error: debug, deprecate: debug, debug },
  };
}

export function withoutSecrets(url: string): string {
  return url.replace(/^(\w+:\/\/[^:/]*):.*@/, '$1@').replace(/\?.*/, '');
}

import type { Knex } from 'knex';
import { Fault } from '../../foundation/base/fault.js';
import { FairSemaphore } from '../../foundation/base/fair-semaphore.js';
import { chunksBySize, chunksOf } from '../../foundation/base/lists.js';
import { randomSecret } from '../../foundation/base/secrets.js';
import { splitOnce } from '../../foundation/base/text.js';
import { insertRows, whereAmong } from '../../foundation/db/bulk.js';
import { startingWith } from '../../foundation/db/conditions.js';
import type { Database } from '../../foundation/db/database.js';

const BYTES_PER_WRITE = 2 ** 20;
const TEXTS_PER_DELETE = 16;
const ABANDONED_AFTER_MS = 60 * 60_000;

/** Stores a large save's texts ahead of it, in short writes, so that its own transaction only has to name them. */
export class StagedTexts {
  private readonly writes = new FairSemaphore('large saves', { running: 1 });

  constructor(private readonly database: Database) {}

  /** Gives `commit` a key for each text. They are removed again unless it adopts them. */
  async stage<Result>(
    texts: readonly string[],
    caller: string,
    commit: (keys: readonly string[]) => Promise<Result>,
  ): Promise<Result> {
    const { writer } = this.database;
    const staging = randomSecret(12);
    const rows = texts.map((content, at) => ({ text_key: `${staging}.${at}`, content }));
    await writer('stagings').insert({ staging, started_at: Date.now() });
    try {
      for (const some of chunksBySize(rows, ({ content }) => content.length, BYTES_PER_WRITE))
        await this.writes.run(() => insertRows(writer, 'staged_texts', some), caller);
      return await commit(rows.map(({ text_key }) => text_key));
    } catch (error) {
      // If the database is what failed, the sweep finds them later.
      await this.discard(staging).catch(() => undefined);
      throw error;
    }
  }

  async removeExpired(): Promise<void> {
    const abandoned = this.database
      .reader('stagings')
      .where('started_at', '<', Date.now() - ABANDONED_AFTER_MS);
    for (const staging of await abandoned.pluck<string[]>('staging')) await this.discard(staging);
  }

  private async discard(staging: string): Promise<void> {
    // Under the write lock, since a commit that seemed to fail may have adopted them.
    const isUnused = await this.database.write(async ({ knex }) => {
      await knex('stagings').where({ staging }).update({ started_at: 0 });
      return (await knex('stagings').where({ staging }).first<unknown>()) !== undefined;
    });
    if (!isUnused) return;
    const { writer } = this.database;
    const keys = await writer('staged_texts')
      .where(startingWith('text_key', `${staging}.`))
      .pluck<string[]>('text_key');
    for (const some of chunksOf(keys, TEXTS_PER_DELETE)) await removeStaged(writer, some);
    await writer('stagings').where({ staging }).delete();
  }
}

/** Makes the texts permanent. Call it in the transaction that stores their revisions. */
export async function adoptStaged(knex: Knex, keys: readonly string[]): Promise<void> {
  for (const staging of new Set(keys.map((key) => splitOnce(key, '.')[0]))) {
    if (!(await knex('stagings').where({ staging }).where('started_at', '>', 0).delete()))
      throw new Fault('unavailable', 'the save stalled for too long; send it again');
  }
}

export async function removeStaged(knex: Knex, keys: readonly string[]): Promise<void> {
  await whereAmong(knex, knex('staged_texts').delete(), 'text_key', keys);
}

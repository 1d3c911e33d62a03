import type { Knex } from 'knex';
import type { Database } from '../../../foundation/db/database.js';
import type { IndexEntry } from '../analysis/index-entry.js';
import { compactIfDue } from '../storage/compactor.js';
import { writeEntries } from '../storage/entry-table.js';
import { Follower } from '../storage/follower.js';
import { fileEntry, type Wording } from './file-entry.js';
import { filesInBatches, updateFiles } from './indexed-files.js';
import { readText } from './text-table.js';

/**
 * Gives every file an entry in a generation that is being built, from the stored texts. A file that has one there is
 * left alone: it has changed since the build began, or was done before a restart.
 */
export async function rebuildFiles(
  database: Database,
  wording: Wording,
  generation: number,
  signal: AbortSignal,
): Promise<void> {
  const name = { kind: 'media', generation } as const;
  const follower = new Follower(database, name);
  for await (const files of filesInBatches(database.reader)) {
    const keys = files.map(({ key }) => key);
    const readDone = (knex: Knex): Promise<number[]> =>
      knex('index_entries').where(name).whereIn('doc_key', keys).pluck<number[]>('doc_key');
    const done = await readDone(database.reader);
    const [entries, unread] = [new Map<number, IndexEntry>(), [] as number[]];
    for (const { key, id, sha256 } of files.filter((file) => !done.includes(file.key))) {
      if (signal.aborted) return;
      const text = await readText(database.reader, id, sha256);
      if (text === undefined) unread.push(key);
      entries.set(key, await fileEntry(wording, id, text));
    }
    const isUnderWay = await database.write(async (transaction) => {
      const { knex, state } = transaction;
      if (state.buildingIndex !== generation) return false;
      const changed = await readDone(knex);
      const unchanged = [...entries].filter(([key]) => !changed.includes(key));
      writeEntries(transaction, new Map(unchanged), 'media', [generation]);
      const due = unread.filter((key) => !changed.includes(key));
      await updateFiles(knex, due, { text_due_at: 0, text_failures: 0 });
      return true;
    });
    if (!isUnderWay) return;
    await compactIfDue(database, follower);
  }
}

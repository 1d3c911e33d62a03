import { preparedAmong } from '../../../foundation/db/bulk.js';
import type { Transaction } from '../../../foundation/db/write-queue.js';
import { NO_ENTRY, type IndexEntry } from '../analysis/index-entry.js';
import { Tokenizer } from '../analysis/tokenizer.js';
import { writeEntries } from '../storage/entry-table.js';
import { fileEntry, type Wording } from './file-entry.js';
import { readText } from './text-table.js';

/** No plugin may run under the write lock. `FileIndexer` soon replaces the entry with one that they have had a say in. */
const WITHOUT_PLUGINS: Wording = { tokenizer: new Tokenizer([]), prepare: (text) => Promise.resolve(text) };

/** The index's columns of the table `media`. */
type IndexColumns = Readonly<{ doc_key: number; text_due_at: number | null; text_failures: number }>;

const selectKnown = preparedAmong<{ media_key: string; id: string; doc_key: number }>('media_key', (knex) =>
  knex('media').select('media_key', 'id', 'doc_key'),
);

/**
 * Indexes files by their names in the transaction that changes them, and marks their texts as due. Gives what to store
 * with each, by its key. `areNew` spares it the look-up of files that have no history.
 */
export async function indexChanged(
  transaction: Transaction,
  files: readonly { id: string; key: string; type: string; sha256: string | null }[],
  areNew: boolean,
): Promise<Map<string, IndexColumns>> {
  const { knex, state } = transaction;
  const rows = await selectKnown(knex, areNew ? [] : files.map(({ key }) => key));
  const known = new Map(rows.map((row) => [row.media_key, row]));
  const [entries, columns] = [new Map<number, IndexEntry>(), new Map<string, IndexColumns>()];
  for (const { id, key, type, sha256 } of files) {
    const [before, isLive] = [known.get(key), type !== 'D'];
    const docKey = before?.doc_key || (isLive ? ++state.lastFileKey : 0);
    // A file that moves keeps its text.
    const text = before && before.id !== id ? await readText(knex, id, sha256) : '';
    if (docKey) entries.set(docKey, isLive ? await fileEntry(WITHOUT_PLUGINS, id, text) : NO_ENTRY);
    columns.set(key, { doc_key: docKey, text_due_at: isLive ? 0 : null, text_failures: 0 });
  }
  writeEntries(transaction, entries, 'media');
  state.fileEpoch++;
  return columns;
}

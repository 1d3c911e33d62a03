import type { Connection } from './connection.js';

const WAIT_FOR_READERS_MS = 2000;

/**
 * Rewrites the file from its rows, and empties the log. `secure_delete` would not do: it misses the copies that
 * SQLite leaves in a page when it moves rows to another, and all that was freed while it was off.
 *
 * `user_version` is the number of the last purge that is erased, and negative while only the log is left to empty.
 */
export async function erase(connection: Connection, purge: number): Promise<void> {
  const pragma = async (sql: string): Promise<number> =>
    Number(Object.values((await connection.all(`pragma ${sql}`))[0] ?? {})[0]);
  const withSetting = async <Result>(
    name: string,
    value: number,
    work: () => Promise<Result>,
  ): Promise<Result> => {
    const before = await pragma(name);
    await pragma(`${name} = ${value}`);
    return work().finally(() => pragma(`${name} = ${before}`));
  };

  const erased = await pragma('user_version');
  if (erased >= purge) return;
  if (-erased < purge) {
    // In a temporary file, since the copy is as large as the wiki.
    await withSetting('temp_store', 1, () => connection.all('vacuum'));
    await pragma(`user_version = ${-purge}`);
  }
  if (await withSetting('busy_timeout', WAIT_FOR_READERS_MS, () => pragma('wal_checkpoint(truncate)')))
    throw new Error('a long read, such as a copy or an export, still needs the old log');
  await pragma(`user_version = ${purge}`);
}

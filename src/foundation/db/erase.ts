import type { Database } from './database.js';
import { dialectOf } from './dialects/index.js';
import { withConnection } from './statement.js';

/** Removes from the database's files what purges have deleted, where the dialect can. It resumes after a failure. */
export async function erasePurged({ reader, writer }: Database): Promise<void> {
  const { erase } = dialectOf(writer);
  if (!erase) return;
  const purge = await reader('purges')
    .orderBy('number', 'desc')
    .first<{ number: number } | undefined>('number');
  if (purge) await withConnection(writer, (connection) => erase(connection, purge.number));
}

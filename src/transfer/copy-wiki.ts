import type { Knex } from 'knex';
import type { Progress } from '../foundation/base/steps.js';
import { insertRows } from '../foundation/db/bulk.js';
import type { Database } from '../foundation/db/database.js';
import type { SqlValue } from '../foundation/db/dialects/dialect.js';
import { lockState } from '../foundation/db/state.js';
import { scan, TABLES, type TableName } from '../foundation/db/tables.js';

/** The tables that migrations put rows in. */
const SEEDED: readonly TableName[] = ['wiki_state', 'access_rules'];

/**
 * Copies every row, as of one moment, in one transaction, at the end of which `adjust` may change the copy.
 * Gives the number of rows in each table.
 */
export function copyWiki(
  source: Database,
  target: Database,
  adjust: (copy: Knex) => Promise<void>,
  progress?: Progress,
): Promise<Record<string, number>> {
  const tables = Object.keys(TABLES) as TableName[];
  return target.unhurried(async (to) => {
    const { accessEpoch } = await lockState(to);
    for (const table of tables.filter((name) => !SEEDED.includes(name))) {
      if (accessEpoch > 0 || (await to(table).first<unknown>(TABLES[table])))
        throw new Error('the target holds a wiki already; copy into an empty database');
    }
    for (const table of SEEDED) await to(table).delete();

    return source.snapshot(async (from) => {
      const counts: Record<string, number> = {};
      for (const table of tables) counts[table] = await countRows(from, table);
      const total = Object.values(counts).reduce((sum, count) => sum + count);
      let done = 0;
      for (const table of tables) {
        for await (const rows of scan<Record<string, SqlValue>>(from, table)) {
          await insertRows(to, table, rows);
          progress?.((done += rows.length), total);
        }
        if ((await countRows(to, table)) !== counts[table])
          throw new Error(`the copy of ${table} has another number of rows`);
      }
      await adjust(to);
      return counts;
    });
  });
}

export async function countRows(knex: Knex, table: TableName): Promise<number> {
  const [row] = await knex(table).count<{ total: number }[]>('* as total');
  return row?.total ?? 0;
}

import { readdirSync, readFileSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { gunzipSync } from 'node:zlib';
import { migrations } from '../../schema/index.js';
import { createLog } from '../../src/foundation/base/log.js';
import { insertRows } from '../../src/foundation/db/bulk.js';
import { poolConfig } from '../../src/foundation/db/database.js';
import { dialectNamed } from '../../src/foundation/db/dialects/index.js';
import { migrate } from '../../src/foundation/db/migrate.js';
import { DATABASE_SERVER, newDatabase, newFolder, withSql } from '../support/database.js';
import { inRepository } from '../support/programs.js';

export const folderOf = (version) => inRepository(`test/releases/${version}`);
export const RELEASES = readdirSync(folderOf('')).filter((name) => /^\d/.test(name));

export const readFrom = (version, name) => readFileSync(`${folderOf(version)}/${name}`, 'utf8');

/** The release's database as it left it. For a server, its rows go into the tables of its own migrations. */
export async function restore(version) {
  const file = `${await newFolder()}/wiki.sqlite`;
  await writeFile(file, gunzipSync(readFileSync(`${folderOf(version)}/wiki.sqlite.gz`)));
  // No setting lets these last for as long as a fixture does.
  await withSql(`sqlite:${file}`, async (knex) => {
    for (const table of ['oauth_requests', 'resumable_uploads'])
      if (await knex.schema.hasTable(table)) await knex(table).update({ expires_at: Date.now() + 600_000 });
  });
  if (!DATABASE_SERVER) return `sqlite:${file}`;

  const database = await newDatabase();
  const { reader, writer } = await dialectNamed(database).connect(
    database,
    poolConfig(2, createLog('silent')),
  );
  await withSql(`sqlite:${file}`, async (old) => {
    const applied = await old('knex_migrations').pluck('name');
    await migrate(writer, new Map([...migrations].filter(([name]) => applied.includes(name))));
    const tables = await old('sqlite_master').where({ type: 'table' }).pluck('name');
    for (const table of tables.filter((name) => !/^(knex|sqlite)_/.test(name))) {
      await writer(table).delete();
      await insertRows(writer, table, await old(table));
    }
  });
  await Promise.all([reader.destroy(), writer.destroy()]);
  return database;
}

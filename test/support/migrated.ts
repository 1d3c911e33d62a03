import createKnex from 'knex';
import { readFile, writeFile } from 'node:fs/promises';
import { createLog } from '../../src/foundation/base/log.js';
import { Database } from '../../src/foundation/db/database.js';
import { TABLES } from '../../src/foundation/db/tables.js';
import { atEnd, createOnServer, DATABASE_SERVER, newDatabase, newFolder, QUICK_TMPDIR } from './database.js';

// Migrating takes longer than most tests do, so each process does it once.

/** The URL of a wiki's database with nothing in it yet. A test that alters the tables needs `newDatabase`. */
export function migratedDatabase() {
  return DATABASE_SERVER ? emptiedOnServer() : copiedFile();
}

async function migrate(url) {
  await (await Database.open(url, 2, createLog('silent'))).close();
  return url;
}

let template;

async function copiedFile() {
  template ??= newDatabase()
    .then(migrate)
    .then((url) => readFile(url.slice('sqlite:'.length)));
  const file = `${await newFolder(QUICK_TMPDIR)}/wiki.sqlite`;
  await writeFile(file, await template, { mode: 0o600 });
  return `sqlite:${file}`;
}

const unused = [];

/** MariaDB cannot copy a database, and PostgreSQL is slower at it than at emptying one. */
async function emptiedOnServer() {
  const url = unused.shift() ?? (await migrate(await createOnServer(DATABASE_SERVER)));
  const isPostgres = url.startsWith('postgres');
  const knex = createKnex({
    client: isPostgres ? 'pg' : 'mysql2',
    connection: isPostgres ? url : { uri: url, multipleStatements: true },
  });
  try {
    template ??= { wiki_state: await knex('wiki_state'), access_rules: await knex('access_rules') };
    const statements = [
      ...Object.keys(TABLES).map((table) => knex(table).delete()),
      ...Object.entries(template).map(([table, rows]) => knex(table).insert(rows)),
    ];
    await knex.raw(`begin; ${statements.join('; ')}; commit`);
  } finally {
    await knex.destroy();
  }
  atEnd(() => unused.push(url));
  return url;
}

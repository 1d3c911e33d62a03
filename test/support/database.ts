import { randomBytes } from 'node:crypto';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import createKnex from 'knex';
import { SqliteClient } from '../../src/foundation/db/dialects/sqlite/client.js';

/** A PostgreSQL or MariaDB server on which tests may create databases. Without one they use SQLite. */
export const DATABASE_SERVER = process.env.WIKIWIRE_TEST_DATABASE ?? '';

const cleanUps = [];

/** Registers work for the end of the test that is running, or else of the whole run. */
export function atEnd(cleanUp) {
  cleanUps.push(cleanUp);
}

/** Gives a function that does the work registered from now on, latest first. */
export function markCleanUps() {
  const start = cleanUps.length;
  return async () => {
    for (const cleanUp of cleanUps.splice(start).reverse()) await cleanUp();
  };
}

export const cleanUpAll = markCleanUps();

export async function newFolder() {
  const folder = await mkdtemp(join(tmpdir(), 'wikiwire-test-'));
  atEnd(() => rm(folder, { recursive: true, force: true }));
  return folder;
}

/** The URL of a new, empty database. */
export async function newDatabase(server = DATABASE_SERVER) {
  if (!server) return `sqlite:${join(await newFolder(), 'wiki.sqlite')}`;
  const name = `wikiwire_test_${randomBytes(6).toString('hex')}`;
  const isPostgres = server.startsWith('postgres');
  // MariaDB gets its worst defaults, to prove that the schema does not rely on them.
  const options = isPostgres ? "encoding 'UTF8' template template0" : 'character set latin1';
  await withSql(server, (knex) => knex.raw(`create database ${name} ${options}`));
  atEnd(() =>
    withSql(server, (knex) => knex.raw(`drop database ${name} ${isPostgres ? 'with (force)' : ''}`)),
  );
  return Object.assign(new URL(server), { pathname: name }).href;
}

/** Runs `work` on a connection of its own, as another program would. */
export async function withSql(url, work) {
  // With the wiki's own driver, since two copies of SQLite in one process drop each other's locks.
  const knex = url.startsWith('sqlite:')
    ? createKnex({ client: SqliteClient, connection: { filename: url.slice(7) }, useNullAsDefault: true })
    : createKnex({
        client: url.startsWith('postgres') ? 'pg' : 'mysql2',
        connection: url,
        log: { warn() {} },
      });
  try {
    return await work(knex);
  } finally {
    await knex.destroy();
  }
}

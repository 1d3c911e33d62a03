import { randomBytes } from 'node:crypto';
import { existsSync, statfsSync } from 'node:fs';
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

const memory = existsSync('/dev/shm') && statfsSync('/dev/shm');
/** In memory where there is room, since waiting for the disk would take half of a test's time. */
export const QUICK_TMPDIR = memory && memory.bavail * memory.bsize > 4e9 ? '/dev/shm' : tmpdir();

export async function newFolder(parent = tmpdir()) {
  const folder = await mkdtemp(join(parent, 'wikiwire-test-'));
  atEnd(() => rm(folder, { recursive: true, force: true }));
  return folder;
}

/** The URL of a new, empty database. */
export async function newDatabase(server = DATABASE_SERVER) {
  if (!server) return `sqlite:${join(await newFolder(), 'wiki.sqlite')}`;
  const url = await createOnServer(server);
  atEnd(() => withSql(server, (knex) => drop(knex, new URL(url).pathname.slice(1))));
  return url;
}

/** Starts the names of this run's databases. Mocha's workers inherit it. */
const PREFIX = (process.env.TEST_DATABASE_PREFIX ??= `wikiwire_test_${randomBytes(4).toString('hex')}_`);

/** It lasts until `dropLeftOnServer`. */
export async function createOnServer(server) {
  const name = PREFIX + randomBytes(4).toString('hex');
  // MariaDB gets its worst defaults, to prove that the schema does not rely on them.
  const options = server.startsWith('postgres')
    ? "encoding 'UTF8' template template0"
    : 'character set latin1';
  await withSql(server, (knex) => knex.raw(`create database ${name} ${options}`));
  return Object.assign(new URL(server), { pathname: name }).href;
}

export async function dropLeftOnServer() {
  if (!DATABASE_SERVER) return;
  await withSql(DATABASE_SERVER, async (knex) => {
    const names = await (isPostgres(knex)
      ? knex('pg_database').pluck('datname')
      : knex('information_schema.schemata').pluck('SCHEMA_NAME'));
    for (const name of names) if (name.startsWith(PREFIX)) await drop(knex, name);
  });
}

const isPostgres = (knex) => knex.client.driverName === 'pg';
const drop = (knex, name) => knex.raw(`drop database ${name} ${isPostgres(knex) ? 'with (force)' : ''}`);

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

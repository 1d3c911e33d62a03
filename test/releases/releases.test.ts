import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { readFile, writeFile } from 'node:fs/promises';
import { gunzipSync } from 'node:zlib';
import { migrations } from '../../schema/index.js';
import { createLog } from '../../src/foundation/base/log.js';
import { poolConfig } from '../../src/foundation/db/database.js';
import { dialectNamed } from '../../src/foundation/db/dialects/index.js';
import { migrate } from '../../src/foundation/db/migrate.js';
import { wikiwire } from '../support/cli.js';
import { DATABASE_SERVER, newDatabase, newFolder, withSql } from '../support/database.js';
import { startWiki } from '../support/wiki.js';
import { ask, folderOf } from './fixture.js';

/** The release's database as it left it. For a server, its rows go into the tables of its own migrations. */
async function restore(folder) {
  const file = `${await newFolder()}/wiki.sqlite`;
  await writeFile(file, gunzipSync(await readFile(`${folder}/wiki.sqlite.gz`)));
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
      await writer(table).insert(await old(table));
    }
  });
  await Promise.all([reader.destroy(), writer.destroy()]);
  return database;
}

/** A later release may add members to a result, and nothing else. */
function withMembersOf(model, value) {
  if (typeof model !== 'object' || typeof value !== 'object' || !model || !value) return value;
  if (Array.isArray(value)) return value.map((item, at) => withMembersOf(model[at], item));
  return Object.fromEntries(
    Object.keys(model).map((name) => [name, withMembersOf(model[name], value[name])]),
  );
}

for (const version of readdirSync(folderOf('')).filter((name) => /^\d/.test(name))) {
  describe(`a wiki stored by ${version}`, () => {
    let site, recorded;
    beforeEach(async () => {
      recorded = JSON.parse(await readFile(`${folderOf(version)}/answers.json`, 'utf8'));
      site = await startWiki({ ...recorded.settings, database: await restore(folderOf(version)) });
    });

    it('gives the answers that it gave then, to every kind of credential', async () => {
      for (const [question, then] of recorded.answers) {
        const now = await ask(site, recorded.callers, question);
        assert.deepEqual([question, withMembersOf(then, now)], [question, then]);
      }
    });

    it('takes new edits, and passes the check after a clean-up', async () => {
      await site.admin.call('core.appendPage', 'doc:new', ' teapot');
      assert.deepEqual(await site.admin.found('kettle teapot'), ['doc:new']);
      await site.wiki.housekeeping.sweep();
      const { status, stdout } = await wikiwire(['check', '--database', site.database]);
      assert.equal(status, 0, stdout);
    });
  });
}

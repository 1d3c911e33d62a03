import assert from 'node:assert/strict';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { insertRows } from '../../../src/foundation/db/bulk.js';
import { HAS_BUILT_IN } from '../../../src/foundation/db/dialects/sqlite/built-in.js';
import { KEPT_STATEMENTS } from '../../../src/foundation/db/dialects/sqlite/connection.js';
import { classifyError } from '../../../src/foundation/db/errors.js';
import { withConnection } from '../../../src/foundation/db/statement.js';
import { basic, Caller } from '../../support/caller.js';
import { serve, wikiwire } from '../../support/cli.js';
import { atEnd, newDatabase, newFolder, withSql } from '../../support/database.js';
import { inRepository } from '../../support/programs.js';
import { range } from '../../support/waiting.js';
import { ADMIN_PASSWORD, useWiki } from '../../support/wiki.js';

const WIKI_IN_THREAD = `
const { parentPort, workerData: { library, database } } = require('node:worker_threads');
import(library).then(async ({ startServer }) => {
  const server = await startServer({ database, port: 0, logLevel: 'silent' });
  parentPort.once('message', () => server.close()).postMessage(server.url);
});`;

const useSqliteWiki = () => useWiki(async () => ({ database: await newDatabase('') }));
const fileOf = (database) => database.slice('sqlite:'.length);

describe('a wiki in a worker thread, beside another on the same SQLite file', () => {
  const site = useSqliteWiki();

  /** Only Linux lists them. */
  function locksOn(path) {
    const own = new RegExp(`POSIX .* ${process.pid} \\w+:\\w+:${statSync(path).ino} (.*)`, 'g');
    return Array.from(readFileSync('/proc/locks', 'utf8').matchAll(own), ([, bytes]) => bytes);
  }

  it("sees the other's saves, ends when closed, and leaves the other its locks", async () => {
    const workerData = { library: inRepository('dist/src/index.js'), database: site.database };
    const thread = new Worker(WIKI_IN_THREAD, { eval: true, execArgv: [], workerData });
    atEnd(() => thread.terminate());
    const [url] = await once(thread, 'message');
    const callers = [site.admin, new Caller(url, basic('admin', ADMIN_PASSWORD))];
    for (const turn of range(10)) {
      await callers[turn % 2].call('wiki.putPage', 'start', `turn ${turn}`);
      for (const caller of callers) assert.equal(await caller.call('wiki.getPage', 'start'), `turn ${turn}`);
    }
    thread.postMessage('close');
    assert.deepEqual(await once(thread, 'exit'), [0]);

    // Without this lock, the next process to come empties the index under those who have it mapped.
    if (existsSync('/proc/locks')) assert.ok(locksOn(`${fileOf(site.database)}-shm`).includes('128 128'));
    const other = await serve(['--database', site.database]);
    await new Caller(other.url, basic('admin', ADMIN_PASSWORD)).call('wiki.putPage', 'start', 'last');
    await other.stop();
    assert.equal(await site.admin.call('wiki.getPage', 'start'), 'last');
  });
});

describe('SQLite, through either driver,', () => {
  const site = useSqliteWiki();
  const select = async (sql, values = []) => (await site.wiki.database.reader.raw(sql, values))[0];

  it('is durable on every connection', async () => {
    for (const knex of [site.wiki.database.writer, site.wiki.database.reader]) {
      assert.deepEqual(await knex.raw('select * from pragma_journal_mode, pragma_synchronous'), [
        { journal_mode: 'wal', synchronous: 2 },
      ]);
    }
  });

  it('binds each value with its own type, and gives it back', async () => {
    const large = Buffer.alloc(100_000, 'large');
    for (const [given, type, value = given] of [
      [7, 'integer'],
      [1.5, 'real'],
      [true, 'integer', 1],
      [null, 'null'],
      ['', 'text'],
      ['\ufeffcôte 😀', 'text'],
      [Buffer.from('small'), 'blob'],
      [large.subarray(3, 50_000), 'blob'],
      [large, 'blob'],
      [Buffer.alloc(0), 'blob'],
    ]) {
      assert.deepEqual(await select('select typeof(:given) as type, :given as value', { given }), {
        type,
        value,
      });
    }
    assert.deepEqual(large, Buffer.alloc(100_000, 'large'));
    assert.deepEqual(await select('select ? as time, 1 << 62 as huge', [1.8e12]), {
      time: 1.8e12,
      huge: 2 ** 62,
    });
  });

  it("counts changed rows, and follows another program's change to a table", async () => {
    const { reader, writer } = site.wiki.database;
    await writer.raw('create table notes (text, owner references nowhere)');
    assert.deepEqual(await writer('notes').insert([{ text: 'a', owner: 1 }, { text: 'b' }]), [2]);
    assert.equal(await writer('notes').update({ owner: writer.raw('"quoted"') }), 2);
    assert.equal(await writer('notes').where({ text: 'b' }).delete(), 1);
    assert.deepEqual(await reader('notes'), [{ text: 'a', owner: 'quoted' }]);
    await withSql(site.database, (knex) => knex.raw('alter table notes add added default 1'));
    assert.deepEqual(await reader('notes'), [{ text: 'a', owner: 'quoted', added: 1 }]);
  });

  it('gives errors the codes by which they are classified', async () => {
    const { writer } = site.wiki.database;
    const failure = (query) => query.then(assert.fail, (error) => [error.code, classifyError(error)]);
    const insert = (name, value) => writer('stored_settings').insert({ name, value });
    await insert('twice', '');
    assert.deepEqual(await failure(insert('twice', '')), ['SQLITE_CONSTRAINT', 'duplicate']);
    assert.deepEqual(await failure(insert('empty', null)), ['SQLITE_CONSTRAINT', undefined]);
    assert.deepEqual(await failure(writer('nowhere')), ['SQLITE_ERROR', undefined]);
    await writer.raw('pragma max_page_count = 1');
    assert.deepEqual(await failure(insert('large', 'x'.repeat(2 ** 20))), ['SQLITE_FULL', 'outage']);
    await writer.raw('pragma query_only = on');
    assert.deepEqual(await failure(insert('late', '')), ['SQLITE_READONLY', 'outage']);
  });

  it('still commits after a statement has found the database busy', async () => {
    await withSql(site.database, async (knex) => {
      await knex.raw('pragma busy_timeout = 0');
      await withSql(site.database, async (other) => {
        await other.raw('begin immediate');
        const claim = insertRows(knex, 'uploads', [{ upload_id: 'refused', touched_at: 0 }]);
        await assert.rejects(claim, { code: 'SQLITE_BUSY' });
      });
      // The wiki may be writing in the background.
      await knex.raw('pragma busy_timeout = 10000');
      await knex.transaction((next) => next('stored_settings').insert({ name: 'after', value: 'stored' }));
    });
    assert.deepEqual(await select("select value from stored_settings where name = 'after'"), {
      value: 'stored',
    });
  });

  it('answers reads while a save waits for the lock', async () => {
    await site.pages({ start: 'before' });
    let save;
    await withSql(site.database, async (other) => {
      await other.raw('begin immediate');
      const hasBegun = once(site.wiki.database.writer, 'query');
      save = site.admin.call('wiki.putPage', 'start', 'after');
      await hasBegun;
      for (let read = 0; read < 5; read++)
        assert.equal(await site.admin.call('wiki.getPage', 'start'), 'before');
    });
    assert.equal(await save, true);
  });

  it('lets the event loop turn during a long read', async () => {
    let [turns, counted] = [0, undefined];
    const counting = select(
      'with recursive n (i) as (select 1 union all select i + 1 from n where i < 1e6) select count(*) as rows from n',
    ).then(
      (row) => (counted = row.rows),
      (error) => (counted = error),
    );
    for (; counted === undefined; turns++) await setImmediate();
    assert.equal(await counting, 1e6);
    assert.ok(turns > 10, `${turns} turns`);
  });

  it('prepares again what it has forgotten', async () => {
    const numbers = [...range(KEPT_STATEMENTS + 50), ...range(50)];
    await site.wiki.database.snapshot(async (knex) => {
      const rows = await Promise.all(numbers.map((n) => knex.first(knex.raw(`${n} as n`))));
      assert.deepEqual(
        rows.map((row) => row.n),
        numbers,
      );
    });
  });

  it('leaves one file, with everything in it, once it is closed', async () => {
    await site.pages({ start: 'kept' });
    assert.equal(await site.admin.call('wiki.getPage', 'start'), 'kept');
    await site.stop();
    assert.deepEqual(readdirSync(dirname(fileOf(site.database))), ['wiki.sqlite']);
  });

  if (HAS_BUILT_IN) {
    it('replaces a thread that has died, and stores nothing of its transaction', async () => {
      const dying = site.wiki.database.write(async ({ knex }) => {
        await knex('stored_settings').insert({ name: 'lost', value: '' });
        await withConnection(knex, (connection) => connection.thread.terminate());
      });
      await assert.rejects(dying, (error) => classifyError(error) === 'outage');
      assert.equal(await site.admin.call('wiki.putPage', 'start', 'after'), true);
      assert.deepEqual(await site.wiki.database.reader('stored_settings').where({ name: 'lost' }), []);
    });
  }
});

describe('a process on SQLite', () => {
  it('prints no warning of its own, and still prints those of a plugin', async () => {
    const plugin = `${await newFolder()}/warner.mjs`;
    const setup =
      "({ on }) => on('COMMON_WIKIPAGE_SAVE', 'AFTER', () => process.emitWarning('mine', 'ExperimentalWarning'))";
    await writeFile(plugin, `export default { name: 'warner', setup: ${setup} };`);
    const server = await serve(['--database', await newDatabase('')], {
      env: { WIKIWIRE_ADMIN_PASSWORD: 'password', WIKIWIRE_PLUGINS: plugin },
    });
    await new Caller(server.url, basic('admin', 'password')).call('wiki.putPage', 'start', 'text');
    const { status, stderr } = await server.stop();
    assert.deepEqual([status, stderr.match(/\w*Warning: .*/g)], [0, ['ExperimentalWarning: mine']]);
  });

  it('ends with the reason when its file is no database', async () => {
    const database = await newDatabase('');
    await writeFile(fileOf(database), 'This is no database. '.repeat(50));
    const { status, stderr } = await wikiwire(['serve', '--port', '0', '--database', database]);
    assert.equal(status, 1);
    assert.match(stderr, /Cannot use the database .* SQLITE_NOTADB: file is not a database/);
  });
});

describe("SQLite's writer", () => {
  const site = useSqliteWiki();

  it("waits for the disk at each commit, and on macOS for the drive's own cache", async () => {
    const pragmas = ['synchronous', 'fullfsync'].map((name) =>
      site.wiki.database.writer.raw(`pragma ${name}`),
    );
    assert.deepEqual((await Promise.all(pragmas)).flat(), [{ synchronous: 2 }, { fullfsync: 1 }]);
  });
});

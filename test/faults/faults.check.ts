import assert from 'node:assert/strict';
import { rm, writeFile } from 'node:fs/promises';
import { Caller } from '../support/caller.js';
import { wikiwire } from '../support/cli.js';
import { newDatabase, newFolder, withSql } from '../support/database.js';
import { signedHeader } from '../support/oauth.js';
import { run } from '../support/programs.js';
import { eventually, range } from '../support/waiting.js';
import { Appenders, startProcess, workersOf } from './appenders.js';
import { ALL_DATABASES } from './own-databases.js';

for (const [name, startDatabase] of Object.entries(ALL_DATABASES)) {
  describe(`two processes on ${name}`, function () {
    this.timeout(180_000);
    let database, servers;
    const start = () => startProcess(database.url, '--public-url', 'https://wiki.example');
    const inTurn = (n) => servers[n % 2].admin;
    beforeEach(async () => {
      database = await startDatabase();
      servers = await Promise.all([start(), start()]);
    });
    afterEach(async () => {
      await Promise.all(servers.map((server) => server.stop()));
      await database.stop();
    });

    it('both append to one page, and every call lands', async () => {
      const appenders = new Appenders('shared', inTurn);
      await appenders.more(80);
      await appenders.verify(inTurn(0), database.url);
      assert.equal(appenders.acknowledged.length, appenders.tries);
    });

    it('share sessions, locks and nonces', async () => {
      const login = await new Caller(servers[0].url).json(['admin', 'password'], '/jsonrpc/core.login');
      assert.equal(
        (
          await new Caller(servers[1].url, { Cookie: login.headers['set-cookie'][0].split(';')[0] }).call(
            'core.whoAmI',
          )
        ).login,
        'admin',
      );

      await inTurn(0).call('plugin.acl.addAcl', 'locked', '@ALL', 4);
      await inTurn(0).call('core.lockPages', ['locked']);
      await assert.rejects(new Caller(servers[1].url).call('wiki.putPage', 'locked', 'x'), { code: 133 });

      const keys = JSON.parse(
        (await wikiwire(['oauth', 'issue', 'admin', '--json', '--database', database.url])).stdout,
      );
      const headers = signedHeader(keys, { url: 'https://wiki.example/jsonrpc' });
      const replays = await Promise.allSettled(
        range(8).map((n) => new Caller(servers[n % 2].url, headers).call('core.appendPage', 'signed', 'x')),
      );
      assert.equal(replays.filter(({ reason }) => /nonce_used/.test(reason?.message)).length, 7);
      assert.equal(await inTurn(1).call('wiki.getPage', 'signed'), 'x');
    });

    it('lose no acknowledged write to kill -9', async () => {
      const appenders = new Appenders('killed', inTurn);
      for (const victim of [0, 1, 0]) {
        await appenders.more(15);
        await servers[victim].stop('SIGKILL');
        servers[victim] = await start();
      }
      await appenders.more(15);
      await appenders.verify(inTurn(0), database.url);
      assert.deepEqual(appenders.refusals, []);
    });

    if (name === 'SQLite') return;

    it('give 503 while the database restarts under load, and recover by themselves', async () => {
      const appenders = new Appenders('outage', inTurn);
      for (const end of [database.crash, database.stop]) {
        await appenders.more(15);
        await end();
        const refusedBefore = appenders.refusals.length;
        await eventually(() => appenders.refusals.length > refusedBefore + 10);
        assert.equal((await inTurn(0).fetch('/healthz')).status, 503);
        await database.start();
      }
      await appenders.more(15);
      await appenders.verify(inTurn(1), database.url);
      appenders.assertRefusedOnlyWith503();
    });

    it('retry a save that another program has deadlocked', async () => {
      await inTurn(0).call('wiki.putPage', 'contested', 'before');
      const waiting =
        name === 'MariaDB'
          ? "information_schema.innodb_trx where trx_state = 'LOCK WAIT'"
          : 'pg_locks where not granted';
      let save;
      await withSql(database.url, (knex) =>
        knex.transaction(async (other) => {
          // MariaDB ends the transaction that has done less, and PostgreSQL the one that has waited longer.
          await other('stored_settings').insert(range(200).map((n) => ({ name: `ballast${n}`, value: '0' })));
          await other('stored_settings').delete();
          await other('pages').where({ id: 'contested' }).increment('size', 0).increment('revision', 0);
          save = inTurn(0).call('wiki.putPage', 'contested', 'after');
          await eventually(
            async () => (
              await new Promise((resolve) => setTimeout(resolve, 150)),
              knex.first(knex.raw('1 as one')).from(knex.raw(waiting))
            ),
          );
          await other('wiki_state').forUpdate();
        }),
      );
      assert.deepEqual([await save, await inTurn(1).call('wiki.getPage', 'contested')], [true, 'after']);
    });
  });
}

describe('SQLite on a full disk', function () {
  this.timeout(120_000);

  it('gives 503 for writes, still answers reads, and recovers once there is room', async () => {
    const disk = await newFolder();
    await run('mount', ['-t', 'tmpfs', '-o', 'size=16m', 'tmpfs', disk]);
    const database = `sqlite:${disk}/wiki.sqlite`;
    try {
      const server = await startProcess(database);
      const appenders = new Appenders('filling', () => server.admin);
      await appenders.more(5);
      await assert.rejects(writeFile(`${disk}/ballast`, Buffer.alloc(2 ** 24)), { code: 'ENOSPC' });
      await eventually(() => appenders.refusals.length > 10);
      assert.match(await server.admin.call('wiki.getPage', 'filling'), /^line/);
      await rm(`${disk}/ballast`);
      await appenders.more(15);
      await appenders.verify(server.admin, database);
      appenders.assertRefusedOnlyWith503();
      await server.stop();
    } finally {
      await run('umount', ['--lazy', disk]);
    }
  });
});

describe('--workers', function () {
  this.timeout(120_000);

  it("replaces a worker that is killed, adds up all workers' metrics, and ends them all", async () => {
    const database = await newDatabase('');
    const server = await startProcess(database, '--workers', '2');
    for (let call = 0; call < 10; call++) await server.admin.call('core.getWikiTime');
    assert.match(
      await (await server.admin.fetch('/metrics')).text(),
      /wikiwire_calls_total\{method="core.getWikiTime"\} 10\n/,
    );

    const appenders = new Appenders('clustered', () => server.admin);
    await appenders.more(15);
    const [victim] = await workersOf(server);
    process.kill(victim, 'SIGKILL');
    await eventually(async () => (await workersOf(server)).filter((pid) => pid !== victim).length === 2);
    await appenders.more(30);
    await appenders.verify(server.admin, database);
    const { status, stdout } = await server.stop();
    assert.deepEqual([status, stdout.match(/is serving/g).length], [0, 1]);
  });

  it('leaves no new connection waiting for a worker that dies', async () => {
    const server = await startProcess(await newDatabase(''), '--workers', '2');
    const [victim] = await workersOf(server);
    // Frozen first, so that it dies after the connections came and before it could take one.
    process.kill(victim, 'SIGSTOP');
    let answered = 0;
    const calls = range(6).map(() => server.admin.call('core.getWikiTime').then(() => answered++));
    await Promise.race(calls).finally(() => process.kill(victim, 'SIGKILL'));
    await eventually(() => answered === calls.length);
    await server.stop();
  });
});

import assert from 'node:assert/strict';
import { readFile } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { atEnd, newDatabase, withSql } from '../support/database.js';
import { signedHeader } from '../support/oauth.js';
import { eventually, range } from '../support/waiting.js';
import { startWiki } from '../support/wiki.js';
import {
  assertAll503Within30Seconds,
  assertRecovers,
  health,
  manyReads,
  manySaves,
  QUICK,
  statusOf,
  withWriteLockHeld,
} from './callers.js';
import { useOwnServer } from './own-databases.js';
import { startPgBouncer } from './pgbouncer.js';
import { startRelay } from './relay.js';

async function wikiOn(database, settings = QUICK) {
  const site = await startWiki({ database, ...settings });
  await site.pages({ start: 'text' });
  // Fills the pool, so that there are idle connections to go bad.
  await Promise.all(range(8).map(() => site.wiki.database.reader('pages').pluck('id')));
  return site;
}

/** Stops processes of the test's own server. Gives a function that lets them go on. */
function freeze(pids) {
  const signalAll = (signal) => pids.splice(0).forEach((pid) => process.kill(pid, signal));
  for (const pid of pids) process.kill(pid, 'SIGSTOP');
  atEnd(() => signalAll('SIGCONT'));
  return () => signalAll('SIGCONT');
}

describe('deadlines', function () {
  this.timeout(90_000);
  const servers = { PostgreSQL: useOwnServer('PostgreSQL'), MariaDB: useOwnServer('MariaDB') };

  const backendsOf = (database) =>
    withSql(database, (knex) =>
      knex('pg_stat_activity')
        .where({ backend_type: 'client backend' })
        .whereRaw('datname = current_database() and pid <> pg_backend_pid()')
        .pluck('pid'),
    );

  // Each gives the URL for the wiki, from the URL of a database.
  for (const [name, server, reach] of [
    ['PostgreSQL', servers.PostgreSQL, (url) => url],
    ['PgBouncer', servers.PostgreSQL, startPgBouncer],
    ['MariaDB', servers.MariaDB, (url) => url],
  ]) {
    describe(`on ${name}`, () => {
      let database, url;
      beforeEach(async () => (url = await reach((database = await newDatabase(server.url)))));

      it('give 503 while the whole server is stopped', async () => {
        const site = await wikiOn(url);
        const pid = await server.pid();
        const thaw = freeze([pid]);
        // A fork that is under way still ends, and its backend would be missing from the list and go on answering.
        await eventually(async () => /^State:\s+T/m.test(await readFile(`/proc/${pid}/status`, 'utf8')));
        const children = await readFile(`/proc/${pid}/task/${pid}/children`, 'utf8');
        const thawChildren = freeze(children.split(' ').filter(Boolean).map(Number));
        await assertAll503Within30Seconds([...manyReads(site), ...manySaves(site), health(site)]);
        await assertAll503Within30Seconds([sleep(1100).then(() => Promise.race(manyReads(site)))]);
        thawChildren();
        thaw();
        await assertRecovers(site);
      });

      it('give 503 when connections fall into a black hole, and drop them all', async () => {
        const relay = await startRelay(url);
        const site = await wikiOn(relay.url);
        relay.blackHole();
        const lost = relay.open();
        await assertAll503Within30Seconds([...manyReads(site), ...manySaves(site), health(site)]);
        relay.repair();
        await assertRecovers(site);
        await eventually(() => lost.length > 1 && !relay.open().some((link) => lost.includes(link)));
      });

      it('refuse saves while the write lock is held, and go on reading', async () => {
        const site = await wikiOn(url);
        await withWriteLockHeld(database, async () => {
          assert.equal(await health(site), 503);
          await assertAll503Within30Seconds(manySaves(site));
          assert.equal(await site.admin.call('core.getPage', 'start'), 'text');
          assert.equal(await health(site), 503);
        });
        await assertRecovers(site);
        assert.deepEqual(await withSql(database, (knex) => knex('pages').orderBy('id').pluck('id')), [
          'recovered',
          'start',
        ]);
        assert.equal(await site.admin.call('core.getPage', 'start'), 'text');
      });

      it('have the server free the lock of a process that has vanished', async () => {
        const relay = await startRelay(url);
        const [vanishing, other] = [await wikiOn(relay.url), await wikiOn(url)];
        const unfinished = vanishing.wiki.database.write(async ({ knex }) => {
          await knex('stored_settings').insert({ name: 'unfinished', value: '1' });
          relay.blackHole();
        });
        await assert.rejects(unfinished, /has not answered/);
        await assertRecovers(other);
        assert.deepEqual(await other.wiki.database.reader('stored_settings'), []);
        relay.close();
      });

      it('spare long work, in its statements and between them', async () => {
        const { database: own } = (await wikiOn(url)).wiki;
        const pause = name === 'MariaDB' ? 'select sleep(?)' : 'select pg_sleep(?)';
        const slowly = async (knex) => {
          await knex('pages').first();
          await knex.raw(pause, [2.3]);
          await sleep(2300);
          return knex('pages').pluck('id');
        };
        const inManySteps = async ({ knex }) => {
          for (let step = 0; step < 8; step++) await knex.raw(pause, [0.4]);
          return knex('pages').pluck('id');
        };
        assert.deepEqual(
          await Promise.all([own.snapshot(slowly), own.unhurried(slowly), own.write(inManySteps)]),
          [['start'], ['start'], ['start']],
        );
      });
    });
  }

  it("recover on new connections while PostgreSQL's old backends stay stopped", async () => {
    const database = await newDatabase(servers.PostgreSQL.url);
    const site = await wikiOn(database);
    freeze(await backendsOf(database));
    await assertAll503Within30Seconds([...manyReads(site), ...manySaves(site), health(site)]);
    await assertRecovers(site);
  });

  it("give 503 while the sql backend's database is in a black hole", async () => {
    await Promise.all(
      Object.values(servers).map(async (server) => {
        const relay = await startRelay(server.url);
        const sqlAuth = {
          dsn: relay.url,
          'select-user': `select 'ann' as "user", 'Ann' as name, '' as mail, 'pw' as clear`,
          'select-user-groups': `select 'user' as "group"`,
        };
        const site = await startWiki({
          database: await newDatabase(''),
          signInBackend: 'sql',
          sqlAuth,
          ...QUICK,
        });
        assert.equal(await statusOf(site.as('ann', 'pw'), 'core.whoAmI'), 200);
        relay.blackHole();
        await assertAll503Within30Seconds(
          range(30).map((n) => statusOf(site.as('ann', `pw${n}`), 'core.whoAmI')),
        );
        relay.repair();
        await eventually(async () => (await statusOf(site.as('ann', 'other'), 'core.whoAmI')) === 401);
      }),
    );
  });

  it('hold by default, on all three databases and for signed calls too', async () => {
    const lockHeld = async (server, callers) => {
      const database = await newDatabase(server);
      const site = await wikiOn(database, {});
      const keys = await site.oauth();
      await withWriteLockHeld(database, () => assertAll503Within30Seconds(callers(site, keys)));
      await assertRecovers(site);
    };
    const saves = (site) => [...manySaves(site), health(site)];
    // On SQLite a signed read needs the write lock too, to claim its nonce.
    const signedReads = (site, keys) =>
      range(20).map(async (n) => {
        await sleep(n * 50);
        return statusOf(
          site.with(signedHeader(keys, { url: `${site.url}/jsonrpc/core.whoAmI` })),
          'core.whoAmI',
        );
      });
    const blackHole = async ({ url }) => {
      const relay = await startRelay(await newDatabase(url));
      const site = await wikiOn(relay.url, {});
      relay.blackHole();
      await assertAll503Within30Seconds([...manyReads(site), ...saves(site)]);
      relay.repair();
      await assertRecovers(site);
    };
    await Promise.all([
      ...['', servers.PostgreSQL.url, servers.MariaDB.url].map((server) => lockHeld(server, saves)),
      lockHeld('', signedReads),
      ...Object.values(servers).map(blackHole),
    ]);
  });
});

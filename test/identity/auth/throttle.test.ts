import assert from 'node:assert/strict';
import { request } from 'node:http';
import { withOutsideUsers } from '../../support/backend.js';
import { basic, xmlCall } from '../../support/caller.js';
import { range } from '../../support/waiting.js';
import { startWiki, useWiki } from '../../support/wiki.js';

describe('wrong passwords', () => {
  const site = useWiki({ signInAttempts: 3 });
  const statusFrom = (url, localAddress, login, password) =>
    new Promise((resolve, reject) => {
      const headers = {
        ...basic(login, password),
        'Content-Type': 'application/json',
        'X-Forwarded-For': password,
      };
      request(`${url}/jsonrpc/core.whoAmI`, { method: 'POST', localAddress, headers }, (reply) =>
        resolve(reply.resume().statusCode),
      )
        .on('error', reject)
        .end();
    });

  it('slow down one address on every server, alike for an unknown user, and lock nobody else out', async () => {
    await site.user('target');
    const other = await startWiki({ database: site.database, signInAttempts: 3 });
    for (const login of ['target', 'nobody']) {
      const statuses = await Promise.all(
        range(3).map((n) => statusFrom(site.url, '127.0.0.2', login, `10.0.0.${n}`)),
      );
      assert.deepEqual(statuses, [401, 401, 401]);
      // A long wait, so that the test does not depend on its own speed.
      await site.wiki.database.writer('sign_in_failures').increment('failures', 10);
      assert.equal(await statusFrom(other.url, '127.0.0.2', login, 'target-secret'), 429);
    }
    assert.equal(await statusFrom(site.url, '127.0.0.1', 'target', 'target-secret'), 200);
    await other.stop();
  });

  it('cannot outrun the count by coming all at once', async () => {
    await site.user('target');
    const statuses = await Promise.all(
      range(12).map((n) => statusFrom(site.url, '127.0.0.3', 'target', `guess${n}`)),
    );
    assert.ok(statuses.filter((status) => status === 429).length >= 6, String(statuses));
  });
});

describe('the wait after wrong passwords', () => {
  const SETTINGS = { signInAttempts: 2, trustedProxies: 'loopback' };
  const site = useWiki(SETTINGS);
  beforeEach(() => site.user('target'));
  const failures = () => site.wiki.database.writer('sign_in_failures');
  const attempt = (password, login = 'target', server = site) =>
    server
      .as(login, password)
      .call('core.whoAmI')
      .then(
        () => 'accepted',
        ({ status, data }) => (status === 429 ? data.retryAfter : 'wrong'),
      );
  /** Dated an hour ahead, so that a wait cannot run out during the test. */
  const setFailures = (count) => failures().update({ failures: count, failed_at: Date.now() + 3_600_000 });

  it('starts at signInAttempts, and doubles up to five minutes', async () => {
    await attempt('guess');
    await setFailures(1);
    assert.equal(await attempt('guess'), 'wrong');
    assert.deepEqual(await failures().pluck('failures'), [2]);
    for (const [count, seconds] of [
      [2, 1],
      [3, 2],
      [8, 64],
      [20, 300],
    ]) {
      const other = await startWiki({ ...SETTINGS, database: site.database });
      const setAt = Date.now();
      await setFailures(count);
      const wait = (await attempt('guess', 'target', other)) - 3600;
      assert.ok(wait <= seconds && wait >= seconds - (Date.now() - setAt) / 1000, `${wait} s after ${count}`);
    }
  });

  it('holds for the right password too, even one that was accepted before', async () => {
    assert.equal(await attempt('target-secret'), 'accepted');
    await attempt('guess');
    await failures().update({ failures: 9, failed_at: Date.now() - 301_000 });
    assert.equal(await attempt('guess'), 'wrong');
    // The tenth failure brings 256 seconds.
    for (const password of ['target-secret', 'guess']) assert.ok((await attempt(password)) > 128, password);
  });

  it('makes login answer false unchecked, with Retry-After, so that its client goes on to public pages', async () => {
    await attempt('guess');
    await setFailures(8);
    for (const password of ['target-secret', 'guess']) {
      const call = xmlCall('dokuwiki.login', 'target', password);
      const { status, headers, text } = await site.anonymous.post('/lib/exe/xmlrpc.php', 'text/xml', call);
      assert.deepEqual([status, headers['set-cookie']], [200, undefined]);
      assert.match(text, /<boolean>0</);
      assert.ok(Number(headers['retry-after']) > 3600, headers['retry-after']);
    }
    assert.deepEqual(await failures().pluck('failures'), [8]);
  });

  it('holds for every spelling of the login and a whole IPv6 /64, and for no other account or network', async () => {
    const outside = await withOutsideUsers({}, SETTINGS);
    const status = (login, address) =>
      outside.with({ ...basic(login, 'guess'), 'X-Forwarded-For': address }).who();
    await status('rene', '2001:db8:1:11::1');
    await outside.wiki.database.writer('sign_in_failures').update({ failures: 20 });
    assert.deepEqual(
      [
        await status(' RENÉ ', '2001:db8:1:11::2'),
        await status('rene', '2001:db8:b:7::1'),
        await status('renee', '2001:db8:1:11::1'),
      ],
      [429, 401, 401],
    );
  });

  it('runs out, and the right password then clears only its own count', async () => {
    for (const login of ['target', 'admin']) await attempt('guess', login);
    await failures().update({ failures: 20, failed_at: Date.now() - 301_000 });
    await site.wiki.housekeeping.sweep();
    assert.equal(await attempt('target-secret'), 'accepted');
    assert.deepEqual(await failures().pluck('failures'), [20]);
    await failures().update({ failed_at: Date.now() - 3_601_000 });
    await site.wiki.housekeeping.sweep();
    assert.deepEqual(await failures(), []);
  });
});

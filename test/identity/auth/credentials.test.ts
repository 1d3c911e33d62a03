import assert from 'node:assert/strict';
import { request } from 'node:http';
import { basic } from '../../support/caller.js';
import { eventually, range } from '../../support/waiting.js';
import { startWiki, useWiki } from '../../support/wiki.js';

const who = async (caller) => (await caller.call('core.whoAmI')).login;

describe('sessions', () => {
  const site = useWiki();
  beforeEach(() => site.user('member'));
  const login = (caller = site.anonymous) =>
    caller.json(['member', 'member-secret'], '/jsonrpc/dokuwiki.login');
  const cookiesOf = (reply) => reply.headers['set-cookie'].map((cookie) => cookie.split(';')[0]);
  const session = async () => site.with({ Cookie: cookiesOf(await login()).join('; ') });

  it('sets the two cookies that clients expect, first among the headers', async () => {
    const reply = await login();
    assert.equal(reply.body.result, true);
    assert.match(cookiesOf(reply).join(' '), /^DokuWiki=\w+ DW\w+=\w+$/);
    assert.equal(reply.res.rawHeaders[0].toLowerCase(), 'set-cookie');
    assert.equal(
      await who(site.with({ Cookie: `DokuWiki=old; ${cookiesOf(reply).join('; ')}; ` })),
      'member',
    );
  });

  it('answers false to a wrong password, with no cookie', async () => {
    const reply = await site.anonymous.json(['member', 'wrong'], '/jsonrpc/core.login');
    assert.deepEqual([reply.body.result, reply.headers['set-cookie']], [false, undefined]);
  });

  it('refuses an ended session, but lets it log in again', async () => {
    const caller = await session();
    await caller.call('core.logoff');
    await assert.rejects(caller.call('core.listPages'), { status: 401, message: /log in again/ });
    assert.equal((await login(caller)).body.result, true);
  });

  it('takes a password in the query, and never logs it', async () => {
    const ask = (password) => site.anonymous.json([], `/jsonrpc/core.whoAmI?u=member&p=${password}`);
    assert.equal((await ask('member-secret')).body.result.login, 'member');
    assert.equal((await ask('not-this-one')).status, 401);
    assert.doesNotMatch(site.logs.join(''), /member-secret|not-this-one/);
  });

  it('ends sessions and forgets the old password when it changes', async () => {
    const caller = await session();
    await assert.rejects(caller.call('auth.changePassword', 'wrong', 'new'), { status: 403 });
    await caller.call('auth.changePassword', 'member-secret', 'new');
    for (const old of [caller, site.as('member', 'member-secret')])
      await assert.rejects(who(old), { status: 401 });
    assert.equal(await who(site.as('member', 'new')), 'member');
  });
});

describe('Bearer tokens', () => {
  const site = useWiki();

  it('work in either header, and are stored only as a digest', async () => {
    const { token } = await site.bearer();
    assert.equal(await who(site.with({ 'X-DokuWiki-Token': token })), 'admin');
    assert.ok(!JSON.stringify(await site.wiki.database.reader('tokens')).includes(token));
  });

  it('keep to their scopes, and lack `admin` unless asked', async () => {
    await assert.rejects((await site.bearer()).call('plugin.acl.listAcls'), {
      status: 403,
      message: /"admin" scope/,
    });
    await assert.rejects(
      (await site.bearer(site.admin, { scopes: ['read'] })).call('wiki.putPage', 'a', 'b'),
      { status: 403 },
    );
    const widened = await site.bearer(await site.user('plain'), { scopes: ['admin'] });
    await assert.rejects(widened.call('plugin.acl.listAcls'), { status: 403 });
  });

  it('make nothing stronger or longer-lived than themselves', async () => {
    const parent = await site.bearer(site.admin, { scopes: ['write', 'admin'], expiresIn: 100 });
    await assert.rejects(site.bearer(parent, { scopes: ['read'] }), { status: 403 });
    await assert.rejects(parent.call('auth.updateUser', 'admin', { password: 'for ever' }), { status: 403 });
    const child = await site.bearer(parent, { expiresIn: 9999 });
    const listed = Object.fromEntries(
      (await site.admin.call('auth.listTokens')).map((token) => [token.id, token]),
    );
    assert.deepEqual(
      [listed[child.id].expires, listed[child.id].scopes],
      [listed[parent.id].expires, ['write']],
    );
    await site.admin.call('auth.revokeToken', parent.id);
    await assert.rejects(who(child), { status: 401 });
  });

  it('expire, and are then swept away', async () => {
    const caller = await site.bearer(site.admin, { expiresIn: 1 });
    await eventually(() =>
      who(caller).then(
        () => false,
        ({ status }) => status === 401,
      ),
    );
    await eventually(
      async () => (
        await site.wiki.housekeeping.sweep(),
        !(await site.wiki.database.reader('tokens').where({ token_id: caller.id }).first())
      ),
    );
  });

  it('cannot be listed or revoked by another user', async () => {
    const [{ id }, stranger] = [await site.bearer(), await site.user('stranger')];
    await assert.rejects(stranger.call('auth.revokeToken', id), { code: -32005 });
    await assert.rejects(stranger.call('auth.listTokens', { user: 'admin' }), { status: 403 });
  });

  it('follow a rename with the rules, and do not pass to a namesake', async () => {
    const caller = await site.bearer(await site.user('before'));
    await site.rules('closed before 0');
    await site.admin.call('auth.updateUser', 'before', { login: 'after' });
    assert.deepEqual([await who(caller), await caller.call('core.aclCheck', 'closed')], ['after', 0]);
    await site.admin.call('dokuwiki.deleteUsers', ['after']);
    await site.user('after');
    await assert.rejects(who(caller), { status: 401 });
  });
});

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

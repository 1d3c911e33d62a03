import assert from 'node:assert/strict';
import { signedHeader } from '../../support/oauth.js';
import { assertSinceThen, range } from '../../support/waiting.js';
import { useWiki } from '../../support/wiki.js';

describe('sessions', () => {
  const site = useWiki();
  beforeEach(() => site.user('member'));
  const login = (caller = site.anonymous) =>
    caller.json(['member', 'member-secret'], '/jsonrpc/dokuwiki.login');
  const cookiesOf = (reply) => reply.headers['set-cookie'].map((cookie) => cookie.split(';')[0]);

  it('sets the two cookies that clients expect, first among the headers', async () => {
    const reply = await login();
    assert.equal(reply.body.result, true);
    assert.match(cookiesOf(reply).join(' '), /^DokuWiki=\w+ DW\w+=\w+$/);
    assert.equal(reply.res.rawHeaders[0].toLowerCase(), 'set-cookie');
    assert.equal(
      await site.with({ Cookie: `DokuWiki=old; ${cookiesOf(reply).join('; ')}; ` }).who(),
      'member',
    );
  });

  it('answers false to a wrong password, with no cookie', async () => {
    const reply = await site.anonymous.json(['member', 'wrong'], '/jsonrpc/core.login');
    assert.deepEqual([reply.body.result, reply.headers['set-cookie']], [false, undefined]);
  });

  it('refuses an ended session, but lets it log in again', async () => {
    const caller = await site.session('member');
    await caller.call('core.logoff');
    await assert.rejects(caller.call('core.listPages'), { status: 401, message: /log in again/ });
    assert.equal((await login(caller)).body.result, true);
  });

  it('last for sessionSeconds', async () => {
    const before = Date.now();
    const caller = await site.session('member');
    const tokens = () => site.wiki.database.writer('tokens');
    assertSinceThen(before, (await tokens().first()).expires_at - site.wiki.settings.sessionSeconds * 1000);
    await tokens().update({ expires_at: Date.now() });
    assert.equal(await caller.who(), 401);
  });

  it('reach as far as the password, also within the request that starts one', async () => {
    assert.ok((await (await site.session('admin')).call('plugin.acl.listAcls')).length > 0);
    const calls = [
      ['core.login', 'admin', 'admin-secret'],
      ['auth.countUsers'],
      ['core.logoff'],
      ['auth.countUsers'],
    ];
    const answers = await site.anonymous.call(
      'system.multicall',
      calls.map(([methodName, ...params]) => ({ methodName, params })),
    );
    assert.deepEqual(
      answers.map((answer) => answer.faultCode ?? answer[0]),
      [true, 2, 1, -32603],
    );
    assert.equal((await site.wiki.database.reader('tokens')).length, 1);
  });

  it('end alone at logoff, which ends no token', async () => {
    const [ending, other] = [await site.session('member'), await site.session('member')];
    const token = await site.bearer(ending);
    for (const caller of [ending, token]) await caller.call('core.logoff');
    assert.deepEqual([await ending.who(), await other.who(), await token.who()], [401, 'member', 'member']);
  });

  it('take no secret of another kind, and are none themselves', async () => {
    const [{ secret }, { token }, keys] = [
      await site.session('member'),
      await site.bearer(),
      await site.oauth(),
    ];
    const headers = [
      ...[token, keys.token].map((value) => ({ Cookie: `DokuWiki=${value}` })),
      ...[secret, keys.token].map((value) => ({ Authorization: `Bearer ${value}` })),
      signedHeader({ ...keys, token, tokenSecret: '' }, { url: `${site.url}/jsonrpc` }),
    ];
    for (const each of headers) assert.equal(await site.with(each).who(), 401, JSON.stringify(each));
  });

  it('are found by either cookie, newest first, among a few others', async () => {
    const [member, admin] = [(await site.session('member')).secret, (await site.session('admin')).secret];
    const others = (count) =>
      range(count)
        .map((n) => `; DokuWiki=old${n}`)
        .join('');
    const cookies = {
      [`a=b,DWwikiwire="${member}"`]: 'member',
      [`DokuWiki=${admin}; DokuWiki=${member}`]: 'member',
      [`DokuWiki=${member}${others(7)}`]: 'member',
      [`DokuWiki=${member}${others(8)}`]: 401,
      [`NotDokuWiki=${member}`]: 401,
    };
    for (const [Cookie, expected] of Object.entries(cookies))
      assert.equal(await site.with({ Cookie }).who(), expected, Cookie);
  });

  it('takes a password in the query, and never logs it', async () => {
    const ask = (password) => site.anonymous.json([], `/jsonrpc/core.whoAmI?u=member&p=${password}`);
    assert.equal((await ask('member-secret')).body.result.login, 'member');
    assert.equal((await ask('not-this-one')).status, 401);
    assert.doesNotMatch(site.logs.join(''), /member-secret|not-this-one/);
  });

  it('ends sessions and forgets the old password when it changes', async () => {
    const caller = await site.session('member');
    await assert.rejects(caller.call('auth.changePassword', 'wrong', 'a new one'), { status: 403 });
    await caller.call('auth.changePassword', 'member-secret', 'a new one');
    for (const old of [caller, site.as('member', 'member-secret')]) assert.equal(await old.who(), 401);
    assert.equal(await site.as('member', 'a new one').who(), 'member');
  });
});

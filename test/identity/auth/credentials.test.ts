import assert from 'node:assert/strict';
import { signedHeader } from '../../support/oauth.js';
import { assertSinceThen, eventually, range } from '../../support/waiting.js';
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
    await assert.rejects(caller.call('auth.changePassword', 'wrong', 'new'), { status: 403 });
    await caller.call('auth.changePassword', 'member-secret', 'new');
    for (const old of [caller, site.as('member', 'member-secret')]) assert.equal(await old.who(), 401);
    assert.equal(await site.as('member', 'new').who(), 'member');
  });
});

describe('Bearer tokens', () => {
  const site = useWiki();

  it('work in either header, and are stored only as a digest', async () => {
    const { token } = await site.bearer();
    assert.equal(await site.with({ 'X-DokuWiki-Token': token }).who(), 'admin');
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
    assert.equal(await child.who(), 401);
  });

  it('expire, and are then swept away', async () => {
    const caller = await site.bearer(site.admin, { expiresIn: 1 });
    await eventually(async () => (await caller.who()) === 401);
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

  it('are listed to their owner without sessions, and to an administrator by user or all', async () => {
    const member = await site.user('member');
    for (const caller of [site.admin, await site.session('member')]) await site.bearer(caller);
    const owners = async (caller, user) =>
      (await caller.call('auth.listTokens', { user })).map((token) => token.user).sort();
    assert.deepEqual(
      [
        await owners(member),
        await owners(member, 'member'),
        await owners(site.admin, 'Member'),
        await owners(site.admin, '*'),
      ],
      [['member'], ['member'], ['member'], ['admin', 'member']],
    );
    await assert.rejects(owners(site.admin, 'ghost'), { code: 406 });
  });

  it('of another user are revoked by an administrator, with the scope `admin` only', async () => {
    const member = await site.user('member');
    const [ending, other] = [await site.bearer(member), await site.bearer(member)];
    const grandchild = await site.bearer(await site.bearer(ending));
    await assert.rejects((await site.bearer()).call('auth.revokeToken', ending.id), { code: -32005 });
    assert.equal(await grandchild.who(), 'member');
    await site.admin.call('auth.revokeToken', ending.id);
    assert.deepEqual([await ending.who(), await grandchild.who(), await other.who()], [401, 401, 'member']);
  });

  it('are revoked by their owner one by one, and not listed once expired', async () => {
    const member = await site.user('member');
    const [expired, ending, kept] = [
      await site.bearer(member),
      await site.bearer(member),
      await site.bearer(member),
    ];
    await assert.rejects(member.call('auth.revokeToken', (await site.bearer()).id), { code: -32005 });
    await member.call('auth.revokeToken', ending.id);
    await site.wiki.database
      .writer('tokens')
      .where({ token_id: expired.id })
      .update({ expires_at: Date.now() });
    assert.deepEqual(
      (await member.call('auth.listTokens')).map(({ id }) => id),
      [kept.id],
    );
  });

  it('last as long as was asked, through a clean-up, and refuse a scope that they lack', async () => {
    const before = Date.now();
    const caller = await site.bearer(site.admin, { expiresIn: 100, scopes: ['write'] });
    await site.wiki.housekeeping.sweep();
    assertSinceThen(before, (await site.wiki.database.reader('tokens').first()).expires_at - 100_000);
    assert.equal(await caller.who(), 'admin');
    await assert.rejects(caller.call('wiki.getPage', 'x'), { status: 403 });
  });

  it('are refused when unknown, rather than taken for an anonymous caller', async () => {
    for (const headers of [{ Authorization: 'Bearer f00' }, { 'X-DokuWiki-Token': 'f00' }])
      await assert.rejects(site.with(headers).call('system.listMethods'), { status: 401 });
  });

  it('follow a rename with the rules, and do not pass to a namesake', async () => {
    const caller = await site.bearer(await site.user('before'));
    await site.rules('closed before 0');
    await site.admin.call('auth.updateUser', 'before', { login: 'after' });
    assert.deepEqual([await caller.who(), await caller.call('core.aclCheck', 'closed')], ['after', 0]);
    await site.admin.call('dokuwiki.deleteUsers', ['after']);
    await site.user('after');
    assert.equal(await caller.who(), 401);
  });
});

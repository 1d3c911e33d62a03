import assert from 'node:assert/strict';
import { assertSinceThen, eventually } from '../../support/waiting.js';
import { useWiki } from '../../support/wiki.js';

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

  it('end themselves whatever their scopes, and others only with `write`', async () => {
    const [first, second, third] = await Promise.all(
      [['read'], ['read'], ['media']].map((scopes) => site.bearer(site.admin, { scopes })),
    );
    for (const id of [second.id, 'unknown'])
      await assert.rejects(first.call('auth.revokeToken', id), { status: 403, message: /"write" scope/ });
    await first.call('auth.revokeToken', first.id);
    await third.call('auth.revokeToken');
    assert.deepEqual(await Promise.all([first, second, third].map((each) => each.who())), [
      401,
      'admin',
      401,
    ]);
    await assert.rejects(site.admin.call('auth.revokeToken'), { message: /uses no token/ });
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

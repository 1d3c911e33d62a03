import assert from 'node:assert/strict';
import { withOutsideUsers } from '../../support/backend.js';
import { folderWith, png } from '../../support/files.js';
import { importInstallation } from '../../support/installation.js';
import { CLIENT_ID, startProvider } from '../../support/provider.js';
import { eventually } from '../../support/waiting.js';
import { startWiki, useWiki } from '../../support/wiki.js';

const KIM = { sub: '1', preferred_username: 'Kim', name: 'Kim Lee', email: 'kim@example.org' };
const now = () => Math.floor(Date.now() / 1000);

describe('single sign-on', () => {
  let provider;
  const site = useWiki(async () => ({
    oidc: (provider = await startProvider()).settings,
    superusers: ['@admin', 'boss'],
  }));
  const signIn = (claims, wiki = site) => provider.signIn(wiki, claims);
  const userOf = async (claims, wiki) => (await signIn(claims, wiki)).call('core.whoAmI');
  const bearer = async (claims) =>
    site.with({ Authorization: `Bearer ${await provider.accessToken(claims)}` });
  const withSettings = (oidc) => startWiki({ oidc: { ...provider.settings, ...oidc } });
  const logOut = async (claims) =>
    (
      await site.anonymous.fetch('/auth/oidc/backchannel-logout', {
        method: 'POST',
        body: new URLSearchParams({ logout_token: await provider.logoutToken(claims) }),
      })
    ).status;

  it('makes an account at the first sign-in, which follows the claims but keeps its login', async () => {
    assert.deepEqual(await userOf({ ...KIM, groups: ['/Power Users', 'hr'] }), {
      ...{ login: 'kim', name: 'Kim Lee', mail: 'kim@example.org', groups: ['user', 'power_users', 'hr'] },
      ...{ isadmin: false, ismanager: false },
    });
    await site.admin.call('auth.updateUser', 'kim', { groups: ['user', 'power_users', 'hr', 'local'] });
    const { login, name, groups } = await userOf({
      ...KIM,
      preferred_username: 'admin',
      name: 'Kim Ray',
      groups: 'hr',
    });
    assert.deepEqual([login, name, groups], ['kim', 'Kim Ray', ['user', 'local', 'hr']]);
    assert.deepEqual((await userOf(KIM)).groups, ['user', 'local']);
    await assert.rejects(
      site.admin.call('auth.sendPasswordReset', 'kim'),
      /belongs to the identity provider/,
    );
    const { events } = await site.admin.call('audit.list', {
      actor: '(provider)',
      action: 'user.update',
      limit: 1,
    });
    assert.deepEqual(events[0].before, { name: 'Kim Ray', groups: ['user', 'local', 'hr'] });
  });

  it('gives nobody an account or a right by a name or an unverified address', async () => {
    await site.user('kim');
    await site.rules('plan lee 2');
    for (const [at, name] of ['kim', 'ADMIN', 'boss', 'lee'].entries()) {
      const claims = {
        ...KIM,
        sub: `s${at}`,
        preferred_username: name,
        email_verified: [false, 'false', undefined, 1][at],
      };
      const { login, isadmin } = await userOf({ ...claims, groups: ['ädmin', 'admin!'] });
      assert.deepEqual([login, isadmin], [`${name.toLowerCase()}_2`, false]);
    }
    assert.equal((await userOf({ ...KIM, groups: ['/Admin'] })).isadmin, true);
  });

  it("does not give the group admin where that is kept for the wiki's own administrators", async () => {
    const plain = await withSettings({});
    await importInstallation(
      await folderWith({ 'data/pages/a.txt': 'a', 'conf/local.php': "<?php $conf['superuser'] = '@ops';" }),
      plain.database,
    );
    const imported = await startWiki({ oidc: provider.settings, database: plain.database });
    assert.equal((await userOf({ ...KIM, groups: ['admin'] }, imported)).isadmin, false);
    assert.equal((await userOf({ ...KIM, groups: ['ops'] }, imported)).isadmin, true);
  });

  it('binds an account by a verified address once, unless its user chose that address', async () => {
    await site.user('kim', ['user', 'editors']);
    await (await site.user('spy')).call('auth.updateProfile', { mail: 'sam@example.org' });
    const verified = (sub, email) =>
      userOf({ sub, email, email_verified: true, preferred_username: 'new', groups: ['hr'] });
    assert.equal((await verified('0', '\u212Aim@example.org')).login, 'new');
    const { login, groups } = await verified('1', 'KIM@example.org');
    assert.deepEqual([login, groups], ['kim', ['user', 'editors', 'hr']]);
    assert.deepEqual(
      [(await verified('2', 'kim@example.org')).login, (await verified('3', 'sam@example.org')).login],
      ['new_2', 'new_3'],
    );

    const apart = await withSettings({ linkByMail: false });
    await apart.user('kim');
    assert.equal((await userOf({ ...KIM, email_verified: true }, apart)).login, 'kim_2');
  });

  it('works beside another backend, whose password opens no account of the provider', async () => {
    const users = { admin: ['admin'], kim: ['user'] };
    const outside = await withOutsideUsers(users, { oidc: provider.settings });
    assert.equal((await userOf(KIM, outside)).login, 'kim_2');
    users.kim_2 = ['user'];
    assert.deepEqual(
      [await outside.as('kim', 'x').who(), await outside.as('kim_2', 'x').who()],
      ['kim', 401],
    );
  });

  it('refuses an answer that is not for this browser, this attempt or this client, or is not signed', async () => {
    const [own, other] = [await provider.begin(site, KIM), await provider.begin(site, KIM)];
    assert.deepEqual(
      [own.asked.code_challenge_method, own.asked.redirect_uri],
      ['S256', `${site.url}/auth/oidc/callback`],
    );
    const statusOf = async ({ Cookie }, path) => (await site.with({ Cookie }).fetch(path)).status;
    assert.deepEqual(
      [await statusOf(other, own.path), await statusOf(own, own.path), await statusOf(own, own.path)],
      [403, 303, 403],
    );
    assert.match(
      await (
        await site.with({ Cookie: other.Cookie }).fetch(other.path.replace(/code=[^&]*/, 'error=<b>no'))
      ).text(),
      /refused the sign-in with &quot;&lt;b&gt;no/,
    );

    const refused = async (claims) => {
      const caller = await signIn({ sub: '2', ...claims });
      assert.deepEqual([caller.reply.status, await caller.who()], [403, 401], JSON.stringify(claims));
    };
    for (const claims of [
      { nonce: 'other' },
      { aud: 'other' },
      { iss: 'https://other.example' },
      { exp: now() - 100 },
    ])
      await refused(claims);
    await provider.changeKey({ isPublished: false });
    await refused({});
    assert.equal(await site.admin.call('auth.countUsers'), 2);
    await provider.changeKey();
    assert.equal(await (await signIn(KIM)).who(), 'kim');
  });

  it('returns only to the wiki and its frontends', async () => {
    const wiki = await startWiki({ oidc: provider.settings, corsOrigins: ['https://app.example'] });
    const after = async (next) =>
      (await provider.signIn(wiki, KIM, `?next=${encodeURIComponent(next)}`)).reply.headers.get('location');
    assert.deepEqual(
      [await after('/ui/?id=a'), await after('https://app.example/x')],
      [`${wiki.url}/ui/?id=a`, 'https://app.example/x'],
    );
    for (const next of ['//evil.example', '/\\evil.example', 'javascript:x', `blob:${wiki.url}/x`])
      assert.equal(await after(next), `${wiki.url}/ui/`);
    assert.match(
      await (await wiki.anonymous.fetch('/oauth/tokens')).text(),
      /href="\/auth\/oidc\/login\?next=%2Foauth%2Ftokens"/,
    );
  });

  it('keeps out the suspended, and those outside the allowed groups and domains', async () => {
    await signIn(KIM);
    await site.admin.call('auth.updateUser', 'kim', { disabled: true });
    assert.match(await (await signIn(KIM)).reply.text(), /account is suspended/);

    const wiki = await withSettings({ allowedGroups: ['staff'], allowedDomains: ['example.org'] });
    const staff = { ...KIM, email_verified: true, groups: ['staff'] };
    const session = await signIn(staff, wiki);
    assert.equal(await session.who(), 'kim');
    for (const claims of [{ groups: [] }, { email_verified: false }, { email: 'kim@notexample.org' }])
      assert.equal((await signIn({ ...staff, ...claims }, wiki)).reply.status, 403);
    assert.equal(await session.who(), 401);
    await assert.rejects(withSettings({ issuer: 'https://accounts.google.com' }), /needs allowedDomains/);
    await assert.rejects(withSettings({ issuer: 'http://sso.example' }), /expected https/);
  });

  it('gives 503 while the provider is down, and lets local users in', async () => {
    const token = await bearer(KIM);
    provider.isDown = true;
    assert.deepEqual(
      [(await site.anonymous.fetch('/auth/oidc/login')).status, await token.who(), await site.admin.who()],
      [503, 503, 'admin'],
    );
    provider.isDown = false;
    await eventually(async () => (await token.who()) === 'kim');
  });

  it("takes the provider's access tokens for this wiki, with their scopes, and no other token", async () => {
    const callers = await Promise.all([1, 2, 3].map(() => bearer({ ...KIM, groups: ['admin'] })));
    assert.deepEqual(await Promise.all(callers.map((each) => each.who())), ['kim', 'kim', 'kim']);
    await callers[0].upload('a.png', png('a'));
    assert.equal((await fetch(await callers[0].call('wiki.getMediaUrl', 'a.png'))).status, 200);
    await assert.rejects(callers[0].call('auth.listUsers'), /"admin" scope/);
    await assert.rejects(
      (await bearer({ ...KIM, scp: ['read'] })).call('wiki.putPage', 'a', 'x'),
      /"write" scope/,
    );

    for (const claims of [
      { aud: CLIENT_ID },
      { aud: undefined },
      { iss: 'https://other.example' },
      { exp: now() - 1 },
      { exp: undefined },
      { events: {} },
    ])
      assert.equal(await (await bearer({ ...KIM, ...claims })).who(), 401, JSON.stringify(claims));
    const [, payload] = (await provider.accessToken(KIM)).split('.');
    assert.equal(
      await site
        .with({ Authorization: `Bearer ${btoa('{"alg":"none"}').replace(/=/g, '')}.${payload}.` })
        .who(),
      401,
    );

    const sameAudience = await withSettings({ audience: CLIENT_ID });
    const idToken = await provider.sign({ ...KIM, aud: CLIENT_ID, nonce: 'n' });
    assert.equal(await sameAudience.with({ Authorization: `Bearer ${idToken}` }).who(), 401);
  });

  it('takes groups from the latest word, and from silence only if a token gave them', async () => {
    const groupsOf = async (claims) =>
      (await (await bearer({ sub: '1', ...claims })).call('core.whoAmI')).groups;
    assert.deepEqual(await groupsOf({ groups: ['hr'], iat: now() - 20 }), ['user', 'hr']);
    assert.deepEqual(await groupsOf({ iat: now() - 10 }), ['user']);
    await signIn({ ...KIM, groups: ['ops'] });
    assert.deepEqual(await groupsOf({ groups: ['hr'], iat: now() - 5 }), ['user', 'ops']);
    assert.deepEqual(await groupsOf({}), ['user', 'ops']);
  });

  it('passes through ACTION_ON_AUTH', async () => {
    const [token, session, seen] = [await bearer(KIM), await signIn(KIM), []];
    site.wiki.events.on('ACTION_ON_AUTH', 'AFTER', ({ result }) => {
      seen.push(result.proof);
      throw new Error('no');
    });
    assert.deepEqual([await token.who(), await session.who(), seen], [401, 401, ['provider', 'cookie']]);
  });

  it("ends sessions and access tokens at the provider's logout", async () => {
    const [first, second, other] = [
      await signIn({ ...KIM, sid: 'a' }),
      await signIn({ ...KIM, sid: 'b' }),
      await signIn({ sub: '2', sid: 'c' }),
    ];
    const token = await bearer(KIM);
    const outcomes = () => Promise.all([first, second, token, other].map((each) => each.who()));
    for (const claims of [
      {},
      { sub: '1', nonce: 'n' },
      { sub: '1', events: {} },
      { sub: '1', aud: 'other' },
      { sub: '1', iat: now() - 3600 },
    ])
      assert.equal(await logOut(claims), 400);
    assert.deepEqual(await outcomes(), ['kim', 'kim', 'kim', 'user']);
    assert.equal(await logOut({ sid: 'a' }), 200);
    assert.deepEqual(await outcomes(), [401, 'kim', 401, 'user']);
    await logOut({ sub: '1' });
    assert.deepEqual(await outcomes(), [401, 401, 401, 'user']);
  });

  it('lets credentials lapse until the next sign-in, unless a refresh token keeps the provider vouching', async () => {
    const wiki = await withSettings({ lapseSeconds: 3 });
    provider.users[2] = { groups: ['hr'] };
    const [lapsing, renewed] = [
      await wiki.bearer(await signIn(KIM, wiki)),
      await wiki.bearer(await signIn({ sub: '2' }, wiki)),
    ];
    await eventually(async () => (await lapsing.who()) === 401);
    await assert.rejects(lapsing.call('core.whoAmI'), /lapsed; use single sign-on/);
    await eventually(async () => (await renewed.call('core.whoAmI')).groups.includes('hr'));
    await signIn(KIM, wiki);
    assert.equal(await lapsing.who(), 'kim');
    delete provider.users[2];
    await eventually(async () => (await renewed.who()) === 401);
  });
});

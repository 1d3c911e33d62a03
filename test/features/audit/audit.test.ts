import assert from 'node:assert/strict';
import { trimEvents } from '../../../src/features/audit/audit-table.js';
import { wikiwire } from '../../support/cli.js';
import { newFolder } from '../../support/database.js';
import { folderWith } from '../../support/files.js';
import { importInstallation } from '../../support/installation.js';
import { registerClient } from '../../support/oauth2.js';
import { range } from '../../support/waiting.js';
import { ADMIN_PASSWORD, useWiki, withOwnTables } from '../../support/wiki.js';

describe('the audit log', () => {
  const site = useWiki({ signInAttempts: 1000 });
  const events = (filter = {}) => site.admin.all('events', 'audit.list', filter);
  const latest = async (action) => (await events({ action }))[0];

  /** What `work` adds, oldest first, without sign-ins. */
  async function added(work) {
    const all = async () => (await events()).filter(({ action }) => action !== 'login').reverse();
    const { length } = await all();
    await work();
    return (await all()).slice(length);
  }
  const inShort = (entries) => entries.map(({ actor, action, target }) => `${actor} ${action} ${target}`);

  it('says who changed a rule, when, from where, and what it was before', async () => {
    await site.rules('team:* @hr 1', 'team:* @hr 8', 'team:* @hr 8');
    await site.admin.call('plugin.acl.delAcl', 'team:*', '@hr');
    const rule = (level) => ({ scope: 'team:*', subject: '@hr', level });
    const common = { actor: 'admin', address: '127.0.0.1', via: 'password', target: 'team:*' };
    const found = await events({ action: 'acl' });
    assert.ok(found.every(({ time }) => Math.abs(Date.parse(time) - Date.now()) < 600_000));
    assert.deepEqual(
      found.map((event) => ({ ...event, time: undefined })),
      [
        { action: 'acl.remove', before: rule(8) },
        { action: 'acl.set', before: rule(1), after: rule(8) },
        { action: 'acl.set', after: rule(1) },
      ].map((event) => ({ ...common, ...event, time: undefined })),
    );
    assert.equal((await site.admin.xml('audit.list', { action: 'acl.remove' })).events[0].before.level, 8);
  });

  it('has every change to a user, with what goes along with it', async () => {
    await site.bearer(await site.user('kim'));
    await site.rules('plan kim 2');
    const entries = await added(async () => {
      await site.admin.call('auth.updateUser', 'kim', {
        groups: ['user', 'hr'],
        name: 'kim',
        password: 'a new one',
      });
      await site.admin.call('auth.updateUser', 'kim', { disabled: true });
      await site.admin.call('auth.updateUser', 'kim', { disabled: false, login: 'sam' });
      await site.admin.call('auth.inviteUser', 'sam');
      await site.admin.call('plugin.usermanager.deleteUser', 'sam');
    });
    assert.deepEqual(
      inShort(entries),
      [
        'user.update kim',
        'user.suspend kim',
        'user.update kim',
        'user.resume kim',
        'acl.remove plan',
        'acl.set plan',
        'user.invite sam',
        'token.revoke sam',
        'acl.remove plan',
        'user.remove sam',
      ].map((line) => `admin ${line}`),
    );
    assert.deepEqual(
      [entries[0].before, entries[0].after],
      [{ groups: ['user'] }, { groups: ['user', 'hr'], passwordChanged: true }],
    );
    assert.deepEqual(entries.at(-1).before.groups, ['user', 'hr']);
  });

  it('has tokens, grants, applications, webhooks, moved rules and purges, and none of their secrets', async () => {
    const kim = await site.user('kim');
    await site.rules('plan @hr 2');
    await site.pages({ plan: 'x', old: 'x' });
    await site.pages({ old: '' });
    const secrets = [ADMIN_PASSWORD, 'kim-secret', 'hush'];
    const entries = await added(async () => {
      const token = await site.bearer(kim);
      await token.call('auth.revokeToken');
      const granted = await (await registerClient(site)).grant(kim);
      await kim.call('auth.revokeToken', (await kim.call('auth.listTokens'))[0].id);
      const keys = await site.oauth('kim');
      await site.admin.call('oauth.removeConsumer', keys.consumerKey);
      const hook = await site.admin.call('webhook.add', `${site.url.replace('//', '//me:hush@')}/hush?hush`, {
        namespace: 'quiet',
      });
      const rotated = await site.admin.call('webhook.rotateSecret', hook.id);
      await site.admin.call('webhook.remove', hook.id);
      await site.admin.call('wiki.movePage', 'plan', 'scheme');
      await site.admin.call('wiki.purge', 'old');
      const session = await site.session('kim');
      await session.call('core.logoff');
      secrets.push(
        token.token,
        granted.access_token,
        ...granted.refresh_token.split('.'),
        keys.consumerSecret,
        keys.token,
        keys.tokenSecret,
        hook.secret,
        rotated.secret,
        session.secret,
      );
    });
    assert.deepEqual(
      entries.map(({ actor, action }) => `${actor} ${action}`),
      [
        ...[
          'kim token.create',
          'kim token.revoke',
          'kim grant.add',
          'kim grant.revoke',
          '(operator) consumer.add',
          '(operator) grant.add',
        ],
        ...[
          'grant.revoke',
          'consumer.remove',
          'webhook.add',
          'webhook.rotate',
          'webhook.remove',
          'acl.set',
          'purge',
        ].map((action) => `admin ${action}`),
        'kim session.end',
      ],
    );
    const stored = JSON.stringify(await site.wiki.database.reader('audit_events'));
    assert.deepEqual(
      secrets.filter((secret) => stored.includes(secret) || /argon/.test(stored)),
      [],
    );
  });

  it('has imports, exports and commands, and shows them on the command line', async () => {
    const run = async (...words) => (await wikiwire([...words, '--database', site.database])).stdout;
    const source = await folderWith({
      'data/pages/a.txt': 'a',
      'conf/users.auth.php': 'kim:hash:Kim::user',
      'conf/acl.auth.php': '* @ALL 0\n* @user 1',
    });
    const entries = await added(async () => {
      await importInstallation(source, site.database, { dryRun: true });
      await importInstallation(source, site.database);
      await run('acl', 'set', 'a', 'kim', '2');
      await run('export', await newFolder());
    });
    assert.deepEqual(
      entries.map(({ actor, via, action }) => `${actor} ${via} ${action}`),
      ['import', 'user.add', 'acl.set', 'acl.set', 'export'].map((action) => `(operator) local ${action}`),
    );
    assert.match(
      await run('audit', '--action', 'acl.set', '--target', '*', '--since', '2026-01-01'),
      /^\S+ +\(operator\) +127.0.0.1 +acl.set +\* .*level=1 \(was .*level=8\)\n$/,
    );
    assert.deepEqual(
      JSON.parse(await run('audit', '--limit', '1', '--json')).events.map(({ action }) => action),
      ['export'],
    );
  });

  it('has sign-ins and refusals, but no name that might be a password', async () => {
    const kim = await site.user('kim');
    await site.session('kim');
    for (const caller of [
      kim,
      kim,
      site.as('kim', 'wrong'),
      site.as('my password', 'kim'),
      site.with({ Authorization: 'Bearer none' }),
    ])
      await caller.who();
    assert.deepEqual(inShort(await events({ actor: 'kim' })), [
      'kim login.failed kim',
      'kim login kim',
      'kim login kim',
    ]);
    assert.deepEqual(
      (await events({ action: 'login.failed' })).map(({ target, reason }) => [target, reason]),
      [
        ['', 'the token is unknown, expired or revoked'],
        ['', 'wrong user name or password'],
        ['kim', 'wrong user name or password'],
      ],
    );
  });

  it('sums up a flood of refusals, from one address or from many', async () => {
    const refuse = (address) => site.wiki.signInLog.refused({ address, reason: 'wrong' });
    for (const at of range(5000)) refuse(at < 1000 ? '10.0.0.1' : `10.1.${at >> 8}.${at & 255}`);
    await site.wiki.signInLog.run();
    const found = await events({ action: 'login.failed' });
    assert.ok(found.length <= 201, found.length);
    assert.equal(
      found.reduce((sum, { count = 1 }) => sum + count, 0),
      5000,
    );
    assert.ok(found.some(({ address, count }) => address === '10.0.0.1' && count === 990));
  });

  it('drops what is old, and the oldest refusals beyond their number, which push out nothing else', async () => {
    await site.rules('a kim 1');
    await site.wiki.database
      .writer('audit_events')
      .where({ action: 'user.add' })
      .update({ time: Date.now() - 3 * 86_400_000 });
    for (const at of range(5)) site.wiki.signInLog.refused({ address: `10.0.0.${at}`, reason: 'wrong' });
    await latest();
    await trimEvents(site.wiki.database, { auditDays: 2, maxAuditSignIns: 2 }, new AbortController().signal);
    assert.deepEqual((await events()).map(({ action, address }) => `${action} ${address}`).sort(), [
      'acl.set 127.0.0.1',
      'login 127.0.0.1',
      'login.failed 10.0.0.3',
      'login.failed 10.0.0.4',
    ]);
  });

  it('pages, filters by time, and refuses an action that does not exist', async () => {
    await site.rules(...range(5).map((at) => `p${at} @hr 1`));
    assert.deepEqual(
      (await events({ action: 'acl.*', limit: 2 })).map(({ target }) => target),
      ['p4', 'p3', 'p2', 'p1', 'p0'],
    );
    assert.deepEqual(await events({ since: Math.floor(Date.now() / 1000) + 60 }), []);
    await assert.rejects(events({ action: 'acl.add' }), /is not an action/);
  });
});

describe('a change whose audit entry cannot be stored', () => {
  const site = useWiki(withOwnTables);

  it('is not stored either', async () => {
    const kim = await site.user('kim');
    await site.wiki.database.writer.schema.renameTable('audit_events', 'elsewhere');
    for (const call of [
      ['plugin.acl.addAcl', 'a', 'kim', 1],
      ['auth.updateUser', 'kim', { groups: ['admin'] }],
      ['dokuwiki.createUser', { user: 'sam', name: 'Sam', password: 'password' }],
      ['plugin.usermanager.deleteUser', 'kim'],
      ['auth.createToken', 'x'],
      ['webhook.add', site.url],
    ])
      await assert.rejects(site.admin.call(...call), { code: -32603 });
    assert.deepEqual((await kim.call('core.whoAmI')).groups, ['user']);
    const count = async (method) => (await site.admin.call(method)).length;
    assert.deepEqual(
      [
        await site.admin.call('auth.countUsers'),
        await count('plugin.acl.listAcls'),
        await count('auth.listTokens'),
        await count('webhook.list'),
      ],
      [2, 2, 0, 0],
    );
  });
});

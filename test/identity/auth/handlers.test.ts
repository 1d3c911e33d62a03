import assert from 'node:assert/strict';
import { ADMIN_PASSWORD, useWiki } from '../../support/wiki.js';

describe("what a plugin's handlers decide about a caller", () => {
  const site = useWiki();
  const on = (...handler) => site.wiki.events.on(...handler);

  it('ACTION_ON_AUTH: a user that a handler names has the usual scopes or its own, and is not there in person', async () => {
    on('ACTION_ON_AUTH', 'BEFORE', ({ data }) => {
      const { 'x-user': user, 'x-scopes': scopes } = data.request.headers;
      Object.assign(data, { user, scopes: scopes?.split(' ') });
    });
    const [usual, own] = [
      site.with({ 'X-User': 'admin' }),
      site.with({ 'X-User': 'admin', 'X-Scopes': 'admin' }),
    ];
    assert.equal(await usual.upload('a.txt', Buffer.from('x')), true);
    assert.equal(await own.call('auth.countUsers'), 1);
    await assert.rejects(usual.call('auth.countUsers'), { status: 403 });
    await assert.rejects(own.call('wiki.getPage', 'x'), { status: 403 });
    await assert.rejects(usual.call('auth.changePassword', ADMIN_PASSWORD, 'a new one'), { status: 403 });
    for (const user of ['ghost', 'a'.repeat(300)])
      await assert.rejects(site.with({ 'X-User': user }).call('system.listMethods'), { status: 401 });
  });

  it('ACTION_ON_AUTH: preventing it without naming a user makes the caller anonymous', async () => {
    await site.rules('* @ALL 1');
    on('ACTION_ON_AUTH', 'BEFORE', (event) => event.preventDefault());
    assert.equal(await site.admin.call('core.aclCheck', 'x'), 1);
  });

  it('AUTH_LOGIN_CHECK: only `true` accepts, and only a user who exists', async () => {
    on('AUTH_LOGIN_CHECK', 'AFTER', (event) => {
      const { user, password, address } = event.data;
      event.result = password === `${user} from ${address}` || (event.result && 'yes');
    });
    const pairs = [
      ['Admin', 'admin from 127.0.0.1'],
      ['ghost', 'ghost from 127.0.0.1'],
      ['admin', ADMIN_PASSWORD],
    ];
    assert.deepEqual(await Promise.all(pairs.map((pair) => site.as(...pair).who())), ['admin', 401, 401]);
  });

  it('AUTH_USER_CHANGE: hears who does what to whom, and can stop each kind of change', async () => {
    await site.user('kim');
    const heard = [];
    on('AUTH_USER_CHANGE', 'BEFORE', (event) => {
      const { actor, type, login } = event.data;
      heard.push(`${actor.user.login} ${type} ${login}`);
      event.preventDefault();
    });
    for (const call of [
      ['dokuwiki.createUser', { user: 'sam', name: 'Sam', password: 'password' }],
      ['auth.updateUser', 'kim', { password: 'another one' }],
      ['plugin.usermanager.deleteUser', 'kim'],
    ])
      await assert.rejects(site.admin.call(...call), { code: 136 });
    assert.deepEqual(heard, ['admin create sam', 'admin modify kim', 'admin delete kim']);
    assert.deepEqual(
      [await site.as('sam', 'password').who(), await site.as('kim', 'kim-secret').who()],
      [401, 'kim'],
    );
  });
});

import assert from 'node:assert/strict';
import { xmlCall, xmlFault } from '../../support/caller.js';
import { withSql } from '../../support/database.js';
import { ADMIN_PASSWORD, useWiki } from '../../support/wiki.js';

describe('Basic sign-in and the default rules', () => {
  const site = useWiki();
  beforeEach(() => site.pages({ start: 'hello' }));

  it('lets members of "user" read and write', async () => {
    const member = await site.user('member');
    assert.equal(await member.call('wiki.putPage', 'new', 'text'), true);
    assert.equal(await member.call('wiki.getPage', 'start'), 'hello');
  });

  it('denies an anonymous caller with 401 and anyone else with 403, whether or not the page exists', async () => {
    const outsider = await site.user('outsider', ['guests']);
    for (const params of [
      ['wiki.getPage', 'start'],
      ['wiki.getRevisions', 'missing'],
      ['wiki.putPage', 'start', 'x'],
    ]) {
      await assert.rejects(site.anonymous.call(...params), {
        status: 401,
        code: -32603,
        message: new RegExp(`^server error. not authorized to call method ${params[0]}`),
      });
      await assert.rejects(outsider.call(...params), { status: 403, code: -32604 });
    }
    const reply = await outsider.post('/xmlrpc', 'text/xml', xmlCall('wiki.getPage', 'start'));
    assert.deepEqual([reply.status, xmlFault(reply).code], [403, -32604]);
  });

  it('refuses wrong credentials even for an open method, alike for an unknown user', async () => {
    const refusal = { status: 401, message: 'server error. not authorized: wrong user name or password' };
    await assert.rejects(site.as('admin', 'wrong').call('system.listMethods'), refusal);
    await assert.rejects(site.as('no\0body', 'wrong').call('system.listMethods'), refusal);
    for (const Authorization of ['Basic', 'Basic !!!', 'Digest abc']) {
      await assert.rejects(site.with({ Authorization }).call('system.listMethods'), { status: 401 });
    }
  });

  it('takes an empty name and password for none, and nothing less than both for a password', async () => {
    await site.admin.call('dokuwiki.createUser', { user: 'kimberl', name: 'K', password: 'kimberly' });
    assert.equal(await site.as('', '').call('core.getAPIVersion'), 14);
    for (const pair of ['kimberly', ':kimberly'])
      assert.equal(await site.with({ Authorization: `Basic ${btoa(pair)}` }).who(), 401, pair);
    assert.equal((await site.anonymous.json([], '/jsonrpc/core.getAPIVersion?u=kimberl')).status, 401);
  });

  it('takes any letter case in the name, colons in the password, and Latin-1', async () => {
    await site.admin.call('dokuwiki.createUser', { user: 'accent', name: 'A', password: 'a:é more' });
    const Authorization = `basic ${Buffer.from('Accent:a:é more', 'latin1').toString('base64')}`;
    assert.equal(await site.with({ Authorization }).call('wiki.getPage', 'start'), 'hello');
    assert.equal(await site.as('accent', 'a:é more').call('wiki.getPage', 'start'), 'hello');
  });

  it('stores only an Argon2id hash, and logs no password', async () => {
    const [hash] = await withSql(site.database, (knex) =>
      knex('users').where({ login: 'admin' }).pluck('password_hash'),
    );
    assert.match(hash, /^\$argon2id\$/);
    await assert.rejects(site.as('nobody', ADMIN_PASSWORD).call('core.whoAmI'), { status: 401 });
    const logged = site.logs.join('');
    assert.match(logged, /sign-in refused/);
    assert.ok(
      !logged.includes(ADMIN_PASSWORD) && !logged.includes(site.admin.headers.Authorization.slice(6)),
    );
  });
});

import assert from 'node:assert/strict';
import { formPoster } from '../../support/forms.js';
import { prolongWaits } from '../../support/proxy.js';
import { ADMIN_PASSWORD, useWiki } from '../../support/wiki.js';

describe('a failed sign-in', () => {
  const site = useWiki({ signInAttempts: 5 });
  const refusals = () =>
    site.logs
      .splice(0)
      .map((line) => JSON.parse(line))
      .filter(({ msg }) => msg === 'sign-in refused')
      .map(({ user, address, reason }) => [user, address, reason.replace(/;.*/, '')]);

  it('is logged once, with its account and address, by whichever way it came', async () => {
    const post = await formPoster(site.anonymous, '/oauth/tokens');
    const ways = [
      () => site.anonymous.call('core.login', 'admin', 'guess'),
      () => site.anonymous.xml('dokuwiki.login', 'Admin', 'guess'),
      () => site.as('admin', 'guess').who(),
      () => post('/oauth/tokens', { action: 'sign-in', user: 'admin', password: 'guess' }),
    ];
    const session = await site.session('admin');
    for (const way of [...ways, () => assert.rejects(session.call('auth.changePassword', 'guess', 'new'))]) {
      await way();
      assert.deepEqual(refusals(), [['admin', '127.0.0.1', 'wrong user name or password']]);
    }
    await prolongWaits(site);
    for (const way of ways) {
      await way();
      assert.deepEqual(refusals(), [['admin', '127.0.0.1', 'too many wrong passwords']]);
    }
  });

  it('is logged without a name that no account has, which may be a password in the wrong field', async () => {
    for (const password of ['admin', '']) {
      assert.equal(await site.anonymous.call('core.login', ADMIN_PASSWORD, password), false);
      assert.ok(!site.logs.join().includes(ADMIN_PASSWORD));
      assert.deepEqual(refusals(), [[undefined, '127.0.0.1', 'wrong user name or password']]);
    }
  });

  it('is logged for a token and for a signed link', async () => {
    await site.with({ Authorization: 'Bearer f00' }).who();
    await site.anonymous.fetch('/media/a.txt?signer=f00&signature=f00');
    assert.equal(refusals().length, 2);
  });
});

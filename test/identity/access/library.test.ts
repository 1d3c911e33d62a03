import assert from 'node:assert/strict';
import { storedRows } from '../../support/sweep.js';
import { useWiki } from '../../support/wiki.js';

// Over the wire the dispatcher refuses first. A plugin that passes its actor on has only these checks.
describe("the wiki's parts, called directly", () => {
  const site = useWiki();
  const actorOf = async (login, scopes = ['read', 'write', 'media', 'admin']) => ({
    user: await site.wiki.accounts.find(login),
    proof: 'plugin',
    scopes,
    address: '127.0.0.1',
  });
  const everyone = { user: '', name: '', mail: '', group: '' };
  const FOR_ADMINS = {
    'rules.list': () => [],
    'rules.set': () => [{ scope: '*', subject: 'member', level: 16 }],
    'rules.remove': () => ['*', '@ALL'],
    'users.list': () => [everyone, 0, 10],
    'users.count': () => [everyone],
    'users.add': () => [{ login: 'new', name: 'New', mail: '', groups: ['admin'] }, 'pw'],
    'users.update': () => ['victim', { groups: ['admin'] }],
    'users.remove': () => ['victim'],
    'tokens.create': () => [{ name: 'theirs', login: 'victim' }],
    'tokens.list': () => ['*'],
    'consumers.list': () => [],
    'consumers.add': () => ['App'],
    'consumers.issue': ({ login }) => [login],
    'consumers.setKey': ({ consumerKey }) => [consumerKey, ''],
    'consumers.remove': ({ consumerKey }) => [consumerKey],
    'locks.break': () => [['page']],
    'purger.purge': () => ['page'],
    'purger.list': () => [],
    'templates.list': () => [],
    'templates.set': () => [{ namespace: '', inherited: false, text: 'x' }],
    'remotes.add': () => [{ name: 'new', url: site.url, consumerKey: '', consumerSecret: '' }],
    'remotes.remove': () => ['self'],
  };

  for (const [who, login, scopes] of [
    ['a user who is no administrator', 'member', undefined],
    ['an administrator without the scope', 'admin', ['read', 'write', 'media']],
  ]) {
    it(`do no administration for ${who}`, async () => {
      for (const name of ['member', 'victim']) await site.user(name);
      await site.admin.call('remote.add', 'self', site.url);
      const made = { login, ...(await site.oauth()) };
      const [actor, before] = [await actorOf(login, scopes), await storedRows(site)];
      for (const [name, argumentsOf] of Object.entries(FOR_ADMINS)) {
        const [part, method] = name.split('.');
        await assert.rejects(
          async () => (site.wiki[part] ?? site.server.wiki[part])[method](actor, ...argumentsOf(made)),
          { status: 403 },
          name,
        );
      }
      assert.deepEqual(await storedRows(site), before);
    });
  }

  it('find no user by a name with control characters', async () => {
    assert.equal(await site.wiki.accounts.find('admin\n'), undefined);
  });

  it('give no token, password or consent to a caller who is not signed in', async () => {
    const anonymous = { proof: 'none', scopes: ['read', 'write', 'media'], address: '127.0.0.1' };
    const { tokens, users, oauthFlow } = site.wiki;
    for (const call of [
      () => tokens.create(anonymous, { name: 'x' }),
      () => tokens.create(anonymous, { name: 'x', login: 'admin' }),
      () => tokens.list(anonymous),
      () => users.changeOwnPassword(anonymous, 'a', 'b'),
      () => oauthFlow.authorize(anonymous, 'f00'),
    ])
      await assert.rejects(call, { status: 401 }, String(call));
    await assert.rejects(tokens.revoke(anonymous, (await site.bearer()).id), { code: -32005 });
  });
});

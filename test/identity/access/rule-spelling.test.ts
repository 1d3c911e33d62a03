import assert from 'node:assert/strict';
import { wikiwire } from '../../support/cli.js';
import { useWiki } from '../../support/wiki.js';

describe('a rule as people write it', () => {
  const site = useWiki();
  const set = (line) => wikiwire(['acl', 'set', ...line.split(' '), '--database', site.database]);
  const added = async () =>
    (await site.admin.call('plugin.acl.listAcls')).slice(2).map(({ scope, user }) => `${scope} ${user}`);

  it('is stored as it was plainly meant, and can be removed by the same words', async () => {
    for (const [written, stored] of Object.entries({
      'secret: @all': 'secret:* @ALL',
      ':a:b/ @Ops': 'a:b:* @ops',
      'home:%user%:* %user%': 'home:%USER%:* %USER%',
      'team:%Group%: @%group%': 'team:%GROUP%:* @%GROUP%',
    })) {
      await site.rules(`${written} 0`);
      assert.deepEqual(await added(), [stored]);
      assert.equal(await site.admin.call('plugin.acl.delAcl', ...written.split(' ')), true);
    }
  });

  it('is refused where it would protect nothing', async () => {
    for (const line of [
      'a ALL',
      'a all',
      'a *',
      'a* @ALL',
      'home:@USER@:* @user',
      'home:%USER:* @user',
      'a %NAME%',
      'home:$USER @user',
    ])
      await assert.rejects(site.rules(`${line} 0`), { code: -32602 }, line);
    assert.deepEqual(await added(), []);
    await site.user('all');
    await site.rules('a all 0');
    assert.deepEqual(await added(), ['a all']);
  });

  it('is printed as stored, with a warning if it may have missed', async () => {
    await site.pages({ 'secret:page': 'x' });
    assert.deepEqual(await set('Secret: @all none'), {
      status: 0,
      stdout: '@ALL has level 0 on secret:*.\n',
      stderr: '',
    });
    const { stderr } = await set('secret editors none');
    assert.match(stderr, /the namespace is secret:\*\n.*a group is written @editors\n$/);
  });
});

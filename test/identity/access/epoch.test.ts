import assert from 'node:assert/strict';
import { useWiki } from '../../support/wiki.js';

describe('the epoch that cached rights are checked against', () => {
  const site = useWiki();

  // If it ever came back to an earlier value, what was cached then would hold again.
  it('rises with every change to rules, users, tokens and consumers', async () => {
    const [{ id }, { consumerKey }] = [await site.bearer(), await site.oauth()];
    const epoch = async () => (await site.wiki.database.reader('wiki_state').first()).access_epoch;
    for (const call of [
      ['plugin.acl.addAcl', 'a', 'kim', 1],
      ['plugin.acl.delAcl', 'a', 'kim'],
      ['dokuwiki.createUser', { user: 'kim', name: 'Kim', password: 'password' }],
      ['auth.updateUser', 'kim', { groups: ['ops'] }],
      ['plugin.usermanager.deleteUser', 'kim'],
      ['auth.revokeToken', id],
      ['oauth.setConsumerKey', consumerKey, ''],
      ['oauth.removeConsumer', consumerKey],
    ]) {
      const before = await epoch();
      await site.admin.call(...call);
      assert.ok((await epoch()) > before, call[0]);
    }
  });
});

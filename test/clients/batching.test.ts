import assert from 'node:assert/strict';
import { WikiClient } from '../../clients/index.js';
import { range } from '../support/waiting.js';
import { ADMIN_PASSWORD, useWiki } from '../support/wiki.js';

for (const wire of ['json', 'xml']) {
  describe(`a client that batches over ${wire}`, () => {
    const site = useWiki();
    let requests;
    const client = (options = {}, send = fetch) => {
      requests = 0;
      const counting = (...given) => (requests++, send(...given));
      return new WikiClient({
        url: site.url,
        user: 'admin',
        password: ADMIN_PASSWORD,
        wire,
        batch: true,
        fetch: counting,
        ...options,
      });
    };
    const outcomes = async (calls) =>
      (await Promise.allSettled(calls)).map(({ value, reason }) =>
        reason ? [reason.code, reason.status] : value,
      );

    it("sends one turn's calls together, in order, and gives each what it would get alone", async () => {
      const mixed = (wiki) => [
        wiki.call('core.getPageHTML', 'none'),
        wiki.call('core.getWikiTitle'),
        wiki.call('core.whoAmI').then(() => 'me'),
      ];
      for (const user of ['admin', undefined]) {
        const alone = await outcomes(mixed(client({ user, batch: false })));
        assert.equal(requests, 3);
        assert.deepEqual(await outcomes(mixed(client({ user }))), alone);
        assert.equal(requests, 1);
      }
      const wiki = client();
      assert.deepEqual(
        await outcomes([wiki.call('wiki.putPage', 'a', 'text'), wiki.call('wiki.getPage', 'a')]),
        [true, 'text'],
      );
    });

    it('cuts a long batch, and keeps the order', async () => {
      const wiki = client();
      await Promise.all([
        wiki.call('wiki.putPage', 'a', 'x'),
        ...range(150).map(() => wiki.call('core.getWikiTime')),
        wiki.call('core.appendPage', 'a', 'y'),
      ]);
      assert.deepEqual([requests, await site.admin.call('wiki.getPage', 'a')], [2, 'xy']);
    });

    it('fails every call of a refused request, and repeats none that holds a write', async () => {
      const wrong = client({ password: 'wrong' });
      assert.deepEqual(await outcomes([wrong.call('core.whoAmI'), wrong.call('core.whoAmI')]), [
        [-32603, 401],
        [-32603, 401],
      ]);
      for (const [method, tries] of [
        ['wiki.getPage', 2],
        ['wiki.putPage', 1],
      ]) {
        const cut = client({ retries: 1 }, () => Promise.reject(new Error('cut')));
        await assert.rejects(Promise.all([cut.call('core.whoAmI'), cut.call(method, 'a')]), /cut/);
        assert.equal(requests, tries);
      }
    });
  });
}

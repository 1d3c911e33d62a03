import assert from 'node:assert/strict';
import { PROXY_SECRET, withExamplePlugin } from '../../support/example-plugin.js';
import { useWiki } from '../../support/wiki.js';

describe(`the example plugin`, () => {
  const site = useWiki(withExamplePlugin);
  const viaProxy = (secret) => site.with({ 'X-Office-User': 'admin', 'X-Office-Secret': secret });

  it('signs a user in from a header', async () => {
    assert.equal((await viaProxy(PROXY_SECRET).call('core.whoAmI')).login, 'admin');
    await assert.rejects(viaProxy(PROXY_SECRET).call('plugin.acl.listAcls'), { message: /"admin" scope/ });
    await assert.rejects(viaProxy('guess').call('core.whoAmI'), { status: 401 });
  });

  it('vetoes a save', async () => {
    await assert.rejects(site.pages({ leak: 'CONFIDENTIAL' }), { code: 136, message: /archive/ });
    assert.deepEqual((await site.admin.call('wiki.getChanges')).changes, []);
  });

  it('adds a method to both wires and the description, a markup rule and an indexed key', async () => {
    await site.pages({ meeting: 'in ++B<12>++ today' });
    for (const wire of ['call', 'xml'])
      assert.equal(await site.admin[wire]('plugin.office.countWords', 'meeting'), 3);
    assert.match(
      await (await site.anonymous.fetch('/openapi.yaml')).text(),
      /\/jsonrpc\/plugin\.office\.countWords/,
    );
    assert.match(
      await site.admin.call('wiki.getPageHTML', 'meeting'),
      /<span class="room">B&lt;12&gt;<\/span>/,
    );
    assert.deepEqual((await site.admin.call('wiki.lookupKey', 'room', 'B<12>')).pages, ['meeting']);
  });

  it('adds to JSINFO for each caller', async () => {
    const plugin_office = { greeting: 'Hello, Administrator' };
    const expected = {
      id: 'a:b',
      namespace: 'a',
      ACT: 'show',
      useHeadingNavigation: 0,
      useHeadingContent: 0,
      plugin_office,
    };
    assert.deepEqual(await site.admin.call('wiki.getJsInfo', 'A:B'), expected);
  });
});

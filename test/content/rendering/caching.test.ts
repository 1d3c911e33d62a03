import assert from 'node:assert/strict';
import { eventually, range } from '../../support/waiting.js';
import { startWiki } from '../../support/wiki.js';

describe('cached HTML', () => {
  it('looks its links up again only for a change to a page that it names', async () => {
    const site = await startWiki();
    const isLinked = async () => (await site.admin.call('wiki.getPageHTML', 'page')).includes('wikilink1');
    await site.pages({ page: '[[target]]', target: 'text' });
    assert.equal(await isLinked(), true);
    // Behind the wiki's back, so that only a new look-up would tell.
    await site.wiki.database.writer('pages').where({ id: 'target' }).update({ live: 0 });
    await site.pages({ unrelated: 'text' });
    assert.equal(await isLinked(), true);
    await site.wiki.database.writer('pages').where({ id: 'target' }).update({ live: 1 });
    await site.pages({ target: '' });
    assert.equal(await isLinked(), false);
  });

  it('is kept deflated once there is no room for it as it is', async () => {
    let parsed = 0;
    const setup = ({ on }) => on('PARSER_WIKITEXT_PREPROCESS', 'BEFORE', () => parsed++);
    const site = await startWiki({ cacheBytes: 400_000 }, { plugins: [{ name: 'counting', setup }] });
    const ids = range(12).map((n) => `page${n}`);
    await site.pages(Object.fromEntries(ids.map((id) => [id, `== ${id} ==\n${'**é**😀 '.repeat(1000)}`])));
    const readAll = async () => {
      const all = [];
      for (const id of ids) all.push(await site.admin.call('wiki.getPageHTML', id));
      return all;
    };
    const first = await readAll();
    await eventually(async () => {
      const before = parsed;
      assert.deepEqual(await readAll(), first);
      return parsed === before;
    });
    assert.ok(2 * first.join('').length > 400_000);
  });
});

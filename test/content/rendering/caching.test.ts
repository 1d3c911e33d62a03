import assert from 'node:assert/strict';
import { range } from '../../support/waiting.js';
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

  /** A wiki that notes each page that it parses. */
  async function startCounting(settings = {}) {
    const parsed = [];
    const setup = ({ on }) => on('PARSER_WIKITEXT_PREPROCESS', 'BEFORE', ({ data }) => parsed.push(data.id));
    const site = await startWiki(settings, { plugins: [{ name: 'counting', setup }] });
    return { site, renderings: (id) => parsed.filter((each) => each === id).length };
  }

  it('outlives an edit of a page that it links to, unless the link would look different', async () => {
    const { site, renderings } = await startCounting();
    const html = () => site.admin.call('wiki.getPageHTML', 'page');
    await site.pages({ page: '[[target]] [[wanted]]', target: 'text' });
    const first = await html();
    const before = renderings('page');
    await site.pages({ target: 'other text' });
    assert.deepEqual([await html(), renderings('page')], [first, before]);
    await site.pages({ wanted: 'text' });
    assert.doesNotMatch(await html(), /wikilink2/);
  });

  it('is kept for each way in which readers see its links', async () => {
    const { site, renderings } = await startCounting();
    await site.pages({ page: '[[secret]]', secret: 'text' });
    await site.admin.call('plugin.acl.addAcl', 'secret', '@user', 0);
    const readers = [site.admin, await site.user('ann'), await site.user('bob')];
    const before = renderings('page');
    for (const reader of [...readers, ...readers])
      assert.equal(
        (await reader.call('wiki.getPageHTML', 'page')).includes('wikilink1'),
        reader === site.admin,
      );
    assert.equal(renderings('page'), before + 2);
  });

  it('is kept deflated, so that more than `cacheBytes` of it fits', async () => {
    const { site, renderings } = await startCounting({ cacheBytes: 400_000 });
    const ids = range(12).map((n) => `page${n}`);
    await site.pages(Object.fromEntries(ids.map((id) => [id, `== ${id} ==\n${'**é**😀 '.repeat(1000)}`])));
    const readAll = () => Promise.all(ids.map((id) => site.admin.call('wiki.getPageHTML', id)));
    const first = await readAll();
    const before = ids.map(renderings);
    assert.deepEqual([await readAll(), ids.map(renderings)], [first, before]);
    assert.ok(2 * first.join('').length > 400_000);
  });
});

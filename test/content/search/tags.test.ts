import assert from 'node:assert/strict';
import { useWiki } from '../../support/wiki.js';

describe('tags', () => {
  const site = useWiki({ plugins: ['tag'] });
  let reader;
  beforeEach(async () => {
    reader = await site.user('reader');
    await site.rules('secret:* reader 0');
    await site.pages({
      a: '== A ==\n{{tag>réseau Réseau "two words"}}',
      b: '{{tag>réseau C++}}',
      d: '{{tag>c}}',
      'secret:x': '{{tag>reseau zebra}}',
    });
    await site.admin.call('wiki.putPage', 'c', '---\ntags: [RESEAU]\n---\n', { syntax: 'markdown' });
  });
  const lookUp = async (value) => (await reader.call('wiki.lookupKey', 'subject', value)).pages;

  it('are found by what their links say, in every way of looking', async () => {
    assert.match(await reader.call('wiki.getPageHTML', 'a'), /id=tag:reseau"/);
    const ids = (pages) => pages.map(({ id }) => id);
    for (const found of [
      await lookUp('reseau'),
      await lookUp('tag:reseau'),
      await reader.call('core.getPageBackLinks', 'tag:reseau'),
      ids((await reader.call('wiki.view', 'tag:reseau')).backlinks),
      ids(await reader.all('pages', 'wiki.getTagged', 'Réseau', { limit: 2 })),
    ])
      assert.deepEqual(found, ['a', 'b', 'c']);
    assert.deepEqual(await reader.call('wiki.getTagged', 'tag:two_words'), {
      name: 'two words',
      pages: [{ id: 'a', title: 'A' }],
    });
  });

  it('keep their exact meaning in any other spelling', async () => {
    assert.deepEqual([await lookUp('C++'), await lookUp('réseau')], [['b'], ['a', 'b']]);
  });

  it('are listed with the number of readable pages, and follow edits', async () => {
    const listed = async () =>
      (await reader.all('tags', 'wiki.getTags', { limit: 2 })).map(
        ({ id, name, count }) => `${id} ${name} ${count}`,
      );
    assert.deepEqual(await listed(), ['tag:c C++ 2', 'tag:reseau réseau 3', 'tag:two_words two words 1']);
    assert.deepEqual(await lookUp('reseau'), ['a', 'b', 'c']);
    await site.pages({ a: 'none', b: '' });
    await site.admin.call('wiki.setMeta', 'd', { subject: ['Réseau'] });
    assert.deepEqual(await listed(), ['tag:c c 1', 'tag:reseau RESEAU 2']);
    assert.deepEqual(await lookUp('reseau'), ['c', 'd']);
  });
});

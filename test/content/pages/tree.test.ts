import fc from 'fast-check';
import assert from 'node:assert/strict';
import { seeded } from '../../support/seed.js';
import { useWiki } from '../../support/wiki.js';

describe('wiki.getTree', () => {
  const site = useWiki({ hidePages: 'unlisted' });

  it('lists one level with titles, namespaces first, and none that holds nothing readable', async () => {
    const reader = await site.user('reader');
    await site.rules('secret:* reader 0', 'half:start reader 0');
    await site.pages({
      ...{ about: '== About us ==', bare: 'text', unlisted: 'x', 'unlisted:x': 'x', 'secret:x': 'x' },
      ...{
        'docs:start': '== Manual ==',
        'docs:deep:er:x': 'x',
        'half:start': '== Zebra ==',
        'half:open': 'x',
      },
    });
    assert.deepEqual(await reader.call('wiki.getTree'), {
      items: [
        { kind: 'namespace', id: 'docs', title: 'Manual', start: 'docs:start' },
        { kind: 'namespace', id: 'half', title: 'half' },
        { kind: 'page', id: 'about', title: 'About us' },
        { kind: 'page', id: 'bare', title: 'bare' },
      ],
    });
    assert.deepEqual(
      (await reader.call('wiki.getTree', 'Docs:')).items.map(({ id }) => id),
      ['docs:deep', 'docs:start'],
    );
    assert.deepEqual(await reader.call('wiki.getTree', 'secret'), { items: [] });
  });

  it('gives, in pages of any size, what the list of all pages implies', async () => {
    const part = fc.constantFrom('a', 'a-b', 'a0', 'a_b', 'ab');
    const id = fc.array(part, { minLength: 1, maxLength: 3 }).map((parts) => parts.join(':'));
    const round = async (added, namespace, limit) => {
      await site.admin.call(
        'wiki.edit',
        added.map((each) => ({ id: each, text: 'x' })),
      );
      const prefix = namespace && `${namespace}:`;
      const below = (await site.admin.call('wiki.getPages')).pages
        .filter((each) => each.startsWith(prefix))
        .map((each) => each.slice(prefix.length).split(':'));
      const named = (kind, some) => [...new Set(some.map(([name]) => `${kind} ${prefix}${name}`))].sort();
      const items = await site.admin.all('items', 'wiki.getTree', namespace, { limit });
      assert.deepEqual(
        items.map((item) => `${item.kind} ${item.id}`),
        [
          ...named(
            'namespace',
            below.filter(({ length }) => length > 1),
          ),
          ...named(
            'page',
            below.filter(({ length }) => length === 1),
          ),
        ],
      );
    };
    await fc.assert(
      fc.asyncProperty(
        fc.uniqueArray(id, { maxLength: 4 }),
        fc.oneof(fc.constant(''), part),
        fc.integer({ min: 1, max: 4 }),
        round,
      ),
      { ...seeded(25), endOnFailure: true },
    );
  });
});

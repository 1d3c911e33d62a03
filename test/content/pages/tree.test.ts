import fc from 'fast-check';
import assert from 'node:assert/strict';
import { seeded } from '../../support/seed.js';
import { startWiki, useWiki } from '../../support/wiki.js';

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
        { kind: 'namespace', id: 'half', title: 'half' },
        { kind: 'namespace', id: 'docs', title: 'Manual', start: 'docs:start' },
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
      const named = (kind, some) =>
        [...new Set(some.map(([name]) => `${kind} ${prefix}${name}`))].sort(
          new Intl.Collator('en', { numeric: true }).compare,
        );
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

describe('lists for people', () => {
  const titlesOf = (items) => items.map(({ title }) => title);
  const pagesTitled = (titles, rest = '') =>
    Object.fromEntries(titles.map((title, at) => [`p${titles.length - at}`, `== ${title} ==\n${rest}`]));

  for (const [language, titles] of Object.entries({
    en: ['apple', 'Äther', 'Éclair', 'Part 2', 'Part 10', 'Zebra'],
    sv: ['apple', 'Zebra', 'Äther'],
    el: ['Άλφα', 'βήτα', 'Έψιλον', 'Ωμέγα'],
  })) {
    it(`are in the order of the language ${language}, and DokuWiki's in that of ids`, async () => {
      const site = await startWiki({ language, plugins: ['all'] });
      const { admin } = site;
      await site.pages(pagesTitled(titles, '[[target]] {{tag>all}}'));
      assert.deepEqual(titlesOf(await admin.all('items', 'wiki.getTree', '', { limit: 2 })), titles);
      assert.deepEqual(titlesOf(await admin.all('pages', 'wiki.getTagged', 'all', { limit: 2 })), titles);
      assert.deepEqual(titlesOf((await admin.call('wiki.view', 'target')).backlinks), titles);
      const list = await admin.call('wiki.preview', 'x', '<nspages : -h1 -simpleList>');
      assert.deepEqual(list.match(/(?<=>)[^<>]+(?=<\/a>)/g), titles);
      const ids = (await admin.call('core.listPages')).map(({ id }) => id);
      assert.deepEqual(ids, Object.keys(pagesTitled(titles)).reverse());

      await admin.call('wiki.putPage', 'p1', `{{tag>${titles.map((title) => `"${title}"`).join(' ')}}}`);
      const tags = await admin.all('tags', 'wiki.getTags', { limit: 2 });
      assert.deepEqual(
        tags.map(({ name }) => name).filter((name) => name !== 'all'),
        titles,
      );
    });
  }

  it('follow new titles, deletions and moves, also between two pages of the list', async () => {
    const site = await startWiki();
    await site.pages({ a: '== Same ==', b: '== Same ==', c: '== Same ==', d: '== Top ==', e: '== Up ==' });
    const { next: cursor } = await site.admin.call('wiki.getTree', '', { limit: 2 });
    await site.pages({ b: '', e: '== Early ==', f: '== Table ==' });
    await site.admin.call('wiki.movePage', 'd', 'g');
    const idsAfter = async (options) =>
      (await site.admin.call('wiki.getTree', '', options)).items.map(({ id }) => id);
    assert.deepEqual(await idsAfter({ cursor }), ['c', 'f', 'g']);
    assert.deepEqual(await idsAfter({}), ['e', 'a', 'c', 'f', 'g']);
  });
});

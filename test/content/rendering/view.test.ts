import assert from 'node:assert/strict';
import { blankPng } from '../../support/pictures.js';
import { range } from '../../support/waiting.js';
import { startWiki, useWiki } from '../../support/wiki.js';

describe('wiki.view', () => {
  const site = useWiki({ plugins: ['pageredirect', 'include'], hidePages: 'unlisted' });
  const view = (...params) => site.admin.call('wiki.view', ...params);
  let reader;
  beforeEach(async () => {
    reader = await site.user('reader');
    await site.rules('secret:* reader 0');
  });

  it('gives in one call what the other methods give, on both wires', async () => {
    const id = 'docs:guide:setup';
    await site.pages({
      'docs:start': '====== Docs ======\n[[docs:guide:setup]]',
      [id]: '====== Setup ======\n===== One =====\n[[docs:]]\n===== One =====',
      bare: `[[${id}]]`,
    });
    const [{ revision, time }] = (await reader.call('wiki.getRevisions', id)).revisions;
    const expected = {
      ...{ id, exists: true, title: 'Setup', html: await reader.call('wiki.getPageHTML', id) },
      toc: (await reader.call('wiki.getPageTree', id)).toc,
      ...{ revision, modified: time, author: 'admin', permission: 8, syntax: 'dokuwiki' },
      meta: await reader.call('wiki.getMeta', id),
      breadcrumbs: [
        { id: 'docs:start', title: 'Docs' },
        { id: 'docs:guide:', title: 'guide' },
      ],
      backlinks: [
        { id: 'bare', title: 'bare' },
        { id: 'docs:start', title: 'Docs' },
      ],
      ...{ moreBacklinks: false, currentRevision: revision, mediaNamespace: 'docs:guide' },
      ...{ language: 'en', direction: 'ltr' },
    };
    assert.deepEqual(await reader.call('wiki.view', 'Docs:Guide:Setup'), expected);
    for (const round of ['first', 'cached'])
      assert.deepEqual({ ...(await reader.xml('wiki.view', id)), modified: time }, expected, round);
  });

  it('takes a namespace for its start page, whichever the caller can read', async () => {
    await site.pages({ start: 'root', 'a:start': 'a', 'a:a': 'other', b: 'b', 'b:c': 'c' });
    await site.rules('a:start reader 0');
    const ids = (caller) =>
      Promise.all(['', ':', 'A:', 'b:', 'none:'].map(async (id) => (await caller.call('wiki.view', id)).id));
    assert.deepEqual(await ids(site.admin), ['start', 'start', 'a:start', 'b', 'none:start']);
    assert.deepEqual(await ids(reader), ['start', 'start', 'a:a', 'b', 'none:start']);
    await assert.rejects(view('???'), { code: 131 });
  });

  it('tells of a missing page, and refuses a revision that there is not', async () => {
    await site.pages({ a: '[[gone]]', gone: '== Old ==' });
    const first = await site.admin.revision('gone');
    await site.pages({ gone: '' });
    const { exists, html, revision, backlinks, meta } = await view('gone');
    assert.deepEqual(
      [exists, html, revision, backlinks, meta],
      [false, '', 0, [{ id: 'a', title: 'a' }], {}],
    );
    const old = await view('gone', { rev: first });
    assert.deepEqual([old.exists, old.title, old.revision, old.currentRevision], [true, 'Old', first, 0]);
    await assert.rejects(view('a', { rev: 5 }), { code: 121 });
  });

  it('follows moves and redirects to their end, with the section', async () => {
    await site.pages({ first: '== Target ==\n== Part ==' });
    const rev = await site.admin.revision('first');
    await site.admin.call('wiki.movePage', 'first', 'second');
    await site.admin.call('wiki.movePage', 'second', 'third');
    await site.pages({ sign: '~~REDIRECT>first#Part~~', post: '#REDIRECT sign' });
    await site.admin.call('wiki.putPage', 'md', '---\nredirect: Third\n---\n', { syntax: 'markdown' });
    const end = async (...params) => {
      const { id, redirectedFrom, anchor } = await view(...params);
      return [id, redirectedFrom, anchor];
    };
    assert.deepEqual(await end('first'), ['third', 'first', undefined]);
    assert.deepEqual(await end('first', { rev }), ['third', 'first', undefined]);
    assert.deepEqual(await end('post'), ['third', 'post', 'part']);
    assert.deepEqual(await end('md'), ['third', 'md', undefined]);
    assert.deepEqual(await end('post', { redirect: false }), ['post', undefined, undefined]);
    await site.pages({ first: 'back in use' });
    assert.deepEqual(await end('first'), ['first', undefined, undefined]);
  });

  it('stays where it is for a loop, another site, or a missing or hidden target', async () => {
    await site.pages({ moved: 'text', 'secret:x': 'zebra', 'secret:hop': '~~REDIRECT>:loop~~' });
    await site.admin.call('wiki.movePage', 'moved', 'secret:zebra');
    const targets = {
      loop: 'back',
      back: 'loop',
      self: 'self',
      far: 'https://example.org/',
      lost: 'none',
      door: 'secret:x',
      hop: 'secret:hop',
    };
    for (const [id, target] of Object.entries(targets)) await site.pages({ [id]: `~~REDIRECT>${target}~~` });
    for (const id of [...Object.keys(targets), 'moved']) {
      const seen = await reader.call('wiki.view', id);
      assert.deepEqual([seen.id, seen.redirectedFrom, seen.exists], [id, undefined, id !== 'moved']);
      assert.doesNotMatch(JSON.stringify(seen), /zebra/);
    }
    assert.equal((await view('door')).id, 'secret:x');
  });

  it('names no hidden page among breadcrumbs and backlinks, nor counts one towards the cap', async () => {
    const linking = (prefix, count) => range(count).map((n) => ({ id: `${prefix}${n}`, text: '[[:a:b]]' }));
    await site.admin.call('wiki.edit', [
      ...linking('p', 50),
      ...linking('secret:p', 2),
      ...linking('unlisted', 1),
    ]);
    await site.pages({ 'a:start': '== Zebra ==', 'a:b': 'text' });
    await site.rules('a:start reader 0');
    const [own, all] = [await reader.call('wiki.view', 'a:b'), await view('a:b')];
    assert.deepEqual(
      [own.backlinks.length, own.moreBacklinks, all.backlinks.length, all.moreBacklinks],
      [50, false, 50, true],
    );
    assert.deepEqual(own.breadcrumbs, [{ id: 'a:', title: 'a' }]);
  });

  it('lists included headings under the anchors that they have here', async () => {
    await site.pages({ part: '===== Same =====\ntext', whole: '===== Same =====\n{{page>part}}' });
    const { toc, html } = await view('whole');
    assert.deepEqual(
      toc.map(({ anchor, page }) => [anchor, page]),
      [
        ['same', undefined],
        ['same1', 'part'],
      ],
    );
    assert.match(html, /id="same1"/);
  });

  it("signs every URL of a file for each caller, and leaves others' HTML alone", async () => {
    await site.admin.upload('photo.png', await blankPng(1000, 500));
    await site.admin.upload('secret:plan.png', await blankPng(10, 10));
    await site.pages({
      page: '{{photo.png}} {{photo.png?20&linkonly}} {{secret:plan.png?nolink}} [[other]]',
    });
    const plain = await reader.call('wiki.getPageHTML', 'page');
    const statuses = async (caller) => {
      const { html } = await caller.call('wiki.view', 'page', { signMedia: true });
      assert.doesNotMatch(html, /lib\/exe|\[/);
      const urls = html.match(/http:[^" ]+/g).map((url) => url.replaceAll('&amp;', '&'));
      return Promise.all(urls.map(async (url) => (await fetch(url)).status));
    };
    assert.deepEqual(await statuses(site.admin), [200, 200, 200, 200, 200, 200]);
    assert.deepEqual(await statuses(reader), [200, 200, 200, 200, 200, 403]);
    assert.equal((await reader.call('wiki.view', 'page')).html, plain);

    await site.rules('* @ALL 1');
    const { html } = await site.anonymous.call('wiki.view', 'page', { signMedia: true });
    assert.match(html, new RegExp(`src="${site.url}/media/photo.png\\?v=\\w+"`));
  });

  it('lets a plugin change a result without changing later ones', async () => {
    await site.pages({ page: '== Title ==' });
    site.wiki.events.on(
      'ACTION_ACT_PREPROCESS',
      'AFTER',
      ({ result }) => void result.toc?.push(result.toc[0]),
    );
    for (const round of ['first', 'second'])
      assert.equal((await site.admin.xml('wiki.view', 'page')).toc.length, 2, round);
  });

  describe('at GET /pages/ID', () => {
    it('is the same, with an ETag that changes with all that another process does to the answer', async () => {
      const other = await startWiki({ database: site.database, plugins: ['pageredirect', 'include'] });
      await site.pages({ 'a:page': '[[wanted]] {{pic.png}} {{page>part}}', 'a:part': 'one' });
      let etag = '"none"';
      const ask = () => reader.fetch('/pages/a:page', { headers: { 'If-None-Match': etag } });
      const changes = {
        nothing: () => undefined,
        'a link comes to lead somewhere': () => other.pages({ 'a:wanted': 'here' }),
        'a file arrives': async () => other.admin.upload('a:pic.png', await blankPng(4, 4)),
        'an included page changes': () => other.pages({ 'a:part': 'two' }),
        'a page links to it': () => other.pages({ fan: '[[a:page]]' }),
        'that page gets a title': () => other.pages({ fan: '== Fan ==\n[[a:page]]' }),
        'the link goes': () => other.pages({ fan: '== Fan ==' }),
        'its namespace gets a start page': () => other.pages({ 'a:start': '== A ==' }),
        'its metadata is set': () => other.admin.call('wiki.setMeta', 'a:page', { state: ['draft'] }),
        'rights change': () => site.rules('a:page reader 1'),
        'its text changes': () => other.pages({ 'a:page': 'new' }),
      };
      for (const [name, change] of Object.entries(changes)) {
        await change();
        const reply = await ask();
        assert.equal(reply.status, 200, name);
        assert.deepEqual(await reply.json(), await reader.call('wiki.view', 'a:page'), name);
        etag = reply.headers.get('etag');
        await other.pages({ elsewhere: name });
        assert.equal((await ask()).status, 304, name);
      }
    });

    it('takes the options in its query, and keeps shared caches out', async () => {
      await site.pages({ start: '{{a.png}}', 'secret:x': 'x' });
      const signed = await reader.fetch('/pages/?signMedia');
      assert.equal(signed.headers.get('cache-control'), 'private, no-cache');
      assert.match((await signed.json()).html, /signature=/);
      const status = async (path, caller = reader) => (await caller.fetch(`/pages/${path}`)).status;
      assert.deepEqual(
        [
          await status('start?rev=x'),
          await status('start?signmedia=1'),
          await status('start?rev=1'),
          await status('secret:x'),
          await status('start', site.anonymous),
        ],
        [400, 400, 404, 403, 401],
      );
    });
  });
});

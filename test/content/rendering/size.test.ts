import assert from 'node:assert/strict';
import { png } from '../../support/files.js';
import { range } from '../../support/waiting.js';
import { startWiki } from '../../support/wiki.js';

const DEEP = `${'n'.repeat(240)}:p`;
const past = (setting, what = '') => ({
  code: -32001,
  message: new RegExp(`${what}.*\\(${setting} is \\d+\\)`),
});
const TOO_MUCH_HTML = past('maxRenderedBytes', 'HTML');
const many = (count, make, between = '') => range(count).map(make).join(between);

describe('the size of what is made of one page', () => {
  it('is no matter for a long text, which is escaped in parts', async () => {
    const site = await startWiki();
    const html = await site.admin.call('wiki.preview', 'a', '&😀'.repeat(100_000));
    assert.equal(html, `\n<p>${'&amp;😀'.repeat(100_000)}</p>\n`);
  });

  it('is bounded by default, with room for a page of the greatest length', async () => {
    const site = await startWiki();
    await site.rules('* @ALL 1');
    await assert.rejects(site.anonymous.call('wiki.preview', DEEP, '[[a]]'.repeat(200_000)), TOO_MUCH_HTML);
    const line = (n) => `  * **Item ${n}** is in [[chapter_${n}|a "chapter"]] ${'& more words '.repeat(6)}\n`;
    const text = `${many(33_000, line).slice(0, 4 * 2 ** 20 - 9)}\n\nThe end`;
    assert.equal(text.length, site.wiki.settings.maxPageBytes);
    assert.match((await site.admin.call('wiki.preview', 'team:docs:long', text)).slice(-20), /The end/);
  });

  it('is counted to the byte, with footnotes', async () => {
    const text = 'é ((a)) ((語))';
    const preview = async (settings) => (await startWiki(settings)).admin.call('wiki.preview', 'p', text);
    const html = await preview();
    assert.equal(await preview({ maxRenderedBytes: Buffer.byteLength(html) }), html);
    await assert.rejects(preview({ maxRenderedBytes: Buffer.byteLength(html) - 1 }), TOO_MUCH_HTML);
  });

  it('takes in lists, tags, includes and signed addresses', async () => {
    const site = await startWiki({ plugins: ['all'], maxRenderedBytes: 10_000 });
    const tags = `{{tag>a ${many(49, (n) => `t${n}`, ' ')}}}`;
    await site.pages({ 'ns:a': `${tags} [[:target]]` });
    for (const [markup, times] of [
      ['{{topic>a&tags}}', 5],
      ['{{page>ns:a}}', 5],
      ...['{{backlinks>target}}', '{{indexmenu>ns}}', '<nspages ns>', '<catlist ns>'].map((list) => [
        list,
        80,
      ]),
    ]) {
      await site.admin.call('wiki.preview', 'p', markup);
      await assert.rejects(site.admin.call('wiki.preview', 'p', markup.repeat(times)), TOO_MUCH_HTML, markup);
    }
    const far = await startWiki({ maxRenderedBytes: 10_000, publicUrl: `http://${'h.'.repeat(100)}test` });
    await far.admin.upload('a.png', png('x'));
    await far.pages({ files: '{{a.png}}'.repeat(20) });
    await far.admin.call('wiki.view', 'files');
    await assert.rejects(far.admin.call('wiki.view', 'files', { signMedia: true }), TOO_MUCH_HTML);
  });

  it("stops a plugin's generator at the limit", async () => {
    let pieces = 0;
    const setup = (host) =>
      host.addMarkupRule({
        name: 'long',
        reach: 'inline',
        opener: /~~LONG~~/,
        parse: (parser, opener) => ({
          type: 'custom',
          rule: 'long',
          children: [],
          ...parser.spanFrom(opener),
        }),
        *render() {
          while (++pieces < 100) yield 'x'.repeat(100_000);
        },
      });
    const site = await startWiki({ maxRenderedBytes: 250_000 }, { plugins: [{ name: 'long', setup }] });
    await assert.rejects(site.admin.call('wiki.preview', 'p', '~~LONG~~'), TOO_MUCH_HTML);
    assert.equal(pieces, 3);
  });

  it('bounds the syntax tree and the list of links, and leaves the text to be read and mended', async () => {
    const site = await startWiki({ maxRenderedBytes: 10_000 });
    const text = '[[a]]'.repeat(200);
    await site.pages({ [DEEP]: text });
    await assert.rejects(site.admin.call('wiki.getPageTree', DEEP), past('maxRenderedBytes', 'syntax tree'));
    await assert.rejects(site.admin.call('wiki.listLinks', DEEP), past('maxRenderedBytes', 'list of links'));
    assert.equal(await site.admin.call('wiki.getPage', DEEP), text);
    await site.pages({ [DEEP]: '[[a]]' });
    assert.equal((await site.admin.call('wiki.listLinks', DEEP)).length, 1);
  });

  it('refuses a text whose links spell out too much, but rebuilds the index over a stored one', async () => {
    const text = many(50, (n) => `[[a${n}]]`);
    const lax = await startWiki();
    await lax.pages({ [DEEP]: text });
    const { admin, wiki } = await startWiki({ database: lax.database, maxLinkBytes: 10_000 });
    await assert.rejects(admin.call('wiki.putPage', `${DEEP}2`, text), past('maxLinkBytes'));
    await assert.rejects(admin.call('wiki.preview', DEEP, text), past('maxLinkBytes'));
    assert.equal(await admin.call('wiki.getPage', `${DEEP}2`), '');
    await admin.call('wiki.putPage', `${DEEP}2`, '[[a]]'.repeat(50));
    await wiki.rebuilder.rebuild(true);
    assert.deepEqual(await admin.found('a49'), [DEEP]);
  });

  it('indexes one redirect, however many a page has', async () => {
    const { admin } = await startWiki({ plugins: ['pageredirect'] });
    await admin.call('wiki.putPage', 'ns:p', '~~REDIRECT>a#one~~ ~~REDIRECT>a#two~~');
    assert.deepEqual((await admin.call('wiki.getMeta', 'ns:p')).redirect, ['ns:a#one']);
  });

  it('shows front matter as it is if a long key is repeated for many values', async () => {
    const { admin } = await startWiki();
    const text = `---\na: b\n? ${'k'.repeat(20_000)}\n: {${many(900, (n) => `k${n}: v`, ', ')}}\n---\n`;
    await admin.call('wiki.putPage', 'p', text, { syntax: 'markdown' });
    assert.equal((await admin.call('wiki.getPageTree', 'p')).children[0].type, 'code');
  });
});

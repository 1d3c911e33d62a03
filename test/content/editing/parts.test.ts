import fc from 'fast-check';
import assert from 'node:assert/strict';
import { LOCAL_OPERATOR } from '../../../src/index.js';
import { seeded } from '../../support/seed.js';
import { range } from '../../support/waiting.js';
import { useWiki } from '../../support/wiki.js';

const HEADINGS = {
  dokuwiki: (level, title) => `${'='.repeat(7 - level)} ${title} ${'='.repeat(7 - level)}\n`,
  markdown: (level, title) => `${'#'.repeat(level)} ${title}\n`,
};
const CODE = { dokuwiki: '<code>\n== No ==\n</code>\n', markdown: '```\n# No\n```\n' };

describe('parts of a page', () => {
  const site = useWiki({ plugins: ['wrap'], maxPageBytes: 10_000 });
  const call = (method, ...params) => site.admin.call(`wiki.${method}`, 'page', ...params);
  const section = async (anchor) => (await call('getSection', anchor)).text;

  for (const [syntax, heading] of Object.entries(HEADINGS)) {
    describe(`in ${syntax}`, () => {
      const [one, sub, two] = [
        `${heading(2, 'Été')}a\n\n`,
        `${heading(3, 'Sub')}${CODE[syntax]}\n`,
        `${heading(2, 'Two')}b\n`,
      ];
      const text = `Lead\n\n${one}${sub}${two}`;
      beforeEach(() => call('putPage', text, { syntax }));

      it('reads a section with its subsections, by anchor or by heading', async () => {
        const revision = await site.admin.revision('page');
        assert.deepEqual(await call('getSection', 'ete'), { text: one + sub, revision, start: 6 });
        assert.deepEqual(
          [await section('#sub'), await section('ÉTÉ'), await section('two'), await section('')],
          [sub, one + sub, two, 'Lead\n\n'],
        );
        await assert.rejects(section('no'), {
          code: 138,
          message: /no section is called "no".*"ete", "sub", "two"/,
        });
      });

      it('replaces or removes one, and keeps the next heading on its own line', async () => {
        const saved = await call('putSection', 'ete', `${heading(2, 'New')}c\r\nd`, { sum: 'why' });
        assert.deepEqual(saved, { id: 'page', revision: await site.admin.revision('page'), merged: false });
        assert.equal(await call('getPage'), `Lead\n\n${heading(2, 'New')}c\nd\n\n${two}`);
        await call('putSection', 'new', ' ');
        assert.equal(await call('getPage'), `Lead\n\n${two}`);
        assert.equal((await call('view')).syntax, syntax);
      });

      it('merges with later changes, even where the anchor has come to mean another section', async () => {
        const baseRev = await site.admin.revision('page');
        await call('putPage', `${heading(2, 'Two')}first\n\n${text}`);
        assert.equal((await call('putSection', 'two', `${two}mine\n`, { baseRev })).merged, true);
        assert.equal(await call('getPage'), `${heading(2, 'Two')}first\n\n${text}mine\n`);
        await assert.rejects(call('putSection', 'two', `${two}other\n`, { baseRev }), { code: 135 });
        await assert.rejects(section('Two'), { code: 139, message: /"two", "two1"/ });
      });

      it('changes nothing when any section is put back as it was read', async () => {
        const block = fc.oneof(
          fc.tuple(fc.integer({ min: 1, max: 4 }), fc.constantFrom('A', 'B')).map((each) => heading(...each)),
          fc.constantFrom('text\n', '\n', '  * item\n', CODE[syntax], '<WRAP>\n', '</WRAP>\n', '> quote\n'),
        );
        const round = async (blocks) => {
          await call('putPage', `start\n${blocks.join('')}`);
          const { toc, revision } = await call('view');
          for (const { anchor, title } of toc) {
            const own = await section(anchor);
            assert.match(own, new RegExp(`^[#=]+ ${title}`));
            assert.equal((await call('putSection', anchor, own)).revision, revision);
          }
        };
        await fc.assert(
          fc.asyncProperty(fc.array(block, { minLength: 4, maxLength: 10 }), round),
          seeded(15),
        );
      });
    });
  }

  it("ends a section with the plugin's block that it stands in, and cuts no block in two", async () => {
    const box = '<WRAP>\n====== Inner ======\nin\n</WRAP>\n';
    await call('putPage', `===== Outer =====\n${box}after\n===== Next =====`);
    assert.equal(await section('inner'), '====== Inner ======\nin\n');
    assert.equal(await section('outer'), `===== Outer =====\n${box}after\n`);
  });

  it("finds a Markdown heading that is underlined, or by GitHub's name", async () => {
    await call('putPage', 'Set up\n------\ntext\n\nNext\n----\n', { syntax: 'markdown' });
    await call('putSection', 'set-up', '## Done\nnew');
    assert.equal(await call('getPage'), '## Done\nnew\n\nNext\n----\n');
  });

  it('keeps new text apart from the sections before and after it', async () => {
    const [first, next] = ['# First\nlast words\n', 'Next\n====\nend\n'];
    const outcomes = {
      '# Own\nnew\n': '# Own\nnew\n\n',
      '# Own\n- item\n': '# Own\n- item\n\n',
      '# Own\n> quote': '# Own\n> quote\n\n',
      '# Own\n<div>x</div>\n': '# Own\n<div>x</div>\n\n',
      '# Own\n': '# Own\n',
      'Own\n===\nnew\n': '\nOwn\n===\nnew\n\n',
      'no heading\n\n': '\nno heading\n\n',
      '---\n\n': '\n---\n\n',
      '': '\n',
    };
    for (const [given, stored] of Object.entries(outcomes)) {
      await call('putPage', `${first}# Own\nold\n\n${next}`, { syntax: 'markdown' });
      await call('putSection', 'own', given);
      assert.equal(await call('getPage'), first + stored + next);
    }
  });

  it('refuses a section that leaves a block open around the next', async () => {
    for (const [syntax, page, own] of [
      ['markdown', '# A\na\n# B\nb\n', '# A\n```\ncode\n'],
      ['dokuwiki', '== A ==\n== B ==\n<code>b</code>\n', '== A ==\n<code>\n'],
      ['dokuwiki', '== A ==\n== B ==\n</WRAP>\n', '== A ==\n<WRAP>\n'],
    ]) {
      await call('putPage', page, { syntax });
      await assert.rejects(call('putSection', 'a', own), { code: -32602, message: /leaves open/ });
      assert.equal(await call('getPage'), page);
    }
  });

  it('leaves a page as it is around odd blanks', async () => {
    const text = '== One\u00a0 ==\na\n\u00a0\n== Last ==\nb\n  ';
    await call('putPage', text);
    for (const { anchor } of (await call('view')).toc)
      await call('putSection', anchor, await section(anchor));
    assert.equal(await call('getPage'), text);
  });

  it('works on a page that was stored with CRLF', async () => {
    await call('putPage', 'x');
    await site.wiki.database.writer('revisions').update({ text: '== A ==\r\none\r\ntwo\r\n== B ==\r\n' });
    await site.wiki.metaEditor.set(LOCAL_OPERATOR, 'page', { drops: ['the cache'] });
    await call('putSection', 'a', `${await section('a')}three\r\n`);
    await call('replace', 'one\r\ntwo', 'both');
    assert.equal(await call('getPage'), '== A ==\nboth\nthree\n== B ==\n');
  });

  it('replaces plain text that occurs once, or everywhere if asked', async () => {
    await call('putPage', 'a.c abc café aaa x x');
    await call('replace', 'a.c', '$& $1');
    await call('replace', 'café'.normalize('NFD'), 'tea');
    await assert.rejects(call('replace', 'x', 'y'), { code: 139, message: /occurs 2 times/ });
    await assert.rejects(call('replace', 'aa', 'y'), { code: 139 });
    await assert.rejects(call('replace', 'ABC', 'y'), { code: 138, message: /"ABC" is not in its source/ });
    await call('replace', ' x', '', { all: true });
    assert.equal(await call('getPage'), '$& $1 abc tea aaa');
  });

  it('lands all of many changes to different parts at once', async () => {
    await call(
      'putPage',
      range(10)
        .map((n) => `== S${n} ==\nold${n}\n`)
        .join(''),
    );
    await Promise.all(
      range(10).map((n) =>
        n % 2 ? call('replace', `old${n}`, 'new') : call('putSection', `s${n}`, `== S${n} ==\nnew`),
      ),
    );
    assert.equal(
      await call('getPage'),
      range(10)
        .map((n) => `== S${n} ==\nnew\n`)
        .join(''),
    );
  });

  it('refuses what makes no sense, and stores nothing', async () => {
    await assert.rejects(call('replace', 'a', 'b'), { code: 121 });
    await assert.rejects(call('putSection', 'a', 'b'), { code: 121 });
    await call('putPage', '== A ==');
    const baseRev = await site.admin.revision('page');
    await assert.rejects(call('replace', '', 'b'), /the text to find is empty/);
    await assert.rejects(call('putSection', 'a', ''), /nothing would be left/);
    await assert.rejects(call('putSection', '', 'x'), { code: 138 });
    await assert.rejects(call('putSection', 'a', 'x', { baseRev: 7 }), { code: 135 });
    await assert.rejects(call('replace', '=', 'x'.repeat(5000), { all: true }), /maxPageBytes/);
    const blind = await site.bearer(site.admin, { scopes: ['write'] });
    await assert.rejects(blind.call('wiki.replace', 'page', 'A', 'B'), { status: 403 });
    assert.equal(await site.admin.revision('page'), baseRev);
    await call('putPage', '');
    await assert.rejects(call('putSection', 'a', 'x', { baseRev }), {
      code: 135,
      message: /has been deleted/,
    });
  });
});

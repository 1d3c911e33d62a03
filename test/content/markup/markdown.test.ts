import assert from 'node:assert/strict';
import { png } from '../../support/files.js';
import { compact, headingsOf, linkedIds, wordsOf } from '../../support/html.js';
import { startWiki, useWiki } from '../../support/wiki.js';

describe('a Markdown page', () => {
  const site = useWiki({ syntax: 'markdown', useHeading: 'navigation', plugins: ['include'] });
  const html = async (text, id = 'docs:guide:page') =>
    compact(await site.admin.call('wiki.preview', id, text));
  const shown = async (id) => site.admin.call('wiki.getPageHTML', id);

  describe("has GitHub's", () => {
    it('tables, in which a link may have a bar', async () => {
      assert.equal(
        await html('| a | b |\n|:-:|---|\n| `x\\|y` | [[:p|P]] |\n| short |'),
        '<div class="table"><table class="inline"><thead><tr><th align="center" class="centeralign">a</th><th>b</th></tr></thead>' +
          '<tbody><tr><td align="center" class="centeralign"><code>x|y</code></td><td><a href="/doku.php?id=p" class="wikilink2">P</a></td></tr>' +
          '<tr><td align="center" class="centeralign">short</td><td></td></tr></tbody></table></div>',
      );
    });

    it('task lists and strikethrough', async () => {
      assert.equal(
        await html('- [x] ~~done~~\n- [ ] open\n- [y] no task'),
        '<ul><li class="task-list-item"><input type="checkbox" disabled="" checked=""> <del>done</del></li>' +
          '<li class="task-list-item"><input type="checkbox" disabled=""> open</li><li>[y] no task</li></ul>',
      );
    });

    it('bare addresses, without the full stop after them', async () => {
      const links = (
        await html('See www.example.org/a_b_c, https://example.org/(x). Or me@example.org. Not a.md')
      ).matchAll(/href="([^"]*)"/g);
      assert.deepEqual(
        Array.from(links, ([, url]) => url),
        ['http://www.example.org/a_b_c', 'https://example.org/(x)', 'mailto:me@example.org'],
      );
    });

    it('footnotes, numbered as they are used', async () => {
      assert.equal(
        wordsOf(await html('One[^b], two[^A], again[^b], none[^c].\n\n[^a]: *First*\n[^b]: Second[^b]')),
        'One 1) , two 2) , again 3) , none[^c]. 1) , 3) Second[^b] 2) First',
      );
    });

    it('alerts', async () => {
      assert.equal(
        await html('> [!Warning]\n> Hot.\n\n> [!two words]'),
        '<div class="markdown-alert markdown-alert-warning"><p class="markdown-alert-title">Warning</p><p>Hot.</p></div>' +
          '<blockquote><p>[!two words]</p></blockquote>',
      );
    });
  });

  it('keeps harmless HTML, with Markdown inside it, and drops the rest', async () => {
    assert.equal(
      await html(
        '<details onclick="x()"><summary>S</summary>\n\n*a* <kbd>b</kbd><script>x()</script>\n\n</details>',
      ),
      '<details><summary>S</summary><p><em>a</em> <kbd>b</kbd></p></details>',
    );
    for (const text of [
      '[a](javascript:x())',
      '[a](JAVASCRIPT&#58;x)',
      '<a href=" javascript:x">a</a>',
      '![a](data:text/html,x)',
      '<vbscript:x>',
    ])
      assert.doesNotMatch(await html(text), /(href|src)="\s*(javascript|data|vbscript)/i, text);
  });

  it('has a title, contents and sections, which links may name as GitHub does', async () => {
    await site.pages({ p: 'The *Title*\n===\n\n## What’s new?\n\nNews\n\n```\n# code\n```\n\n###### Deep' });
    const { toc, syntax } = await site.admin.call('wiki.getPageTree', 'p');
    assert.equal(syntax, 'markdown');
    assert.deepEqual(JSON.stringify(toc).match(/(?<="title":")[^"]*/g), ['The Title', 'What’s new?', 'Deep']);
    assert.equal((await site.admin.call('core.getPageInfo', 'p')).title, 'The Title');
    assert.deepEqual(headingsOf(await shown('p')), ['h1 the_title', 'h2 what_s_new', 'h6 deep']);
    assert.match(await shown('p'), /id="whats-new"/);
    assert.match(await html('[new](/p.md#whats-new)'), /href="\/doku.php\?id=p#whats-new"/);
  });

  it('highlights code that names its language', async () => {
    assert.match(
      await html('```js title="a"\nconst a = 1;\n```'),
      /<code class="language-js"><span class="hljs-keyword">const/,
    );
  });

  describe('with front matter', () => {
    it('takes its title, tags and metadata from there', async () => {
      await site.pages({
        p: '---\r\ntitle: Green tea\r\ntags: [drinks, "#hot"]\r\nversion: 1.10\r\nowner: {team: ops}\r\n---\r\n# Other\r\n',
      });
      assert.equal((await site.admin.call('core.getPageInfo', 'p')).title, 'Green tea');
      assert.equal(wordsOf(await shown('p')), 'Other');
      for (const query of ['subject:hot', 'tags:drinks', 'version:1.10', 'title:tea'])
        assert.deepEqual(await site.admin.found(query), ['p'], query);
      const [front] = (await site.admin.call('wiki.getPageTree', 'p')).children;
      assert.deepEqual(front.values['owner.team'], ['ops']);
    });

    const frontOf = async (text) => {
      await site.pages({ p: `${text}\n# Body\n` });
      const [front] = (await site.admin.call('wiki.getPageTree', 'p')).children;
      return [front.values, wordsOf(await shown('p'))];
    };

    it('reads TOML and JSON as it reads YAML', async () => {
      const values = {
        title: ['Thé'],
        tags: ['a', 'b'],
        draft: ['false'],
        date: ['2026-03-01T10:00:00Z'],
        'owner.id': ['7'],
      };
      const json = {
        title: 'Thé',
        tags: ['a', 'b'],
        draft: false,
        date: values.date[0],
        owner: { id: 7 },
        none: null,
      };
      for (const front of [
        '+++\r\n# made by hand\r\ntitle = "Thé"\r\ntags = ["a", "b"]\r\ndraft = false\r\ndate = 2026-03-01T10:00:00Z\r\n[owner]\r\nid = 7\r\n+++',
        JSON.stringify(json),
        JSON.stringify(json, null, '\t'),
        `\uFEFF${JSON.stringify(json, null, 2).replace('é', '\\u00e9')}`,
        `---\n${JSON.stringify(json, null, 2)}\n---`,
      ])
        assert.deepEqual(await frontOf(front), [values, 'Body'], front);
    });

    it('hides it if it is empty, and takes a null for no value', async () => {
      for (const front of [
        '---\n---',
        '---\n\n---',
        '+++\n+++',
        '---\ntitle: null\ntags: [~]\nowner:\n---',
      ]) {
        assert.deepEqual(await frontOf(front), [{}, 'Body'], front);
        assert.equal((await site.admin.call('core.getPageInfo', 'p')).title, 'Body');
      }
      assert.deepEqual(await frontOf('---\ntitle: "null"\n---'), [{ title: ['null'] }, 'Body']);
    });

    it('loses no text that only looks like it', async () => {
      for (const front of [
        '+++\nkept words\n+++',
        '+++\nkept = \n+++',
        '{"kept": oops}}',
        '{"kept": 1} is JSON',
        '{kept}',
      ])
        assert.match((await frontOf(front))[1], /kept.*Body$/, front);
    });

    it('shows it as it is if it is broken, or if its aliases explode', async () => {
      const laughs = Array.from(
        { length: 30 },
        (_, at) => `k${at + 1}: &a${at + 1} [${at ? `*a${at}, *a${at}` : 'x'}]`,
      );
      for (const yaml of ['title: [never closed', 'a: 1\na: 2', 'a: &a [*a]', laughs.join('\n')]) {
        const page = await site.admin.call('wiki.preview', 'p', `---\n${yaml}\n---\nBody`);
        assert.ok(
          page.replaceAll('&amp;', '&').includes(`---\n${yaml}\n---`) && page.includes('<p>Body</p>'),
          page,
        );
      }
    });
  });

  describe('links', () => {
    for (const [text, id] of Object.entries({
      '[a](other.md)': 'docs:guide:other',
      '[a](../b.md#part)': 'docs:b',
      '[a](./Sub/My%20Page.markdown)': 'docs:guide:sub:my_page',
      '[a](<sub/My Page.md>)': 'docs:guide:sub:my_page',
      '[a](/top.html)': 'top',
      '[a](../../../../top.md)': 'top',
      '[a](wiki:syntax)': 'wiki:syntax',
      '[a](sub/)': 'docs:guide:sub:start',
      '[a][r]\n\n[R]: ../b.md': 'docs:b',
      '[[Other Page|a]]': 'docs:guide:other_page',
      '[[..:b#part]]': 'docs:b',
      '<a href="../b.md">a</a>': 'docs:b',
    }))
      it(`${JSON.stringify(text)} to ${id}`, async () => {
        await site.pages({ 'docs:guide:page': text });
        assert.deepEqual(linkedIds(await shown('docs:guide:page')), [id]);
        assert.match(await shown('docs:guide:page'), /wikilink2/);
        await site.pages({ [id]: 'There.' });
        assert.match(await shown('docs:guide:page'), /wikilink1/);
        assert.deepEqual(await site.admin.call('wiki.getBackLinks', id), ['docs:guide:page']);
      });

    it('to files, which count as used', async () => {
      await site.admin.upload('docs:img:a.png', png('a'));
      const uses = {
        one: '![A](img/a.png)',
        two: '[A](docs:img:a.png)',
        three: '![[img/a.png|20]]',
        four: '<img src="img/a.png">',
      };
      for (const [name, text] of Object.entries({ ...uses, code: '`![A](img/a.png)`' }))
        await site.pages({ [`docs:${name}`]: text });
      assert.deepEqual(await site.admin.call('core.getMediaUsage', 'docs:img:a.png'), [
        'docs:four',
        'docs:one',
        'docs:three',
        'docs:two',
      ]);
      assert.match(await shown('docs:three'), /<img src="[^"]*docs:img:a\.png"[^>]* width="20"/);
    });

    it('from what is included in either syntax, as on its own page', async () => {
      await site.pages({
        'a:md': '# Md\n\n*star* [x](x.md)\n\n## Part one\n\nInside',
        'b:outer': '{{page>c:dw}}\n\n![[a:md#part-one]]',
      });
      await site.admin.call(
        'wiki.putPage',
        'c:dw',
        '//slash// [[y]]\n\n{{page>a:md&firstseconly&noreadmore}}',
        { syntax: 'dokuwiki' },
      );
      const page = await shown('b:outer');
      assert.equal(wordsOf(page), 'slash y Md star x Part one Inside');
      assert.deepEqual(linkedIds(page), ['c:y', 'a:x']);
    });
  });

  it('is read on a thread as it is in place', async () => {
    const part = 'A *b* [c](../c.md) <kbd>d</kbd> {{tag>e}}\n\n- [x] f\n\n| g |\n|---|\n| ![h](h.png) |\n\n';
    assert.equal(await html(part.repeat(600)), (await html(part)).repeat(600));
  });

  it('shows what is past the limits as text', async () => {
    const small = await startWiki({ syntax: 'markdown', maxMarkupNodes: 40, maxNesting: 6 });
    for (const unit of ['- a\n', '> a\n\n', '*a* ', '# a\n', '<b>a</b> ', '> ', '- ', '\n']) {
      const page = await small.admin.call('wiki.preview', 'p', `${unit.repeat(100)}**end**`);
      assert.match(page, /\*\*end\*\*/, unit);
      assert.equal(wordsOf(page).match(/a/g)?.length, unit.includes('a') ? 100 : undefined, unit);
    }
  });
});

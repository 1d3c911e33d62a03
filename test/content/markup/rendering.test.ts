import assert from 'node:assert/strict';
import { useWiki } from '../../support/wiki.js';

/** Without the line breaks, and the attributes that only repeat the link. */
const tidy = (html) => html.replace(/ (title|rel|data-wiki-id|loading)="[^"]*"|\n/g, '').replaceAll('"', "'");

describe('rendering', () => {
  const site = useWiki();
  const render = async (text) => tidy(await site.admin.call('wiki.preview', 'team:here', text));
  const missing = (id, label) => `<a href='/doku.php?id=${id}' class='wikilink2'>${label}</a>`;
  const item = (level, text) => `<li class='level${level}'><div class='li'> ${text}</div></li>`;

  const examples = {
    'paragraphs and breaks': ['one\\\\ two\n\n\nthree', '<p>one<br/>two</p><p>three</p>'],
    'nested formats': [
      "**a //b ''c''//** <del>d</del>",
      '<p><strong>a <em>b <code>c</code></em></strong> <del>d</del></p>',
    ],
    'marks that do not touch their text': ['** a** __b __', '<p>** a** __b __</p>'],
    'a format that would cross a paragraph': ['__a\n\nb__', '<p>__a</p><p>b__</p>'],
    'a closer inside a link': [
      '//see [[http://e.org|it]]',
      "<p>//see <a href='http://e.org' class='urlextern'>it</a></p>",
    ],
    'sections with anchors of their own': [
      '=== Été ===\nx\n=== Été ===',
      "<h4 id='ete'>Été</h4><div class='level4'><p>x</p></div><h4 id='ete1'>Été</h4><div class='level4'></div>",
    ],
    'a heading after a byte-order mark, with CRLF': [
      '\uFEFF== 7 ==\r\nx',
      "<h5 id='section7'>7</h5><div class='level5'><p>x</p></div>",
    ],
    'lists that change kind': [
      '  - a\n    * b\n  * c',
      `<ol><li class='level1 node'><div class='li'> a</div><ul>${item(2, 'b')}</ul></li></ol><ul>${item(1, 'c')}</ul>`,
    ],
    'a table with spans, alignment and a short row': [
      '^a^^\n|  b|c  |\n|:::|',
      "<div class='table'><table class='inline'><thead><tr class='row0'><th class='col0' colspan='2'>a</th></tr></thead>" +
        "<tr class='row1'><td class='col0 rightalign' rowspan='2'>  b</td><td class='col1 leftalign'>c  </td></tr>" +
        "<tr class='row2'><td class='col0'></td></tr></table></div>",
    ],
    quotes: [
      '> a\n> b\n>> c',
      "<blockquote><div class='no'>a<br/>b<blockquote><div class='no'>c</div></blockquote></div></blockquote>",
    ],
    'code, kept as it is': [
      '<code sh>\n**<a>**\n</code>\n  //x//',
      "<pre class='code sh'>**&lt;a&gt;**</pre><pre class='code'>//x//</pre>",
    ],
    'relative links': [
      '[[a]] [[..:b]] [[~c]] [[d:]]',
      `<p>${missing('team:a', 'a')} ${missing('b', 'b')} ${missing('team:here:c', 'c')} ${missing('d:start', 'd')}</p>`,
    ],
    'a bare URL before a full stop': [
      'www.example.org/a.',
      "<p><a href='http://www.example.org/a' class='urlextern'>www.example.org/a</a>.</p>",
    ],
    'a scheme that could run script': ['[[javascript://x%0aalert(1)|y]]', '<p>y</p>'],
    'a link to this site that names a host': [
      '[[this>/e.org]]',
      "<p><a href='/e.org' class='interwiki iw_this'>/e.org</a></p>",
    ],
    'a sized image': [
      '{{ :a.png?nolink&20x10|A}}',
      "<p><img src='/lib/exe/fetch.php?w=20&amp;h=10&amp;media=a.png' class='mediaright' alt='A' width='20' height='10'></p>",
    ],
    typography: ['"a" -> 3x4... %%--%%', '<p>“a” → 3×4… --</p>'],
    'a smiley': [':-)', "<p><span class='icon smiley' role='img' aria-label=':-)'>🙂</span></p>"],
  };
  for (const [name, [text, html]] of Object.entries(examples))
    it(`shows ${name}`, async () => assert.equal(await render(text), html));

  it('gives equal footnotes one entry', async () => {
    const html = await render('((n)) ((m)) ((n))');
    assert.deepEqual(html.match(/fn__\d' class='fn_bot|content'>\w/g), [
      "fn__1' class='fn_bot",
      "fn__3' class='fn_bot",
      "content'>n",
      "fn__2' class='fn_bot",
      "content'>m",
    ]);
  });

  it('shows markup past the nesting limit as text', async () => {
    const html = await render(`${'>'.repeat(70)}deep`);
    assert.equal(html.match(/<blockquote>/g).length, 64);
    assert.match(html, /»»»deep/);
  });

  it('follows pages and files as they come and go, though the HTML is cached', async () => {
    await site.pages({ linking: '[[target]] {{f.pdf}}' });
    const absent = async () =>
      (await site.admin.call('wiki.getPageHTML', 'linking')).match(/wikilink2/g)?.length ?? 0;
    assert.equal(await absent(), 2);
    await site.pages({ target: 'x' });
    assert.equal(await absent(), 1);
    await site.admin.upload('f.pdf', Buffer.from('%PDF'));
    assert.equal(await absent(), 0);
    await site.pages({ target: '' });
    assert.equal(await absent(), 1);
  });

  it('gives a tree whose offsets point into the text, with a table of contents', async () => {
    const text = '== Top ==\n> 😀 [[x|y]]';
    await site.pages({ tree: text });
    const { children, toc } = await site.admin.xml('wiki.getPageTree', 'tree');
    const link = children[0].children[0].children.find((node) => node.type === 'link');
    assert.equal(text.slice(link.start, link.end), '[[x|y]]');
    assert.deepEqual(toc, [{ level: 5, title: 'Top', anchor: 'top' }]);
  });

  it('serves the code block that a link names', async () => {
    await site.pages({ snippets: '<code>a</code> <file sh dir/run.sh>echo <b></file>' });
    const [, href] = /href="([^"]*export_code[^"]*)/.exec(
      await site.admin.call('wiki.getPageHTML', 'snippets'),
    );
    const reply = await site.admin.fetch(href.replaceAll('&amp;', '&'));
    assert.equal(await reply.text(), 'echo <b>\n');
    assert.match(reply.headers.get('content-disposition'), /^attachment; filename="?run.sh/);
  });

  describe('under other settings', () => {
    const other = useWiki({
      useHeading: 'always',
      pageUrl: '/w/{path}',
      startPage: 'Index',
      interwiki: { bug: 'https://e.org/{URL}' },
    });

    it('routes links by the pattern, names them by headings, and reveals no hidden page', async () => {
      await other.pages({
        'a:index': '== Open ==',
        'secret:plan': '== Takeover ==',
        home: '[[a:]] [[secret:plan]] [[bug>1/2]]',
      });
      await other.rules('secret:* @user 0');
      const reader = await other.user('reader');
      assert.match(await other.admin.call('wiki.getPageHTML', 'home'), /wikilink1[^>]*>Takeover/);
      assert.equal(
        tidy(await reader.call('wiki.getPageHTML', 'home')),
        "<p><a href='/w/a/index' class='wikilink1'>Open</a> <a href='/w/secret/plan' class='wikilink2'>plan</a> " +
          "<a href='https://e.org/1%2F2' class='interwiki iw_bug'>1/2</a></p>",
      );
      assert.equal((await reader.call('core.getPageInfo', 'a:index')).title, 'Open');
    });

    it('renames a link when its page gets another heading, though the HTML is cached', async () => {
      await other.pages({ target: '== Old ==', home: '[[target]]', bystander: 'one' });
      assert.match(await other.admin.call('wiki.getPageHTML', 'home'), />Old</);
      await other.admin.call('wiki.edit', [
        { id: 'target', text: '== New ==' },
        { id: 'bystander', text: 'two' },
      ]);
      assert.match(await other.admin.call('wiki.getPageHTML', 'home'), />New</);
    });
  });
});

describe("a picture's side", () => {
  const site = useWiki();

  it('is named by an option, which beats the blanks around it', async () => {
    for (const [text, side, syntax] of [
      ['{{a.png?right}}', 'right'],
      ['{{a.png?200&LEFT|x}}', 'left'],
      ['{{ a.png?center&nolink}}', 'center'],
      ['{{right.png?bright}}', ''],
      ['![x](a.png?200&right)', 'right', 'markdown'],
    ])
      assert.match(
        await site.admin.call('wiki.preview', 'p', text, { syntax }),
        new RegExp(`<img[^>]* class="media${side}[ "]`),
        text,
      );
  });
});

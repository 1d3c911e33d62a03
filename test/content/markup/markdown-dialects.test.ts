import assert from 'node:assert/strict';
import { compact, headingsOf, linkedIds, wordsOf } from '../../support/html.js';
import { useWiki } from '../../support/wiki.js';

const callout = (kind, title, body) =>
  `<div class="markdown-alert markdown-alert-${kind}"><p class="markdown-alert-title">${title}</p>${body}</div>`;
const fold = (kind, title, body, open = '') =>
  `<details class="markdown-alert markdown-alert-${kind}"${open}><summary class="markdown-alert-title">${title}</summary>${body}</details>`;
const tabs = (...all) =>
  `<div class="tabs">${all.map(([label, body], at) => `<details class="tab" name="tabs-docs:page-1"${at ? '' : ' open=""'}><summary>${label}</summary><div>${body}</div></details>`).join('')}</div>`;
const code = (language, text) =>
  `<pre class="code ${language}"><code class="language-${language}">${text}</code></pre>`;
const TIP = callout('tip', 'Read <em>me</em>', '<p>Body</p>');
const TABS = tabs(['Linux', '<p>One <strong>two</strong></p>'], ['Mac', '<p>Three</p>']);

const DRAWN = [
  ['> [!TIP] Read *me*\n> Body', TIP],
  ['::: tip Read *me*\nBody\n:::', TIP],
  [':::tip[Read *me*]{.wide}\n\nBody\n\n:::', TIP],
  ['!!! tip "Read *me*"\n\n    Body', TIP],
  ['!!! tip inline end "Read *me*"\n\tBody', TIP],
  ['/// tip | Read *me*\nBody\n///', TIP],
  ['<Admonition type="tip" title="T">\n\nBody\n\n</Admonition>', callout('tip', 'T', '<p>Body</p>')],
  ['{{% alert color="tip" %}}\nBody\n{{% /alert %}}', callout('tip', 'Tip', '<p>Body</p>')],
  ['!!! note\n    In\nOut', `${callout('note', 'Note', '<p>In</p>')}<p>Out</p>`],
  ['!!! note ""\n    In', '<div class="markdown-alert markdown-alert-note"><p>In</p></div>'],
  [
    '> [!faq]- Why\n> > [!my-own]+\n> > So',
    fold('faq', 'Why', fold('my-own', 'My-own', '<p>So</p>', ' open=""')),
  ],
  ['??? note\n\n    ???+ bug\n        So', fold('note', 'Note', fold('bug', 'Bug', '<p>So</p>', ' open=""'))],
  [
    ':::: details More\n::: info\nSo\n:::\n::::',
    fold('details', 'More', callout('info', 'Info', '<p>So</p>')),
  ],
  [
    '- Step\n\n    !!! note\n        In',
    `<ul><li><p>Step</p>${callout('note', 'Note', '<p>In</p>')}</li></ul>`,
  ],

  ['=== "Linux"\n\n    One **two**\n\n=== "Mac"\n    Three', TABS],
  [
    '<Tabs>\n  <TabItem value="l" label="Linux" default>\n    One **two**\n  </TabItem>\n  <TabItem value="Mac">\n\n      Three\n\n  </TabItem>\n</Tabs>',
    TABS,
  ],
  [
    '```mdx-code-block\n<Tabs values={[\n  { label: "Linux", value: "l" },\n]}>\n<TabItem value="l">\n```\n\nOne **two**\n\n</TabItem>\n<TabItem value="Mac">\nThree\n</TabItem>\n</Tabs>',
    TABS,
  ],
  [
    '{{< tabs >}}\n{{% tab "Linux" %}}\nOne **two**\n{{% /tab %}}\n{{% tab name="Mac" %}}\nThree\n{{% /tab %}}\n{{< /tabs >}}',
    TABS,
  ],
  [
    '<Tabs>\n<TabItem label="A">a</TabItem>\n<TabItem label="B">\nb\n</TabItem>\n</Tabs>',
    tabs(['A', 'a'], ['B', '<p>b</p>']),
  ],
  [
    '::: code-group\n```x [a.x]\n1\n```\n```y{1,2}\n2\n```\n:::',
    tabs(['a.x', code('x', '1')], ['y', code('y', '2')]),
  ],
  ['``` x title="a <b>.x"\n1\n```', `<dl class="code"><dt>a &lt;b&gt;.x</dt><dd>${code('x', '1')}</dd></dl>`],
  ['{{< highlight x >}}\n*a* <b>\n{{< /highlight >}}', code('x', '*a* &lt;b&gt;')],

  ['==a *b*==', '<p><mark>a <em>b</em></mark></p>'],
  ['++ctrl+page-up++', '<p><span class="keys"><kbd>Ctrl</kbd>+<kbd>Page Up</kbd></span></p>'],
  [':tada::+1: :material-check: a:material-cog: :material-cog:{ .lg }', '<p>🎉👍 ✓ a:material-cog:</p>'],
  ['Term\n: One\n: Two', '<dl><dt>Term</dt><dd>One</dd><dd>Two</dd></dl>'],
  ['HTML, XHTML\n\n*[HTML]: "Hyper"', '<p><abbr>HTML</abbr>, XHTML</p>'],
  ['$a_1$', '<p><math><msub><mi>a</mi><mn>1</mn></msub></math></p>'],
  ['$\\nothing{<b>}$', '<p><code class="math">\\nothing{&lt;b&gt;}</code></p>'],
  ['Words {#here}\n\nMore\n{: .wide onclick="x()" }', '<p>Words<span id="here"></span></p><p>More</p>'],
  ['[z](zotero://select/1) [m](ms-msdt://x)', '<p><a href="zotero://select/1" class="urlextern">z</a> m</p>'],
  ['<div class="grid" markdown>\n- **a**\n</div>', '<div><ul><li><strong>a</strong></li></ul></div>'],
  ['<!-- flag --> Is **new**', '<p> Is <strong>new</strong></p>'],
];

const HIDDEN = [
  'A %%secret%% b',
  'A %%secret\n\n# secret\n\n- secret%% b',
  'A\n\n%%\nsecret\n\n```\nsecret\n```\n%%\n\nb',
  'A b\n\n%%\nsecret to the end',
  '<div>A %%secret%% b</div>',
  '> A\n> %%secret\n> secret%%\n> b',
  'A {/* secret\n\nsecret */} b',
  'import X from "y"\nimport {\n  Z,\n} from \'z\';\n\nexport const f = () => {\n\n  return 1;\n};\n\nA <X /> b',
  '<Box style={{ a: "b > c" }}\n  onClick={() => go()}>\n\nA\n\n</Box>\n\n<span style={{ color: "red" }}>b</span>',
  '{{< box a="1" >}}A{{< /box >}} {{< toc >}} [b]({{< param repo >}}/x)',
  'A\n\n{{< list.inline >}}\n{{ .Name }}\n{{< /list.inline >}}\n\n{% include "x.md" %}\n\n[TOC]\n\n[[toc]]\n\nb',
];

const PLAIN = [
  '$5 and $6',
  'From 5$ to 6$, in $HOME/$USER or $(a)$(b)',
  'C++ and C++, or i++ and ++j',
  'a == b and c == d',
  'wiki:book:page at 10:100:20, or :nothing:',
  'The set {x=1} and {a, b}',
  '100%% sure',
  'e = mc ^2',
  '!!! Do not touch',
  '::: !',
  'import the file from the disk',
  'export it at once',
  '#nothing, outside a vault',
  'On {{date}}',
];

describe('Markdown as notes and site generators write it', () => {
  const site = useWiki({ syntax: 'markdown', plugins: ['include'] });
  const html = async (text) => compact(await site.admin.call('wiki.preview', 'docs:page', text));
  const shown = (id) => site.admin.call('wiki.getPageHTML', id);

  it('is drawn, also with CRLF', async () => {
    for (const [text, expected] of DRAWN)
      for (const end of ['\n', '\r\n']) assert.equal(await html(text.replaceAll('\n', end)), expected, text);
  });

  it('shows no comment and no code', async () => {
    for (const text of HIDDEN)
      assert.equal(wordsOf(await site.admin.call('wiki.preview', 'page', text)), 'A b', text);
    await site.pages({ 'docs:page': 'Findable %%secret%%' });
    const { hits } = await site.admin.call('wiki.search', 'findable');
    assert.equal(wordsOf(hits[0].snippet), 'Findable');
  });

  it('leaves prose as it is, and code too', async () => {
    for (const text of PLAIN) assert.equal(await html(text), `<p>${text}</p>`);
    const markup = '%%a%% $b$ :tada: ==c== {{< d >}} {#e}';
    for (const text of [`\`${markup}\``, `\`\`\`\n${markup}\n\`\`\``, `    ${markup}`])
      assert.equal(wordsOf(await html(text)), markup.replace('<', '&lt;').replace('>', '&gt;'));
  });

  it('draws formulas on lines of their own, with no link or style of their choice', async () => {
    for (const text of ['$$\na\n\n- b\n$$', 'See $$a - b$$', '```math\na - b\n```'])
      assert.match(await html(text), /<math display="block".*<mi>a<\/mi><mo>−<\/mo><mi>b<\/mi>/);
    const hostile = [
      '\\href{javascript:x}{a}',
      '\\style{position:fixed}{a}',
      '\\color{red;position:fixed}a',
      '\\text{<img src=x>}',
      '\\def\\a{\\a\\a}\\a',
    ];
    for (const tex of hostile) assert.doesNotMatch(await html(`$${tex}$`), /<img|<[^>]*(href|fixed)/, tex);
  });

  it('gives a picture a size', async () => {
    for (const text of ['![Plan|100x50](a.png)', '![Plan](a.png){ .wide width=100 height="50px" }'])
      assert.match(await html(text), /alt="Plan" width="100" height="50">/);
  });

  it('names a heading by its id, and as each generator would', async () => {
    const page = await html(
      '## Setup {#install}\n## Old <Badge text="new" /> {/* #two */}\n## A - b.c\n## Same\n## Same',
    );
    assert.deepEqual(headingsOf(page), ['h2 install', 'h2 two', 'h2 a_-_bc', 'h2 same', 'h2 same1']);
    for (const id of ['setup', 'a---bc', 'a-bc', 'a-b-c', 'same-1', 'same_1'])
      assert.ok(page.includes(`id="${id}"`), id);
    await site.pages({ 'docs:page': '# Title {#top}' });
    assert.equal((await site.admin.call('wiki.view', 'docs:page')).title, 'Title');
  });

  it('links to a block, and embeds one', async () => {
    await site.pages({
      'docs:note': 'First\n\nA line ^12ab\n\n- One\n- Two ^item\n\n> Quoted\n\n^quote\n\nLast',
      'docs:page': '[[note#^12ab]]\n\n![[note#^12ab]]\n\n![[note#^item]]\n\n![[note#^quote]]',
    });
    assert.match(await shown('docs:note'), /A line <span id="block-12ab">/);
    assert.match(await shown('docs:page'), /id=docs:note#block-12ab"/);
    assert.equal(wordsOf(await shown('docs:page')), 'note A line Two Quoted');
  });

  it('reaches a page by its aliases and its slug, for those who may read it', async () => {
    await site.pages({
      'hr:real': '---\naliases: [Other Name, /old/place/]\nslug: short\n---\n# Real',
      'hr:links': '[[Other Name]] [a](/old/place/) [b](short)',
    });
    assert.deepEqual(linkedIds(await shown('hr:links')), ['hr:real', 'hr:real', 'hr:real']);
    assert.deepEqual(await site.admin.call('wiki.getBackLinks', 'hr:real'), ['hr:links']);
    assert.equal((await site.admin.call('wiki.view', 'old:place')).id, 'hr:real');

    await site.rules('* @ALL 1', 'hr:real @ALL 0');
    assert.doesNotMatch(await site.anonymous.call('wiki.getPageHTML', 'hr:links'), /real/i);
    assert.equal((await site.anonymous.call('wiki.view', 'old:place')).id, 'old:place');
    await site.pages({ 'hr:short': 'Its own page' });
    assert.deepEqual(linkedIds(await shown('hr:links')), ['hr:real', 'hr:real', 'hr:short']);
  });

  it('has each new kind of link follow a move', async () => {
    const links = [
      '[a]({{< ref "old.md#part" >}})',
      '[b]({{% relref "old" %}}#part)',
      '{{< ref "old.md" >}}',
      '<a href="{{< ref "old.md" >}}">c</a>',
      'See <Link to="old">d</Link>',
      '[[old#^ab12]]',
      '[[Nick Name]]',
      '::: tip See [e](old.md)\n:::',
      '=== "[f](old.md)"\n    g',
      'h^[See [[old|i]].]',
      '```dataentry\nowner_page : old\n```',
    ];
    await site.pages({ 'docs:old': '---\nalias: Nick Name\n---\nOld', 'docs:page': links.join('\n\n') });
    assert.deepEqual(linkedIds(await shown('docs:page')), Array(links.length).fill('docs:old'));
    await site.admin.call('wiki.movePage', 'docs:old', 'new:place');
    assert.deepEqual(linkedIds(await shown('docs:page')), Array(links.length).fill('new:place'));
    assert.match(
      await site.admin.call('wiki.getPage', 'docs:page'),
      /^\[a\]\(\{\{< ref "..\/new\/place.md#part" >\}\}\)/,
    );
  });
});

import assert from 'node:assert/strict';
import { BUNDLED } from '../../../src/features/markup/plugins.js';
import { STAND_INS } from '../../../src/transfer/dokuwiki/plugin-markup.js';
import { compact, wordsOf } from '../../support/html.js';
import { startWiki, useWiki } from '../../support/wiki.js';

const video = (src, rest) =>
  `<p><iframe src="${src}" ${rest} loading="lazy" allowfullscreen=""></iframe></p>`;

describe('the markup of the bundled plugins', () => {
  const site = useWiki({ plugins: 'all' });
  const render = async (text) => compact(await site.admin.call('wiki.preview', 'p', text));

  const cases = {
    '<note critique>a</note>': '<div class="plugin_note notewarning"><p>a</p></div>',
    '<NOTE IDÉE>a</NOTE>': '<div class="plugin_note notetip"><p>a</p></div>',
    '<note importante>a</note>': '<div class="plugin_note noteimportant"><p>a</p></div>',
    '<note help|A & B>a</note>':
      '<div class="plugin_note noteclassic"><p><strong>A &amp; B</strong></p><p>a</p></div>',
    '**<note tuyau>a</note>**': '<strong><div class="plugin_note notetip"><p>a</p></div></strong>',
    '<WRAP round 60% #Top :he x"y>a</WRAP>':
      '<div class="wrap_round plugin_wrap" id="top" style="width: 60%;" lang="he" dir="rtl"><p>a</p></div>',
    '<WRAP group><WRAP half>a <wrap hi>b</wrap></WRAP><WRAP clear/></WRAP>':
      '<div class="group plugin_wrap"><div class="wrap_half plugin_wrap"><p>a <span class="wrap_hi">b</span></p></div><div class="wrap_clear plugin_wrap"></div></div>',
    '<WRAP>== A ==</WRAP>b':
      '<div class="plugin_wrap"><h5 id="a">A</h5><div class="level5"></div></div><p>b</p>',
    '| <WRAP>\n  * a\n</WRAP> | b |':
      '<div class="table"><table class="inline"><tr class="row0"><td class="col0"> <div class="plugin_wrap"><ul><li class="level1"><div class="li"> a</div></li></ul></div></td><td class="col1"> b </td></tr></table></div>',
    '<WRAP info>open': '<p>&lt;WRAP info&gt;open</p>',
    '<box 9.5ex left fixed #eef #ddd|**T**>a</box|c>':
      '<div class="box left box_fixed" style="width: 9.5ex; background-color: #eef;"><div class="box_title" style="background-color: #ddd;"><strong>T</strong></div><div class="box_content" style="background-color: #eef;"><p>a</p></div><div class="box_caption" style="background-color: #ddd;">c</div></div>',
    '<color Red/rgb(1, 2, 3)>==> a <==</color>':
      '<p><span class="plugin_color" style="color: red; background-color: rgb(1, 2, 3);">=⇒ a ⇐=</span></p>',
    '<color red;top:0/url(x)>a</color>': '<p><span class="plugin_color">a</span></p>',
    '<fc #f00>a\n\nb</fc>': '<div class="plugin_color" style="color: #f00;"><p>a</p><p>b</p></div>',
    '<fs x-large>a</fs><fs 1em;top:0>b</fs>':
      '<p><span style="font-size: x-large;">a</span><span>b</span></p>',
    '++++ T |\na\n++++': '<details class="folded"><summary> T </summary><p>a</p></details>',
    '++ T | a ++': '<details class="folded"><summary> T </summary><p> a </p></details>',
    'C++ or | C++': '<p>C++ or | C++</p>',
    '<hidden initialState="visible" //T//>a</hidden>':
      '<details class="hiddenGlobal" open=""><summary><em>T</em></summary><p>a</p></details>',
    '<hidden>a</hidden>': '<details class="hiddenGlobal"><summary>Details</summary><p>a</p></details>',
    "a /* b\n\nc */ d/*e*/ ''/* f */''\n\n/* g */": '<p>a  d/*e*/ <code>/* f */</code></p>',
    '{{anchor:My Place}}[[#my place]]':
      '<p><a id="my_place" class="anchor"></a><a href="#my_place" class="wikilink1">my place</a></p>',
    '~~DISCUSSION:off~~\n~~META:\ntitle = x\n~~\n~~TOC 1-3~~': '',
    '~~not this~~ ~~NOR THIS~~~~CL~~': '<p>~~not this~~ ~~NOR THIS~~</p><div class="clearer"></div>',
    '#redirect [[a:b#c|d]]':
      '<div class="noteredirect">This page has moved to <a href="/doku.php?id=a:b#c" class="wikilink2">c</a>.</div>',
    '{{url>https://e.org/?a 100%,9px|E}} {{url>javascript:x}}':
      '<p><a href="https://e.org/?a" class="urlextern">E</a> javascript:x</p>',
    '{{ youtube>abcdefghijk?large&start=9}}': video(
      'https://www.youtube-nocookie.com/embed/abcdefghijk?start=9',
      'width="520" height="293" class="vshare vshare__right"',
    ),
    '{{vimeo>https://vimeo.com/12?100x50}}': video(
      'https://player.vimeo.com/video/12',
      'width="100" height="50" class="vshare vshare__none"',
    ),
  };
  it('is drawn with the classes that styles expect', async () => {
    for (const [text, html] of Object.entries(cases)) assert.equal(await render(text), html, text);
  });

  it('lets only harmless, balanced HTML through', async () => {
    const passed = {
      '<b onclick=x class=y>a<script>b</script><style>c</style>': '<b>a</b>',
      '</div></p><font color=red style="position:fixed;width:5px">a':
        '<p></p><span style="color: red; width: 5px;">a</span>',
      '<a href=" jav&#97;script:x">a</a><a href="/b" name="C d">b</a>': '<a>a</a><a href="/b" id="c_d">b</a>',
      '<img src=data:x onerror=y><form><input>a</form>': '<img />a',
      '<xmp><img src=x onerror=y></xmp><svg><a>b</a></svg><!--c--><td>d': '&#x3C;img src=x onerror=y>d',
      '<iframe src="https://e.org/" srcdoc=x>a</iframe>': '<a href="https://e.org/">https://e.org/</a>',
      '<iframe src="//www.youtube.com/embed/abcdefghijk?x" srcdoc=y></iframe>':
        '<iframe src="https://www.youtube-nocookie.com/embed/abcdefghijk" allowfullscreen loading="lazy"></iframe>',
    };
    for (const [source, safe] of Object.entries(passed))
      assert.equal(await render(`<HTML>${source}</HTML>`), safe, source);
    assert.match(
      await render(`<html>${'<b>'.repeat(5000)}</html>`),
      /^<p><code class="code html4strict">(&lt;b&gt;){5000}<\/code>/,
    );
  });

  it('finds the title and the contents in wraps, and a redirect in the metadata', async () => {
    await site.pages({
      'ns:w': '/* \n== No ==\n */<WRAP>\n== A ==\n</WRAP>\n== A ==\n~~REDIRECT>other#Some Part~~',
    });
    const { toc } = await site.admin.call('wiki.getPageTree', 'ns:w');
    assert.deepEqual(
      toc.map(({ anchor }) => anchor),
      ['a', 'a1'],
    );
    const { title, redirect, links } = await site.admin.call('wiki.getMeta', 'ns:w');
    assert.deepEqual([title, redirect, links], [['A'], ['ns:other#some_part'], ['ns:other']]);
  });

  it("are off until asked for, and give way to a wiki's own plugin of that name", async () => {
    const text = '<WRAP>a</WRAP> /* b */ <fs 1em>c</fs>';
    const own = { name: 'wrap', setup() {} };
    const shown = async (...setup) =>
      wordsOf(await (await startWiki(...setup)).admin.call('wiki.preview', 'p', text));
    assert.equal(await shown(), '&lt;WRAP&gt;a&lt;/WRAP&gt; /* b */ &lt;fs 1em&gt;c&lt;/fs&gt;');
    assert.equal(
      await shown({ plugins: 'all', disabledPlugins: 'comment' }, { plugins: [own] }),
      '&lt;WRAP&gt;a&lt;/WRAP&gt; /* b */ c',
    );
  });

  it('are all known to the import', () => {
    assert.deepEqual(
      [...Object.keys(STAND_INS), 'tag', 'data'].sort(),
      BUNDLED.map(({ name }) => name).sort(),
    );
  });
});

import assert from 'node:assert/strict';
import { png } from '../../support/files.js';
import { compact, linkedIds, wordsOf } from '../../support/html.js';
import { useWiki } from '../../support/wiki.js';

describe('the plugins for galleries, blogs, tags, tables and questions', () => {
  const site = useWiki({ plugins: ['all'] });
  const html = async (text, caller = site.admin) => compact(await caller.call('wiki.preview', 'page', text));

  it('show the pictures of a namespace that the reader may see', async () => {
    for (const id of ['trip:a.png', 'trip:b.png', 'trip:own:c.png']) await site.admin.upload(id, png(id));
    await site.admin.upload('trip:notes.txt', Buffer.from('text'));
    await site.rules('* @ALL 1', 'trip:own:* @ALL 0');
    const names = async (...call) =>
      Array.from((await html(...call)).matchAll(/alt="([^"]*)"/g), ([, name]) => name);
    assert.deepEqual(await names('{{gallery>trip}}'), ['a.png', 'b.png', 'c.png']);
    assert.deepEqual(await names('{{gallery>:trip}}', site.anonymous), ['a.png', 'b.png']);
    assert.deepEqual(await names('{{gallery>trip?reverse&norecursive&=1}}'), ['b.png']);
    assert.match(await html('{{gallery>trip:a.png?200x150}}'), /w=200&amp;h=150&amp;media=trip:a.png/);
  });

  it("show a blog's newest entries", async () => {
    await site.pages({
      'news:start': '{{blog>news?2&nofooter}}',
      'news:a': 'One',
      'news:b': 'Two',
      'news:c': 'Three',
    });
    for (const text of ['Again', 'Once more', 'Newer', 'Newest']) await site.pages({ 'news:a': text });
    assert.equal(wordsOf(await site.admin.call('wiki.getPageHTML', 'news:start')), 'Newest Three');
  });

  it('count tags', async () => {
    await site.pages({ 'a:one': '{{tag>tea milk}}', 'b:two': '{{tag>tea}}' });
    for (const [text, expected] of [
      ['{{count>+}}', 'milk 1 tea 2'],
      ['{{searchtags}}', 'milk 1 tea 2'],
      ['{{count>tea none}}', 'tea 2'],
      ['{{count>+&b}}', 'tea 1'],
    ])
      assert.equal(wordsOf(await html(text)), expected);
  });

  it('index keywords and a description, and show neither', async () => {
    await site.pages({ page: '{{keywords>green tea, milk}}\n{{description>All about\ntea.}}' });
    const { keywords, description } = await site.admin.call('wiki.getMeta', 'page');
    assert.deepEqual([keywords, description], [['green tea', 'milk'], ['All about tea.']]);
    assert.equal(await site.admin.call('wiki.getPageHTML', 'page'), '');
  });

  it('give a table its widths, and nothing else', async () => {
    const rows = '^ a ^ b ^\n| c | d |\nAfter';
    const page = await html(`Before\n|< 100% 30% - >|\n${rows}`);
    assert.match(
      page,
      /<table class="inline" style="width: 100%;"><colgroup><col style="width: 30%;"><col><\/colgroup><thead>/,
    );
    assert.equal(wordsOf(page), 'Before a b c d After');
    assert.match(
      await html(`{{tablelayout?rowsFixed=1&colwidth="80px,1px;top:0"}}\n${rows}`),
      /^<div class="table"><table class="inline"><colgroup><col style="width: 80px;"><col><\/colgroup>/,
    );
    assert.equal(wordsOf(await html('{{tablelayout?float=left}} alone')), 'alone');
  });

  it('draw questions and answers', async () => {
    assert.equal(
      await html('??? Why **so**?\n!!! Because.\n\n  * Really\n??? And?\n!!! No.\n!!!\n== Next =='),
      '<div class="qna-question">Why <strong>so</strong>?</div><div class="qna-answer"><p>Because.</p>' +
        '<ul><li class="level1"><div class="li"> Really</div></li></ul></div><div class="qna-question">And?</div>' +
        '<div class="qna-answer"><p>No.</p></div><h5 id="next">Next</h5><div class="level5"></div>',
    );
  });

  it("sort namespaces by their pages' numbers with nsort", async () => {
    const numbered = (place) => `{{indexmenu_n>${place}}} text`;
    await site.pages({ 'm:a:start': numbered(3), 'm:b:start': numbered(1), 'm:page': numbered(2) });
    const order = async (options) =>
      linkedIds(await site.admin.call('wiki.preview', 'page', `{{indexmenu>m#1|${options}}}`));
    assert.deepEqual(await order('msort'), ['m:a:start', 'm:b:start', 'm:page']);
    assert.deepEqual(await order('msort nsort'), ['m:b:start', 'm:page', 'm:a:start']);
    assert.deepEqual(await order('msort nsort group'), ['m:b:start', 'm:a:start', 'm:page']);
  });
});

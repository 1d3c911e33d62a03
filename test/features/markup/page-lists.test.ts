import assert from 'node:assert/strict';
import { linkedIds, wordsOf } from '../../support/html.js';
import { useWiki } from '../../support/wiki.js';

describe('lists of pages in markup', () => {
  const site = useWiki({ plugins: 'all', hidePages: 'Sidebar$' });
  let reader;
  const render = (text) => reader.call('wiki.preview', 'lib:here', text);

  beforeEach(async () => {
    await site.pages({
      'lib:a': '== Zebra ==\n{{tag>Réseau draft}}{{indexmenu_n>10}}',
      'lib:b': '== Apple ==\n[[a]] {{tag>reseau}}{{indexmenu_n>9}}',
      'lib:sub:start': '== Sub ==',
      'lib:sub:deep': '[[lib:a]] {{tag>reseau}}',
      'lib:sidebar': '[[a]] {{tag>reseau}}',
      'lib:shut:plan': '[[lib:a]] {{tag>reseau}}',
    });
    reader = await site.user('reader');
    await site.admin.call('plugin.acl.addAcl', 'lib:shut:*', '@user', 0);
  });

  const cases = {
    '{{backlinks>a}}': 'b sub:deep',
    '{{backlinks>a#!lib:sub}}': 'b',
    '{{backlinks>lib:shut:plan}}': '',
    '{{topic>RÉSEAU}}': 'b sub:deep a',
    '{{topic>reseau -draft&sortby=id&rsort}}': 'sub:deep b',
    '{{topic>reseau +draft}}': 'a',
    '{{topic>.:sub?reseau}}': 'sub:deep',
    '{{indexmenu>lib}}': 'sub:start sub:deep a b',
    '{{indexmenu>.#1|tsort}}': 'sub:start b a',
    '{{indexmenu>lib|msort nons}}': 'b a',
    '{{indexmenu>lib#1|js skipfile=/:A$/i}}': 'sub:start sub:deep b',
    '<nspages -h1>': 'b a',
    '<nspages lib -subns -nopages>': 'sub:start',
    '<nspages lib -r -exclude:[a start] -reverse>': 'sub:deep b',
    '<catlist lib -noHead -exclupage:"^b">': 'sub:start sub:deep a',
    '{{namespace>lib&linkonly&depth=0&exclude=/start/}}': 'a b sub:deep',
  };
  it('hold what is asked for, and only what the reader may see', async () => {
    for (const [text, ids] of Object.entries(cases)) {
      const html = await render(text);
      assert.equal(linkedIds(html).join(' ').replaceAll('lib:', ''), ids, text);
      assert.doesNotMatch(html, /shut/, text);
    }
  });

  it('shows tags and headlines as text, and says when a pattern cannot be used', async () => {
    assert.equal(wordsOf(await render('{{topic>draft&tags&nodate&nouser}}')), 'Zebra Réseau , draft');
    assert.equal(
      wordsOf(await render('<nspages lib:sub -textPages="A & <b" -simpleLine>')),
      'A &amp; &lt;b deep , start',
    );
    assert.equal(wordsOf(await render('{{indexmenu>lib|skipns=/(/}}')), 'This pattern cannot be used: /(/');
  });

  it('keeps the pages of hidePages out of search and lists, but not from readers, sync or a move', async () => {
    const calls = [
      ['wiki.search', 'reseau'],
      ['core.searchPages', 'reseau'],
      ['wiki.suggest', 'lib:si'],
      ['wiki.getAllPages'],
      ['core.listPages', 'lib'],
      ['core.getRecentPageChanges'],
      ['core.getPageBackLinks', 'lib:a'],
      ['wiki.lookupKey', 'subject', 'reseau'],
    ];
    for (const call of calls)
      assert.doesNotMatch(JSON.stringify(await site.admin.call(...call)), /sidebar/, call[0]);
    assert.doesNotMatch(await (await site.admin.fetch('/feed.php')).text(), /sidebar/);
    assert.match(JSON.stringify(await reader.call('dokuwiki.getPagelist', 'lib', { hash: true })), /sidebar/);
    await site.admin.call('wiki.movePage', 'lib:a', 'lib:c');
    assert.match(await reader.call('wiki.getPage', 'lib:sidebar'), /^\[\[c\]\]/);
  });
});

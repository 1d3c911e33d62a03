import assert from 'node:assert/strict';
import { folderWith } from '../../support/files.js';
import { runImport } from '../../support/cli.js';
import { newDatabase } from '../../support/database.js';
import { range } from '../../support/waiting.js';
import { startWiki, useWiki } from '../../support/wiki.js';

const ranked = async ({ admin }, query) =>
  (await admin.call('wiki.search', query, { forgiving: true })).hits.map(({ id }) => id);
const snippetOf = (hit) => hit.snippet.replace(/<strong class="search_hit">(.*?)<\/strong>/g, '[$1]');

describe("the wiki's language", () => {
  const site = useWiki();

  it('lets a forgiving search find other forms of a word, after the exact one, and no strict search', async () => {
    await site.pages({
      one: 'studies studied studying',
      two: 'a long text that has study just once',
      three: 'studio',
    });
    assert.deepEqual(await ranked(site, 'study '), ['two', 'one']);
    assert.deepEqual(await ranked(site, 'studying '), ['one', 'two']);
    assert.deepEqual(await site.admin.found('study'), ['two']);
    assert.deepEqual(
      (await site.admin.call('core.searchPages', 'studying')).map(({ id }) => id),
      ['one'],
    );
    const { hits } = await site.admin.call('wiki.search', 'study ', { forgiving: true });
    assert.equal(snippetOf(hits[1]), '[studies] [studied] [studying]');
  });

  for (const [language, written, typed] of [
    ['fr', 'Les chevaux installés', 'installations'],
    ['de-informal', 'Alte Häuser', 'haus'],
    ['pt_BR', 'As instalações', 'instalar'],
    ['ru', 'С книгами', 'книгой'],
  ])
    it(`finds "${written}" by "${typed}" in ${language} only`, async () => {
      await site.pages({ page: written });
      const other = await startWiki({ database: site.database, language });
      assert.deepEqual([await ranked(other, `${typed} `), await ranked(site, `${typed} `)], [['page'], []]);
    });

  it('may be one without stems, and must be a code', async () => {
    await site.pages({ page: 'studies' });
    assert.deepEqual(
      await ranked(await startWiki({ database: site.database, language: 'ja' }), 'studying '),
      [],
    );
    await assert.rejects(startWiki({ language: 'English (UK)' }), /language.*such as en/s);
  });

  it('has stop words, which make no hit unless the query has nothing else', async () => {
    await site.pages({ one: 'why should we', two: 'kettle' });
    assert.deepEqual(await ranked(site, 'why should kettle '), ['two']);
    assert.deepEqual(await ranked(site, 'why should '), ['one']);
    assert.deepEqual(await site.admin.found('why should'), ['one']);
  });

  it("is imported from DokuWiki's lang", async () => {
    const folder = await folderWith({
      'conf/local.php': "<?php $conf['lang'] = 'fr';",
      'data/pages/a.txt': 'x',
    });
    const database = await newDatabase();
    await runImport(folder, database);
    assert.equal((await startWiki({ database })).wiki.settings.language, 'fr');
  });

  it('ranks a long question by evidence, not by whether a page has every word', async () => {
    const filler = range(400)
      .map((n) => `filler${n}`)
      .join(' ');
    await site.pages({
      everything: `${filler} people usually descale ${filler} copper ${filler} kettle safely`,
      answer:
        '== Descaling a copper kettle ==\nDescale copper kettles with vinegar. A kettle needs that monthly.',
      other: 'people usually walk safely',
    });
    assert.equal((await ranked(site, 'How do people usually descale a copper kettle safely?'))[0], 'answer');
    assert.deepEqual(await site.admin.found('people usually descale copper kettle safely'), ['everything']);
  });
});

describe('wide and narrow letters', () => {
  const site = useWiki();
  beforeEach(() =>
    site.pages({
      odd: '== ＶＰＮ２ ==\n新しいﾊﾟｽﾜｰﾄﾞ、ＶＰＮ。',
      usual: 'パスワード vpn',
      other: 'ハスワート',
    }),
  );

  for (const query of ['パスワード', 'ﾊﾟｽﾜｰﾄﾞ', '"パスワード"', 'vpn', 'ＶＰＮ', 'ｖｐ*'])
    it(`are the same for ${query}`, async () => {
      assert.deepEqual(await site.admin.found(query), ['odd', 'usual']);
      assert.equal((await site.admin.call('core.searchPages', query)).length, 2);
    });

  it('are marked as they are written, and suggested', async () => {
    const { hits } = await site.admin.call('wiki.search', 'パスワード vpn 新');
    assert.equal(snippetOf(hits[0]), 'ＶＰＮ２ [新]しい[ﾊﾟｽﾜｰﾄﾞ]、[ＶＰＮ]。');
    assert.match(snippetOf((await site.admin.call('core.searchPages', 'パスワード 新'))[0]), /\[ﾊﾟｽﾜｰﾄﾞ\]/);
    assert.equal((await site.admin.call('wiki.suggest', 'vpn2', { forgiving: false }))[0].id, 'odd');
  });
});

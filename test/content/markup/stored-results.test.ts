import assert from 'node:assert/strict';
import { readFrom, restore } from '../../releases/fixture.js';
import { wikiwire } from '../../support/cli.js';
import { newDatabase, withSql } from '../../support/database.js';
import { runOutOfTime } from '../../support/threads.js';
import { eventually } from '../../support/waiting.js';
import { startWiki, useWiki } from '../../support/wiki.js';

const MARKDOWN = { syntax: 'markdown' };

describe('a Markdown parse that runs out of time', () => {
  const site = useWiki();
  const LONG = `# Title\n\n[b](b)\n\n${'word '.repeat(10_000)}`;
  const outOfTime = { status: 503, message: /not parsed within 30 seconds; try again/ };

  it('refuses the save, which works the next time', async () => {
    const recover = runOutOfTime();
    await assert.rejects(site.admin.call('wiki.putPage', 'a', LONG, MARKDOWN), outOfTime);
    assert.equal(await site.admin.call('wiki.getPage', 'a'), '');
    recover();
    await site.admin.call('wiki.putPage', 'a', LONG, MARKDOWN);
    assert.deepEqual(await site.admin.call('wiki.getBackLinks', 'b'), ['a']);
  });

  it('leaves no trace in the HTML or in a rebuilt index', async () => {
    await site.admin.call('wiki.putPage', 'a', LONG, MARKDOWN);
    const recover = runOutOfTime();
    await assert.rejects(site.admin.call('core.getPageHTML', 'a'), outOfTime);
    await assert.rejects(site.wiki.rebuilder.rebuild(true), outOfTime);
    recover();
    assert.match(await site.admin.call('core.getPageHTML', 'a'), /<h1 id="title">/);
    assert.deepEqual(await site.admin.found('title:title'), ['a']);
  });

  it('does not stop the second rebuild by hand, which indexes the page as plain text until it parses', async () => {
    await site.admin.call('wiki.putPage', 'a', LONG, MARKDOWN);
    const recover = runOutOfTime();
    await assert.rejects(site.wiki.indexer.rebuild(), outOfTime);
    await site.wiki.indexer.rebuild();
    assert.deepEqual(await site.admin.found('word title:title'), ['a']);
    assert.match(
      site.logs.join(''),
      /"page":"a".*cannot be parsed in time, and is indexed without its links/,
    );
    assert.deepEqual(await site.admin.call('wiki.getBackLinks', 'b'), []);
    recover();
    const { admin } = await startWiki({ database: site.database });
    await eventually(async () => (await admin.call('wiki.getBackLinks', 'b')).includes('a'));
  });

  it('does not stop the start, which has an old index to rebuild', async () => {
    await site.admin.call('wiki.putPage', 'a', LONG, MARKDOWN);
    await site.stop();
    await withSql(site.database, async (knex) => {
      await knex('index_entries').delete();
      await knex('wiki_state').update({ active_version: 0 });
    });
    runOutOfTime();
    const { admin, wiki } = await startWiki({ database: site.database });
    assert.deepEqual([await wiki.rebuilder.isCurrent(), await admin.found('word')], [true, ['a']]);
  });

  it('is tried again by a rebuild in the background, which then loses nothing', async () => {
    await site.admin.call('wiki.putPage', 'a', LONG, MARKDOWN);
    await site.stop();
    runOutOfTime({ times: 2 });
    const { admin, wiki } = await startWiki({ database: site.database, stopWords: ['other'] });
    await eventually(() => wiki.rebuilder.isCurrent());
    assert.deepEqual(await admin.call('wiki.getBackLinks', 'b'), ['a']);
  });

  it('is repaired at the upgrade, if 0.2.0 stored a page without its title and links', async () => {
    const database = await restore('0.2.0');
    const titles = (knex) => knex('pages').orderBy('id').pluck('title');
    const before = await withSql(database, titles);
    await withSql(database, async (knex) => {
      await knex('pages').update({ title: '' });
      await knex('index_keys').where({ name: 'links' }).delete();
    });
    assert.notDeepEqual(await withSql(database, titles), before);
    const { settings } = JSON.parse(readFrom('0.2.0', 'answers.json'));
    const { wiki } = await startWiki({ ...settings, database });
    await eventually(() => wiki.rebuilder.isCurrent());
    assert.deepEqual(await titles(wiki.database.reader), before);
    assert.notDeepEqual(await wiki.indexer.getPages('links'), []);
  });
});

describe('an escaped character that no database can store', () => {
  const site = useWiki({ plugins: ['all'] });
  const titleOf = async (id) => (await site.admin.call('wiki.suggest', id))[0].title;

  it('becomes U+FFFD in a title and in metadata', async () => {
    for (const escape of ['\\0', '\\x00', '\\u0000', '\\ud800']) {
      const text = `---\ntitle: "a${escape}b"\nowner: "c${escape}"\n"k${escape}": v\n---\nText`;
      await site.admin.call('wiki.putPage', 'page', text, MARKDOWN);
      const { title, meta } = await site.admin.call('wiki.view', 'page');
      assert.deepEqual(
        [await titleOf('page'), title, meta.title, meta.owner],
        ['a\uFFFDb', 'a\uFFFDb', ['a\uFFFDb'], ['c\uFFFD']],
      );
    }
  });

  it('reaches no table from a heading, an entity or an address', async () => {
    const escapes = ['&#0;', '&#xD800;', '<b>&#0;&#xD800;</b>', '<http://a.org/%00>', 'http://a.org/%00'];
    for (const escape of [
      ...escapes,
      '[](a%00b#c%00)',
      '[x](a%00.png)',
      '![](a%00/)',
      '<a href="%00">x</a>',
    ]) {
      await site.admin.call('wiki.putPage', 'page', `# a ${escape}\n\n${escape}`, MARKDOWN);
      await site.admin.call('wiki.view', 'page');
      for (const table of ['pages', 'index_entries'])
        assert.doesNotMatch(JSON.stringify(await site.wiki.database.reader(table)), /\\u0000/, escape);
    }
  });

  it('is taken out of a title that 0.2.0 stored, before the wiki is copied', async () => {
    const [source, target] = [await newDatabase(''), await newDatabase()];
    const old = await startWiki({ database: source });
    await old.admin.call('wiki.putPage', 'page', '---\ntitle: "é\\0b"\n---\n', MARKDOWN);
    await old.stop();
    await withSql(source, async (knex) => {
      await knex('pages').update({ title: knex.raw("cast(x'c3a90062' as text)") });
      await knex('knex_migrations').where({ name: '018-repairs' }).delete();
    });
    const { status, stderr } = await wikiwire(['copy', '--database', source, '--to', target]);
    assert.equal(status, 0, stderr);
    assert.deepEqual(await withSql(target, (knex) => knex('pages').pluck('title')), ['é\uFFFDb']);
  });
});

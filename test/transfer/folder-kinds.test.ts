import assert from 'node:assert/strict';
import { runImport, wikiwire } from '../support/cli.js';
import { newDatabase } from '../support/database.js';
import { folderWith, png } from '../support/files.js';
import { linkedIds, wordsOf } from '../support/html.js';
import { useWiki } from '../support/wiki.js';

const NOTES = {
  'Daily/Green Tea.md':
    '# Brewing\n\n#drinks/hot and #2024, [[The Kettle]]\nnext line\n\n- [?] maybe `#code`',
  'Things/Kettle.md': '---\naliases: [The Kettle]\ntags: kitchen\n---\n## Care\n\n[[Green Tea#Brewing]]',
};

describe('a folder that was written for another program', () => {
  const site = useWiki();
  const html = (id) => site.admin.call('wiki.getPageHTML', id);
  const imported = async (files) => runImport(await folderWith(files), site.database);
  const titleOf = async (id) => (await site.admin.call('wiki.view', id)).title;

  for (const [how, marker] of [
    ['its marker', { '.obsidian/app.json': '{}' }],
    ['its content', {}],
  ])
    it(`is known for a vault by ${how}, and has its titles, tags and line breaks`, async () => {
      const { folder } = await imported({ ...NOTES, ...marker });
      assert.deepEqual(folder, { kind: 'an Obsidian vault', links: 2, deadLinks: 0 });
      const { pages } = await site.admin.call('wiki.query', { keys: ['subject'] });
      assert.deepEqual(pages, [
        { id: 'daily:green_tea', title: 'Green Tea', meta: { subject: ['drinks/hot'] } },
        { id: 'things:kettle', title: 'Kettle', meta: { subject: ['kitchen'] } },
      ]);
      assert.match(
        await html('daily:green_tea'),
        /rel="tag">#drinks\/hot<.*"things:kettle">The Kettle<\/a><br\/>.*checked/s,
      );

      await site.admin.call('wiki.putPage', 'daily:green_tea', '# Edited #new');
      await site.admin.call('wiki.movePage', 'daily:green_tea', 'old:green_tea');
      assert.equal(await titleOf('old:green_tea'), 'Green Tea');
      await site.admin.call('wiki.movePage', 'old:green_tea', 'old:black_tea');
      assert.equal(await titleOf('old:black_tea'), 'Black tea');
    });

  it('keeps its headings as titles if its files have no names of their own', async () => {
    const { folder } = await imported({
      'one.md': '# First\n\n[[Page Name]] #no',
      'Page-Name.md': '# Second',
    });
    assert.equal(folder.kind, 'plain Markdown');
    assert.equal(await titleOf('one'), 'First');
    assert.deepEqual(
      [linkedIds(await html('one')), wordsOf(await html('one'))],
      [['page-name'], 'First Page Name #no'],
    );
  });

  it('has the links of a built site lead to their pages', async () => {
    const links = {
      '/docs/guide/setup': 'docs:02-guide:01-setup',
      '../other/': 'docs:02-guide:other',
      'by-id': 'docs:02-guide:other',
      '/docs/welcome#top': 'docs:intro',
      '/former/place.html': 'docs:intro',
      '{{< ref "02-guide/other.md" >}}': 'docs:02-guide:other',
      '{{< relref "intro" >}}': 'docs:intro',
    };
    const text = Object.keys(links).map((address) => `[a](${address})`);
    const report = await imported({
      'docusaurus.config.ts': '',
      'static/img/logo.png': png('logo'),
      'docs/intro.mdx': '---\nslug: /welcome\naliases: [/former/place.html]\n---\n# Intro {#top}',
      'docs/02-guide/01-setup.md': `${text.join(' ')} ![](/img/logo.png) ![](@site/static/img/logo.png)`,
      'docs/02-guide/other.md': '---\nid: by-id\n---\n[gone](/api/intro)',
    });
    assert.deepEqual(report.folder, { kind: 'a Docusaurus site', links: 10, deadLinks: 1 });
    assert.deepEqual(linkedIds(await html('docs:02-guide:01-setup')), Object.values(links));
    assert.doesNotMatch(await html('docs:02-guide:01-setup'), /wikilink2/);
    assert.deepEqual([report.rawMarkup, report.missingAnchors], [[], []]);
  });
});

describe("an import's report", () => {
  const reportOn = async (files) => {
    const [folder, database] = [await folderWith(files), await newDatabase()];
    const { stdout } = await wikiwire(['import', folder, '--database', database, '--dry-run']);
    const [first, again] = [await runImport(folder, database), await runImport(folder, database)];
    assert.deepEqual([again.rawMarkup, again.missingAnchors], [first.rawMarkup, first.missingAnchors]);
    return { ...first, stdout, raw: first.rawMarkup.map(({ markup, pages }) => `${pages} ${markup}`).sort() };
  };

  it('names the Markdown that will show raw, and the anchors that are missing', async () => {
    const { raw, missingAnchors, stdout } = await reportOn({
      'a.md':
        '# A\n\nHi {{ user.name }} {% if x %} ^^up^^ `{{< code >}}`\n\n```dataview\nLIST\n```\n\n[x](b.md#gone) [y](#a) [z](b.md#here)',
      'b.md': '{{ site.url }} and [[a#^none]] <span id="here">it</span>\n\n!!! tip\n    Read',
    });
    assert.deepEqual(raw, ['1 ^^…^^', '1 ```dataview', '1 {% if %}', '2 {{ … }}']);
    assert.deepEqual(missingAnchors, [
      { page: 'a', link: 'b#gone' },
      { page: 'b', link: 'a#block-none' },
    ]);
    assert.match(stdout, /Links to an anchor that does not exist \(2\): b#gone on a, a#block-none on b/);
  });

  it('notices the markup of plugins that it has never heard of', async () => {
    const { raw, missingAnchors, plugins } = await reportOn({
      'data/pages/a.txt':
        '== Top ==\n---- struct table ----\ncols : a\n----\n\n~~rating:1~~ {{cloud}} ~~not this~~\n\n[[#top]] [[b#gone]]',
      'data/pages/b.txt':
        "---- dataentry ----\na : b\n----\n\n|< 100% >|\n| a |\n\n??? Q\n!!! A {{count>+}} {{keywords>a}} ''~~code:1~~''",
    });
    assert.deepEqual(raw, ['1 ---- struct ----', '1 {{cloud}}', '1 ~~rating~~']);
    assert.deepEqual(missingAnchors, [{ page: 'a', link: 'b#gone' }]);
    assert.deepEqual(plugins, ['keywords', 'qna', 'tablewidth', 'topic']);
  });
});

import iconv from 'iconv-lite';
import assert from 'node:assert/strict';
import { readdir, rm } from 'node:fs/promises';
import { serialize } from 'php-serialize';
import { durationOf } from '../../src/cli/progress.js';
import { launch, runImport, wikiwire } from '../support/cli.js';
import { newDatabase, newFolder, withSql } from '../support/database.js';
import { folderWith } from '../support/files.js';
import { wordsOf } from '../support/html.js';
import { contentsOf } from '../support/installation.js';
import { eventually, range } from '../support/waiting.js';
import { startWiki } from '../support/wiki.js';

const pages = (texts) =>
  Object.fromEntries(Object.entries(texts).map(([id, text]) => [`data/pages/${id}.txt`, text]));
const logLine = (time, type, user, summary, address = '10.0.0.1') =>
  `${[time, address, type, 'x', user, summary, ''].join('\t')}\n`;
const reasons = ({ notes }, subject) =>
  notes.filter((note) => note.subject === subject).map(({ reason }) => reason);

async function imported(files, settings = {}) {
  const [folder, database] = [
    await folderWith({ 'conf/acl.auth.php': '* @user 8', ...files }),
    await newDatabase(),
  ];
  const report = await runImport(folder, database);
  return { folder, database, report, open: () => startWiki({ database, ...settings }) };
}

describe('the plugins of an imported wiki', () => {
  const texts = pages({
    a: '<note>a</note> <WRAP>b</WRAP> <todo>c</todo> {{slider>x}} [[apt>x]] ~~DISCUSSION~~',
    b: "<todo>d</todo> ''<box>e</box>'' <code><color red>f</color></code> C++ | C++\n\nIn C, /* this */ is ignored.",
  });

  it('are those that its pages plainly use, and the rest is counted', async () => {
    const { report, open } = await imported(texts, { plugins: 'anchor' });
    assert.deepEqual(report.plugins, ['macros', 'note', 'wrap']);
    assert.deepEqual(report.rawMarkup.map(({ markup, pages }) => `${markup} ${pages}`).sort(), [
      '/*…*/ 1',
      '<todo> 2',
      '[[apt>]] 1',
      '{{slider>}} 1',
    ]);
    assert.match(wordsOf(await (await open()).admin.call('wiki.getPageHTML', 'a')), /^a b &lt;todo/);
  });

  it('include comments only where they stand apart from code', async () => {
    const chosen = async (text) => (await imported(pages({ a: text }))).report.plugins;
    assert.deepEqual(await chosen('Text.\n/* To do: check this */\nMore.'), ['comment']);
    assert.deepEqual(await chosen('\uFEFF#REDIRECT b\r/* old */\r'), ['comment', 'pageredirect']);
    assert.deepEqual(await chosen('int a;\n/* counts */\nint b;'), []);
  });

  it('are those in lib/plugins, if that is there', async () => {
    const { report } = await imported({
      ...texts,
      ...Object.fromEntries(
        ['acl', 'tag', 'include', 'wrap', 'box', 'todo'].map((name) => [`lib/plugins/${name}/x`, '']),
      ),
      'lib/plugins/box/disabled': '',
      'conf/plugins.local.php': "<?php $plugins['wrap'] = 0;",
    });
    assert.deepEqual([report.plugins, report.ignored.plugins], [['include', 'macros', 'topic'], ['todo']]);
    assert.equal(report.rawMarkup.find(({ markup }) => markup === '<note>').plugin, 'note');
  });

  it('come on for a wiki that was imported earlier, with its links and titles', async () => {
    const [folder, database] = [
      await folderWith(pages({ a: '<WRAP>== A ==</WRAP>{{page>b}}', b: 'b' })),
      await newDatabase(),
    ];
    await wikiwire(['import', folder, '--database', database], {
      env: { WIKIWIRE_DISABLED_PLUGINS: 'wrap,include' },
    });
    await withSql(database, (knex) => knex('stored_settings').delete());
    assert.equal((await runImport(folder, database)).counts.unchanged, 2);
    assert.equal((await wikiwire(['check', '--database', database])).status, 0);
    const { admin } = await startWiki({ database });
    assert.deepEqual(await admin.call('core.getPageBackLinks', 'b'), ['a']);
    assert.equal((await admin.call('wiki.search', 'page')).hits[0].title, 'A');
  });
});

describe("an imported wiki's configuration", () => {
  it('brings shortcuts, types and hidden pages, and names what it ignores', async () => {
    const { report, open } = await imported(
      {
        ...pages({ a: '[[apt>a b]] [[git>http://h/p?q]] [[x>y]] [[own>z]] word', sidebar: 'word' }),
        'data/media/a.pkg2': 'x',
        'conf/dokuwiki.php': "<?php $conf['youarehere'] = 0;",
        'conf/local.php':
          "<?php $conf['hidepages'] = '\\A:Side'; $conf['lang'] = 'fr'; $conf['plugin']['smtp']['pass'] = 'secret';",
        'conf/interwiki.local.conf':
          '\uFEFF# mine\r\nAPT\tapt://{NAME}  # packages\r\ngit https://g/{HOST}{PATH}\\#top\r\nx javascript:{NAME}',
        'conf/mime.local.conf': 'pkg2 !application/x-pkg\nbad one two',
        'conf/acronyms.local.conf': 'A b',
      },
      { interwiki: { own: 'https://own/' } },
    );
    assert.deepEqual(report.ignored, {
      settings: ['plugin.smtp.pass'],
      plugins: [],
      files: ['acronyms.local.conf'],
    });
    assert.deepEqual(
      report.notes.map(({ subject }) => subject),
      ['the settings remote and remoteuser', 'the interwiki shortcut x', 'the MIME type of bad'],
    );
    const { admin } = await open();
    assert.deepEqual(
      (await admin.call('core.getPageLinks', 'a')).map(({ href }) => href),
      ['apt://a b', 'https://g/h/p#top', 'x>y', 'https://own/z'],
    );
    assert.deepEqual(await admin.found('word'), ['a']);
    assert.equal((await admin.fetch('/media/a.pkg2')).headers.get('content-type'), 'application/x-pkg');
    assert.equal((await admin.fetch('/media/b.pkg2', { method: 'PUT', body: 'y' })).status, 201);
  });
});

describe('imported comments', () => {
  const comment = (name, raw, created, more = {}) => ({
    user: { id: '', name, mail: 'z@example.org', address: '203.0.113.9' },
    date: { created },
    raw,
    parent: null,
    show: true,
    ...more,
  });
  const comments = serialize({
    subscribers: { 'sub@example.org': 'hash' },
    comments: {
      a: comment('Zoë **', 'Première <code>\r\nwrite to z@example.org', 60),
      b: { name: '198.51.100.1', mail: 'old@example.org', date: 120, raw: 'second </code>', show: 1 },
      c: comment('Reply', 'answer', 180, { parent: 'a' }),
      d: comment('Spam', 'pills', 240, { show: false }),
    },
  });

  it('become a page beside theirs, without addresses, and no more visible than it', async () => {
    const { folder, database, report, open } = await imported({
      ...pages({ open: 'a', shut: 'b', quiet: 'c', taken: 'd', taken_discussion: 'own' }),
      ...Object.fromEntries(
        ['open', 'shut', 'quiet', 'gone', 'taken'].map((id) => [`data/meta/${id}.comments`, comments]),
      ),
      'data/meta/none.comments': serialize({ status: 1 }),
      'data/meta/broken.comments': 'a:9:{',
      'conf/acl.auth.php': '* @user 8\nshut @user 0',
      'conf/local.php': "<?php $conf['hidepages'] = '^:quiet$';",
    });
    assert.match(reasons(report, 'meta/broken.comments')[0], /cannot be read/);
    assert.match(reasons(report, 'meta/taken.comments')[0], /exists/);
    assert.match(reasons(report, '1 of the comments on open')[0], /hidden/);
    const site = await open();
    const reader = await site.user('reader');
    assert.equal(
      wordsOf(await reader.call('wiki.getPageHTML', 'open_discussion')),
      'Discussion of open Comments on open . Zoë ** , 1970-01-01 00:01 UTC Première &lt;code&gt; write to … ' +
        'Reply , 1970-01-01 00:03 UTC answer … , 1970-01-01 00:02 UTC second &lt;/code&gt;',
    );
    assert.doesNotMatch(JSON.stringify(await contentsOf(site.admin)), /example\.org|203\.0|198\.51|pills/);
    assert.deepEqual(await reader.found('answer'), ['open_discussion']);
    assert.equal(await reader.call('wiki.getPage', 'taken_discussion'), 'own');
    await site.rules('open reader 0');
    assert.deepEqual(await reader.found('answer'), []);
    assert.equal((await runImport(folder, database)).counts.revisions, 0);
  });
});

describe('running an import again', () => {
  it('with the right encoding gives what that would have given at first, on a running server too', async () => {
    const gbk = (text) => iconv.encode(text, 'gbk');
    const { folder, database, open } = await imported({
      'data/pages/a.txt': [gbk('== 中文 ==\n页面'), 2000],
      'data/attic/a.1000.txt': gbk('旧的'),
      'data/meta/a.changes': gbk(logLine(1000, 'C', 'u', '创建') + logLine(2000, 'E', 'u', '')),
      'data/pages/edited.txt': [gbk('中文'), 1000],
    });
    const site = await open();
    await site.pages({ edited: 'mine' });
    await site.admin.call('wiki.getPageHTML', 'a');
    const report = await runImport(folder, database, '--encoding', 'gbk');
    assert.deepEqual(reasons(report, 'a'), [
      'an earlier import misread revision 1000, 2000, which is corrected',
    ]);
    assert.deepEqual(reasons(await runImport(folder, database), 'a'), []);
    const { a, edited } = await contentsOf(site.admin);
    assert.deepEqual(a, [
      [2000, 'E', 'u', '', '== 中文 ==\n页面'],
      [1000, 'C', 'u', '创建', '旧的'],
    ]);
    assert.deepEqual(
      edited.map((revision) => revision.at(-1)),
      ['mine', '中文'],
    );
    assert.equal(wordsOf(await site.admin.call('wiki.getPageHTML', 'a')), '中文 页面');
    assert.deepEqual(await site.admin.found('页面'), ['a']);
    assert.equal((await wikiwire(['check', '--database', database])).status, 0);
  });

  it('names a page and a file that were removed since, and keeps them', async () => {
    const { folder, database, open } = await imported({
      ...pages({ a: 'a', b: 'b' }),
      'data/media/c.txt': 'c',
    });
    const site = await open();
    await site.pages({ native: 'x' });
    for (const file of ['pages/b.txt', 'media/c.txt']) await rm(`${folder}/data/${file}`);
    const { notes } = await runImport(folder, database);
    assert.deepEqual(
      notes.map(({ subject, reason }) => [subject, /removed/.test(reason)]),
      [
        ['b', true],
        ['c.txt', true],
      ],
    );
    assert.equal(await site.admin.call('wiki.getPage', 'b'), 'b');
  });
});

describe('an import', () => {
  it('makes one history of a log under two spellings', async () => {
    const { open } = await imported({
      'data/pages/%D1%8F.txt': ['new', 2000],
      'data/pages/я.txt': ['new', 3000],
      'data/meta/%D1%8F.changes': logLine(1000, 'C', 'u', 'a') + logLine(2000, 'E', 'u', 'b'),
      'data/meta/я.changes':
        logLine(500, 'C', 'u', 'older') +
        logLine(2000, 'E', '', 'other', '127.0.0.1') +
        logLine(3000, 'C', '', 'external', '127.0.0.1'),
    });
    const { я: history } = await contentsOf((await open()).admin);
    assert.deepEqual(
      history.map(([revision, , , summary]) => `${revision} ${summary}`),
      ['2000 b', '1000 a', '500 older'],
    );
  });

  it('groups repeats, explains its count, and draws nothing into a pipe', async () => {
    const folder = await folderWith({
      ...pages({ a: 'a' }),
      ...Object.fromEntries(
        range(12).map((n) => [`data/meta/p${n}.changes`, logLine(1000 + n, 'C', 'u', '')]),
      ),
    });
    const database = await newDatabase();
    const { stdout, stderr } = await wikiwire(['import', folder, '--database', database]);
    assert.equal(stderr, '');
    assert.deepEqual(stdout.match(/no attic file.*/g).length, 1);
    assert.match(
      stdout,
      /repaired 12 times: revision … has no attic file.* and 2 more[^]*12 deleted pages[^]*Imported 1 pages/,
    );
    assert.match(
      (await wikiwire(['check', '--database', database])).stdout,
      /^Pages that exist: 1\. Deleted ones that keep their history: 12\.\nChecked 13 pages/,
    );
    assert.deepEqual([5, 119.8, 3725, NaN].map(durationOf), ['5s', '2m0s', '1h2m', '…']);
  });

  it('leaves no scratch file when it is killed', async () => {
    const folder = await folderWith(
      pages(Object.fromEntries(range(3000).map((n) => [`p${n}`, `text ${n}`]))),
    );
    const [database, scratch] = [await newDatabase(), await newFolder()];
    const { child, ended } = launch(['import', folder, '--database', database], {
      env: { TMPDIR: scratch, TSX_DISABLE_CACHE: '1' },
    });
    await eventually(() => withSql(database, (knex) => knex('pages').first()).catch(() => undefined));
    child.kill('SIGKILL');
    await ended;
    assert.deepEqual(
      (await readdir(scratch)).filter((name) => !name.startsWith('tsx')),
      [],
    );
  });
});

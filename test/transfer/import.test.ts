import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { symlink } from 'node:fs/promises';
import { checkWiki } from '../../src/transfer/check/check-wiki.js';
import { launch, runImport, wikiwire } from '../support/cli.js';
import { newDatabase, newFolder, withSql } from '../support/database.js';
import { folderWith, png } from '../support/files.js';
import { contentsOf, oldInstallation } from '../support/installation.js';
import { eventually, range } from '../support/waiting.js';
import { startWiki, useWiki } from '../support/wiki.js';

describe('importing an old DokuWiki', () => {
  let folder, report, contents;
  const site = useWiki(async () => {
    const database = await newDatabase();
    report = await runImport((folder = await oldInstallation()), database);
    return { database };
  });
  const boss = () => site.as('boss', 'pw');
  const noted = (subject) =>
    report.notes
      .filter((note) => note.subject.includes(subject))
      .map(({ kind, reason }) => `${kind}: ${reason}`)
      .join('\n');
  beforeEach(async () => (contents = await contentsOf(boss())));

  it('keeps revision numbers, authors, summaries, types and every byte', () => {
    assert.deepEqual(contents.start, [
      [3000, 'E', 'boss', 'é', '\uFEFF== Third ==\r\n'],
      [2000, 'e', 'j.doe', 'typo', ''],
      [1500, 'E', '', 'external edit', 'unlogged'],
      [1000, 'C', 'boss', 'created', 'one'],
    ]);
    assert.deepEqual(contents.gone, [
      [2000, 'D', 'boss', 'removed', ''],
      [1000, 'C', 'boss', 'created', 'last words'],
    ]);
    assert.deepEqual(contents['media logo.png'], [
      [2000, 'E', 'j.doe', png('new').toString('base64')],
      [1000, 'C', 'boss', png('old').toString('base64')],
    ]);
  });

  it('lists recent changes in the order of time, in parts', async () => {
    const all = (await boss().call('wiki.getChanges', { limit: 500, order: 'newest' })).changes;
    const times = all.map(({ time }) => Number(time));
    assert.deepEqual(
      times,
      times.toSorted((a, b) => b - a),
    );
    const logged = (await boss().call('wiki.getChanges', { limit: 500 })).changes;
    assert.notDeepEqual(logged.toReversed(), all);
    assert.equal(logged.length, all.length);
    const parts = [];
    for (let cursor; parts.length < all.length;) {
      const part = await boss().call('wiki.getChanges', { limit: 3, order: 'newest', cursor });
      parts.push(...part.changes);
      cursor = part.cursor;
    }
    assert.deepEqual(parts, all);
  });

  it('keeps an outside edit, two changes of one second, and both of two files with one id', () => {
    assert.deepEqual(
      contents.outside.map(([revision, , , summary, text]) => [revision, summary, text]),
      [
        [9000, 'external edit', 'edited by hand'],
        [1000, 'b', 'logged'],
        [999, 'a', ''],
      ],
    );
    assert.deepEqual(
      contents.twin_page.map((entry) => entry.at(-1)),
      ['clean twin', 'unclean twin'],
    );
  });

  it('reads any spelling of a name and any encoding, and follows no link out of the data', () => {
    assert.deepEqual(Object.keys(contents).sort(), [
      'deja',
      'gone',
      'latin',
      'media logo.png',
      'outside',
      'private:plan',
      'start',
      'twin_page',
      'я:й',
      'я:ё',
    ]);
    assert.equal(contents.latin[0].at(-1), 'café thé');
  });

  it('reports all that it skipped or repaired', () => {
    assert.deepEqual(report.counts, {
      pages: 8,
      revisions: 16,
      media: 1,
      mediaRevisions: 2,
      templates: 1,
      users: 3,
      rules: 6,
      unchanged: 0,
    });
    for (const subject of [
      'link.txt',
      'linked',
      'hashes.txt',
      'loop',
      '.DS_Store',
      '_dummy',
      'notes.bak',
      'empty.txt',
      '2000.txt.gz',
      'start.changes',
      'useslash',
      'users.auth.php',
      '*.meta',
    ]) {
      assert.match(noted(subject), /^skipped: ./, subject);
    }
    for (const subject of ['latin.txt', 'Twin Page', 'outside', 'power users'])
      assert.match(noted(subject), /^repaired: ./, subject);
  });

  it('brings users, rules, templates and settings, and widens nobody', async () => {
    const [doe, low] = [site.as('j.doe', 'pw'), site.as('low', 'pw')];
    const levels = (caller) =>
      Promise.all(
        ['other', 'private:plan', 'home:j.doe:x', 'start'].map((id) => caller.call('core.aclCheck', id)),
      );
    assert.deepEqual(
      [await levels(doe), await levels(low)],
      [
        [1, 2, 16, 16],
        [1, 0, 1, 1],
      ],
    );
    assert.deepEqual(
      [(await doe.call('core.whoAmI')).name, (await boss().call('core.whoAmI')).name],
      ['Jé', 'The Boss: 1'],
    );
    assert.deepEqual(
      [await doe.call('core.getWikiTitle'), await doe.call('wiki.getPage', 'private:a:b')],
      ["It's old; really", 'new b'],
    );
    assert.deepEqual(
      (await doe.call('wiki.search', 'third')).hits.map(({ title }) => title),
      ['Third'],
    );
    assert.deepEqual((await checkWiki(site.wiki)).problems, []);
  });

  it('adds only what is new when run again, and undoes no change made here', async () => {
    await boss().call('wiki.putPage', 'latin', 'edited here');
    await boss().call('dokuwiki.deleteUsers', ['low']);
    await boss().call('plugin.acl.addAcl', '*', '@user', 0);
    await folderWith(
      {
        'data/pages/latin.txt': 'edited there',
        'data/pages/private/plan.txt': ['new plan', 4000],
        'data/pages/outside.txt': ['edited by hand', 9999],
      },
      folder,
    );
    const again = await runImport(`${folder}/data`, site.database);
    assert.deepEqual(
      [again.counts.pages, again.counts.users, again.counts.rules, again.counts.mediaRevisions],
      [1, 0, 0, 0],
    );
    assert.ok(again.notes.some(({ subject, reason }) => subject === 'latin' && /edited here/.test(reason)));
    const now = await contentsOf(boss());
    assert.deepEqual(
      [now.latin[0].at(-1), now['private:plan'].map((entry) => entry.at(-1)), now.outside],
      ['edited here', ['new plan', 'plan'], contents.outside],
    );
  });

  it('stores nothing in a dry run', async () => {
    const [database, absent] = [await newDatabase(), `${await newFolder()}/wiki.sqlite`];
    await (await startWiki({ database })).stop();
    for (const target of [database, `sqlite:${absent}`])
      assert.equal((await runImport(folder, target, '--dry-run')).counts.pages, 8);
    assert.deepEqual(
      [
        await withSql(database, (knex) => knex('pages')),
        await withSql(database, (knex) => knex('users').pluck('login')),
        existsSync(absent),
      ],
      [[], ['admin'], false],
    );
  });
});

describe('an import that cannot go on', () => {
  it('stops at a rule that it cannot read, before any page', async () => {
    const linked = await folderWith({ 'data/pages/p.txt': 'x', 'conf/local.php': '' });
    await symlink(`${await folderWith({ rules: '* @ALL 0' })}/rules`, `${linked}/conf/acl.auth.php`);
    const cases = [[linked, /acl\.auth\.php: it is a link/]];
    for (const rule of [
      'secret:* @ALL none',
      'secret:* power users 0',
      'se*:* @ALL 0',
      'home:@USER@ @ALL 0',
      'priv\xe9:* @ALL 0',
    ]) {
      cases.push([
        await folderWith({
          'data/pages/p.txt': 'x',
          'conf/acl.auth.php': Buffer.from(`* @ALL 1 # caf\xe9\n${rule}`, 'latin1'),
        }),
        /line 2 of acl\.auth\.php/,
      ]);
    }
    const site = await startWiki();
    for (const [folder, message] of cases) {
      const { status, stderr } = await wikiwire(['import', folder, '--database', site.database]);
      assert.equal(status, 1);
      assert.match(stderr, message);
    }
    assert.deepEqual(
      [await site.admin.call('wiki.getAllPages'), await site.anonymous.call('core.aclCheck', 'p')],
      [[], 0],
    );
    await site.stop();
  });

  it('can be killed and run again, without duplicates', async () => {
    const files = range(1200).flatMap((n) => [
      [`pages/p${n}.txt`, [`text ${n}`, 2000]],
      [`attic/p${n}.1000.txt`, `old ${n}`],
    ]);
    const [folder, site] = [
      await folderWith(Object.fromEntries(files), `${await newFolder()}/data`),
      await startWiki(),
    ];
    const { child, ended } = launch(['import', folder, '--database', site.database]);
    await eventually(() => site.wiki.database.reader('pages').first());
    child.kill('SIGKILL');
    await ended;
    await runImport(folder, site.database);
    const { problems, checked } = await checkWiki(site.wiki);
    assert.deepEqual([problems, checked.pages, checked.revisions], [[], 1200, 2400]);
    await site.stop();
  });
});

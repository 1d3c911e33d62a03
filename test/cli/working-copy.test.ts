import assert from 'node:assert/strict';
import { once } from 'node:events';
import { readdir, stat, symlink } from 'node:fs/promises';
import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';
import { wikiwire } from '../support/cli.js';
import { atEnd, newFolder } from '../support/database.js';
import { filesIn, png } from '../support/files.js';
import { eventually, range } from '../support/waiting.js';
import { startWiki, useWiki } from '../support/wiki.js';
import { workingCopy } from '../support/working-copy.js';

const LINES = 'one\n\ntwo\n\nthree\n';

describe('a working copy', () => {
  const site = useWiki();
  const stored = (id) => site.admin.call('wiki.getPage', id);
  const historyOf = async (id) => (await site.admin.call('wiki.getRevisions', id)).revisions;
  let copy;
  beforeEach(async () => {
    await site.pages({ 'docs:a': LINES, 'docs:sub:b': 'See [[docs:a]]', outside: 'Not here' });
    await site.admin.upload('docs:sub:My Photo.PNG', png('one'));
    copy = await workingCopy(site);
    await copy.does('pull', '--namespace', 'docs');
  });

  it('has pages and files under their names, remembers where it belongs, and keeps no secret', async () => {
    assert.deepEqual(Object.keys(await copy.texts()).sort(), [
      'a.dokuwiki',
      'sub/My Photo.PNG',
      'sub/b.dokuwiki',
    ]);
    assert.ok(
      !Object.values(await filesIn(copy.at('.wikiwire')))
        .join()
        .includes(copy.env.WIKIWIRE_TOKEN),
    );
    const { stdout } = await wikiwire(['status', copy.folder], {
      env: { WIKIWIRE_TOKEN: copy.env.WIKIWIRE_TOKEN },
    });
    assert.equal(stdout, 'Changed here: nothing.\nChanged in the wiki: nothing.\n');
  });

  it('sends new pages and files, which reach another copy with their names and dates', async () => {
    await copy.write({
      'My Notes/Day One.md': '# Day',
      'My Notes/Scan 1.png': [png('two'), 1_500_000_000],
      'run.exe': 'x',
    });
    const expected = ['added My Notes/Day One.md', 'added My Notes/Scan 1.png'];
    for (const step of [['status'], ['push', '--dry-run'], ['push', '-m', 'Why']])
      assert.deepEqual(await copy.does(...step), expected);
    assert.equal(await site.admin.call('wiki.getSyntax', 'docs:my_notes:day_one'), 'markdown');
    assert.equal((await historyOf('docs:my_notes:day_one'))[0].summary, 'Why');
    assert.deepEqual([await copy.does('status'), (await copy.run('status')).ignored], [[], ['run.exe']]);

    const other = await workingCopy(site);
    assert.deepEqual(await other.does('pull', '--namespace', 'docs:my_notes'), [
      'added Day One.md',
      'added Scan 1.png',
    ]);
    assert.equal((await stat(other.at('Scan 1.png'))).mtimeMs, 1_500_000_000_000);
  });

  it('makes notes of the new pages of a vault', async () => {
    await copy.write({ '.obsidian/app.json': '{}', 'Green Tea.md': '## Brewing #hot' });
    await copy.does('push');
    await copy.rename('Green Tea.md', 'Black TEA.md');
    await copy.does('push');
    const { title, meta } = await site.admin.call('wiki.view', 'docs:black_tea');
    assert.deepEqual([title, meta.subject], ['Black TEA', ['hot']]);
  });

  it('never pulls over an edit, and has the wiki merge it', async () => {
    await copy.write({ 'a.dokuwiki': LINES.replace('one', 'mine') });
    await site.pages({ 'docs:a': LINES.replace('three', 'theirs') });
    assert.deepEqual((await copy.run('pull')).kept, ['a.dokuwiki']);
    assert.equal(await copy.read('a.dokuwiki'), LINES.replace('one', 'mine'));
    await copy.does('push');
    assert.deepEqual(
      [await stored('docs:a'), await copy.read('a.dokuwiki')],
      Array(2).fill('mine\n\ntwo\n\ntheirs\n'),
    );
    assert.deepEqual(await copy.does('status'), []);
  });

  it('puts both sides of a conflict in the file, and pushes it only once it is resolved', async () => {
    await copy.write({ 'a.dokuwiki': LINES.replace('two', 'mine'), 'sub/b.dokuwiki': 'Fine' });
    await site.pages({ 'docs:a': LINES.replace('two', 'theirs') });
    for (let round = 0; round < 2; round++) {
      const { status, conflicts } = await copy.run('push');
      assert.deepEqual([status, conflicts.map(({ path }) => path)], [1, ['a.dokuwiki']]);
      await copy.does('pull');
      assert.equal(
        await copy.read('a.dokuwiki'),
        'one\n\n<<<<<<< this folder\nmine\n=======\ntheirs\n>>>>>>> the wiki\n\nthree\n',
      );
      assert.deepEqual(
        [await stored('docs:a'), await stored('docs:sub:b')],
        [LINES.replace('two', 'theirs'), 'Fine'],
      );
    }
    await copy.write({ 'a.dokuwiki': 'both' });
    await copy.does('push');
    assert.equal(await stored('docs:a'), 'both');
  });

  it('keeps both versions of a file, and an edit that meets a deletion', async () => {
    await site.admin.call('wiki.putAttachment', 'docs:sub:my_photo.png', png('theirs').toString('base64'), {
      ow: true,
    });
    await site.pages({ 'docs:a': '', 'docs:sub:b': 'Theirs' });
    await copy.write({ 'sub/My Photo.PNG': png('mine'), 'a.dokuwiki': 'Mine' });
    await copy.remove('sub/b.dokuwiki');
    assert.equal((await copy.run('push')).conflicts.length, 3);
    assert.deepEqual(await copy.texts(), {
      'a.dokuwiki': '<<<<<<< this folder\nMine\n=======\n>>>>>>> the wiki',
      'sub/b.dokuwiki': 'Theirs',
      'sub/My Photo.PNG': png('theirs').toString('latin1'),
      'sub/My Photo_2.PNG': png('mine').toString('latin1'),
    });
  });

  it('numbers a file past the numbers that the wiki has used', async () => {
    await copy.write({ 'sub/My Photo.PNG': png('mine') });
    await site.admin.call('core.saveMedia', 'docs:sub:my_photo.png', png('theirs').toString('base64'), true);
    await site.admin.upload('docs:sub:my_photo_2.png', png('another'));
    const { conflicts } = await copy.run('push');
    assert.match(conflicts[0].reason, /yours is now sub\/My Photo_3\.PNG$/);
  });

  it('makes room for a page by numbering a renamed file that the same pull brings up to date', async () => {
    await copy.rename('a.dokuwiki', 'z.dokuwiki');
    await site.pages({ 'docs:a': `${LINES}\nfour\n`, 'docs:z': 'Theirs' });
    assert.deepEqual((await copy.run('pull')).failed, []);
    assert.equal(await copy.read('z.dokuwiki'), 'Theirs');
    assert.equal(await copy.read('z_2.dokuwiki'), `${LINES}\nfour\n`);
  });

  it('takes a rename on either side for a move, also with an edit', async () => {
    await copy.rename('sub/My Photo.PNG', 'Cover.png');
    await copy.remove('a.dokuwiki');
    await copy.write({ 'new/c.dokuwiki': `${LINES}\nfour\n` });
    assert.deepEqual(await copy.does('push'), [
      'moved Cover.png',
      'moved new/c.dokuwiki',
      'edited new/c.dokuwiki',
    ]);
    assert.equal((await historyOf('docs:new:c')).length, 3);
    assert.equal((await site.admin.call('core.getMediaHistory', 'docs:cover.png')).length, 2);
    assert.equal(await copy.read('sub/b.dokuwiki'), 'See [[docs:new:c]]');

    await copy.write({ 'sub/b.dokuwiki': 'Edited' });
    for (const [from, to] of [
      ['sub:b', 'swap'],
      ['new:c', 'sub:b'],
      ['swap', 'new:c'],
    ])
      await site.admin.call('wiki.movePage', `docs:${from}`, `docs:${to}`);
    await copy.does('pull');
    assert.deepEqual(
      [await copy.read('new/c.dokuwiki'), await copy.read('sub/b.dokuwiki')],
      ['Edited', `${LINES}\nfour\n`],
    );
  });

  it('carries deletions, but many only when it is told to', async () => {
    await copy.write(Object.fromEntries(range(11).map((at) => [`many/${at}.md`, `Page ${at}`])));
    await copy.does('push');
    await copy.remove('many');
    for (const flags of [['--dry-run'], []])
      assert.match((await copy.run('push', ...flags)).failed[0].reason, /11 files are missing/);
    assert.equal((await copy.does('pull', '--restore')).length, 11);
    await copy.remove('many');
    assert.equal((await copy.does('push', '--allow-deletions')).length, 11);
    assert.equal(await stored('docs:many:0'), '');

    await site.pages({ 'docs:a': '' });
    await copy.write({ 'sub/b.dokuwiki': '\n' });
    assert.deepEqual(await copy.does('pull'), ['deleted a.dokuwiki']);
    assert.match((await copy.run('push')).failed[0].reason, /it is empty/);
    assert.deepEqual(await copy.does('push', '--exclude', 'sub/'), []);
  });

  it('gives up what its user may no longer read, unless that was edited', async () => {
    const ann = await workingCopy(site, await site.user('ann'));
    await ann.does('pull');
    await ann.write({ 'docs/a.dokuwiki': 'Mine' });
    await site.rules('docs:* ann 0');
    await ann.does('pull');
    assert.deepEqual(await ann.texts(), { 'docs/a.dokuwiki': 'Mine', 'outside.dokuwiki': 'Not here' });
    assert.match((await ann.run('push')).failed[0].reason, /permission/);
    await site.admin.call('plugin.acl.delAcl', 'docs:*', 'ann');
    assert.equal((await ann.does('pull')).length, 2);
  });

  it('sees no change in line ends, a byte-order mark, decomposed accents or the case of a name', async () => {
    await copy.write({ 'Café.md': 'Crème\nbrûlée' });
    await copy.does('push');
    await copy.remove('Café.md');
    await copy.write({ ['Café.md'.normalize('NFD')]: '\uFEFFCrème\r\nbrûlée\r\n'.normalize('NFD') });
    await copy.rename('sub', 'SUB');
    assert.deepEqual(
      [await copy.does('status'), await copy.does('push'), await copy.does('pull')],
      [[], [], []],
    );
    await copy.write({ 'A.md': 'Twin', 'latin.md': Buffer.from('caf\xE9', 'latin1') });
    assert.match(
      JSON.stringify((await copy.run('push')).failed),
      /would be docs:a, as a.dokuwiki is.*not valid UTF-8/,
    );
  });

  it('refuses another wiki, another namespace, and a user who has not signed in', async () => {
    const other = await startWiki();
    await other.pages({ 'docs:a': 'Other' });
    await other.rules('* @ALL 16');
    await site.rules('open @ALL 1');
    const tried = async (...flags) => (await wikiwire(['pull', copy.folder, ...flags])).stderr;
    assert.match(await tried('--url', other.url), /a copy of another wiki/);
    assert.match(await tried(), /was pulled by admin/);
    assert.match((await copy.run('pull', '--namespace', 'other')).stderr, /is a copy of docs/);
    assert.match((await wikiwire(['push', await newFolder(), '--url', site.url])).stderr, /no working copy/);
    assert.deepEqual(await copy.does('status'), []);
  });

  it('writes nowhere but in its folder, whatever a server says', async () => {
    const outer = await newFolder();
    const names = [
      '..:up',
      '../up',
      '/up',
      'a:..:..:up',
      'a\\..\\..\\up',
      '.git:hooks:up',
      '.wikiwire:state',
      'door:up',
    ];
    const items = names.map((name, key) => ({
      kind: 'page',
      key,
      id: name,
      name,
      revision: 1,
      size: 1,
      syntax: 'markdown',
      modified: new Date(),
    }));
    const snapshot = {
      namespace: '',
      user: '',
      wiki: '',
      mediaExtensions: [],
      isWhole: true,
      items,
      gone: [],
      cursor: '',
    };
    const answer = ({ id, method }) => ({
      jsonrpc: '2.0',
      id,
      result: method === 'wiki.getPage' ? 'x' : snapshot,
    });
    const server = createServer(async (request, response) => {
      const body = await json(request);
      response.end(
        JSON.stringify(
          Array.isArray(body) ? body.map(answer) : answer({ method: request.url.split('/').at(-1), ...body }),
        ),
      );
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    atEnd(() => server.close());
    const pull = () =>
      wikiwire(['pull', `${outer}/in/copy`, '--url', `http://127.0.0.1:${server.address().port}`, '--json']);
    snapshot.items = [];
    await pull();
    await symlink(outer, `${outer}/in/copy/door`);
    snapshot.items = items;
    const { changes, ignored, failed } = JSON.parse((await pull()).stdout);
    assert.deepEqual([changes, ignored.length + failed.length], [[], names.length + 1]);
    assert.deepEqual([await readdir(outer), await readdir(`${outer}/in`)], [['in'], ['copy']]);
  });

  it('goes on by itself with --watch, in both directions at once', async () => {
    const running = [copy.start('pull', '--watch'), copy.start('push', '--watch')];
    await copy.write({ 'here.md': 'Here' });
    await site.pages({ 'docs:there': 'There' });
    await eventually(
      async () => (await stored('docs:here')) === 'Here' && (await copy.read('there.dokuwiki')) === 'There',
    );
    for (const { child, ended } of running) await (child.kill('SIGKILL'), ended);
    assert.deepEqual(await copy.does('status'), []);
  });
});

describe('a snapshot', () => {
  const site = useWiki();

  it('has only what has changed since its cursor, until rights change', async () => {
    const ann = await site.user('ann');
    await site.rules('hidden:* @ALL 0');
    await site.pages({ a: 'A', b: 'B', c: 'C' });
    const first = await ann.call('wiki.getSnapshot');
    await site.pages({ 'hidden:x': 'X', a: '' });
    await site.admin.call('wiki.movePage', 'b', 'New Name');
    const { isWhole, items, gone, cursor } = await ann.call('wiki.getSnapshot', { cursor: first.cursor });
    assert.deepEqual([isWhole, gone.map(({ id }) => id)], [false, ['a', 'b']]);
    assert.deepEqual(
      items.map(({ key, name }) => [key, name]),
      [[first.items[1].key, 'New Name']],
    );
    await site.admin.call('auth.updateUser', 'ann', { groups: ['admin'] });
    assert.equal((await ann.call('wiki.getSnapshot', { cursor })).items.length, 3);
  });
});

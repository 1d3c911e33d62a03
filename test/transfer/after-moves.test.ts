import assert from 'node:assert/strict';
import { readFile, utimes } from 'node:fs/promises';
import { up } from '../../schema/016-moves.js';
import { restore } from '../releases/fixture.js';
import { runImport, wikiwire } from '../support/cli.js';
import { newFolder } from '../support/database.js';
import { folderWith, png } from '../support/files.js';
import { contentsOf } from '../support/installation.js';
import { startWiki, useWiki } from '../support/wiki.js';

const log = (...times) => times.map((time, at) => `${time}\t\t${at ? 'E' : 'C'}\tx\tkim\t\t\n`).join('');
const page = (path) => ({
  [`data/pages/${path}.txt`]: [`${path} now`, 2000],
  [`data/attic/${path}.1000.txt`]: `${path} before`,
  [`data/meta/${path}.changes`]: log(1000, 2000),
});

describe('importing again', () => {
  const site = useWiki();
  const call = (...args) => site.admin.call(...args);
  const purge = (id, options = {}) => call('wiki.purge', id, options);

  /** Gives the reasons of the report, by what they are about. */
  async function assertChangesNothing(source) {
    const before = await contentsOf(site.admin);
    const { notes } = await runImport(source, site.database);
    assert.deepEqual(await contentsOf(site.admin), before);
    return Object.fromEntries(notes.map(({ subject, reason }) => [subject, reason]));
  }

  it('knows a history wherever it has moved, and brings back nothing that was purged', async () => {
    const source = await folderWith({
      ...Object.assign({}, ...['leak', 'hidden', 'erased', 'replaced', 'newcomer'].map(page)),
      'data/pages/unlogged.txt': ['unlogged', 1000],
      'data/pages/edited.txt': ['edited', 1000],
      'data/media/a.png': [png('a'), 1000],
      'data/media/b.png': [png('b'), 1000],
    });
    await runImport(source, site.database);
    await call('wiki.movePage', 'leak', 'renamed');
    await purge('renamed', { revisions: [1000] });
    await call('wiki.movePage', 'hidden', 'vault:hidden');
    await purge('hidden');
    await call('wiki.movePage', 'erased', 'elsewhere');
    await site.pages({ elsewhere: '', replaced: '', unlogged: '', edited: 'clean' });
    for (const id of ['elsewhere', 'unlogged']) await purge(id);
    await purge('edited', { revisions: [1000] });
    await call('wiki.movePage', 'newcomer', 'replaced');
    await call('wiki.moveMedia', 'a.png', 'c.png');
    for (const id of ['b.png', 'c.png']) {
      await call('core.deleteMedia', id);
      await purge(id, { kind: 'media' });
    }
    // As in a copy of the installation, and with a page whose id is taken here by now.
    for (const path of ['pages/unlogged.txt', 'pages/edited.txt', 'media/b.png'])
      await utimes(`${source}/data/${path}`, 3000, 3000);
    await folderWith(page('renamed'), source);

    const reasons = await assertChangesNothing(source);
    assert.match(reasons.hidden, /moved to vault:hidden here/);
    assert.match(reasons.replaced, /moved to replaced_deleted_\d+ here/);
    assert.match(reasons.renamed, /something else has been moved to this id/);
    for (const id of ['erased', 'unlogged', 'a.png', 'b.png']) assert.match(reasons[id], /purged here/);
  });

  it('knows those of a folder of Markdown too', async () => {
    const source = await folderWith({
      'a.md': 'secret',
      'b.md': 'hidden',
      'c.md': '[[note]]',
      'sub/note.md': 'x',
    });
    await runImport(source, site.database);
    await call('wiki.movePage', 'a', 'gone');
    await call('wiki.movePage', 'b', 'vault:b');
    await site.pages({ gone: '' });
    for (const id of ['gone', 'a', 'b']) await purge(id);
    const [, original] = (await call('wiki.getRevisions', 'c')).revisions;
    await purge('c', { revisions: [original.revision] });
    await assertChangesNothing(source);
  });

  it('still brings a page whose id a page of this wiki had before it was purged', async () => {
    await site.pages({ start: 'test' });
    await site.pages({ start: '' });
    await purge('start');
    await runImport(await folderWith(page('start')), site.database);
    assert.equal(await call('wiki.getPage', 'start'), 'start now');
  });
});

describe('an export', () => {
  const site = useWiki();

  it('opens nothing that a capped rule or a page closes here', async () => {
    await site.user('lee', ['user', 'board']);
    await site.user('sam');
    await site.pages({ plan: 'text', pay: 'text' });
    await site.admin.upload('pay_attachments:a.png', png('a'));
    await site.rules('plan @ALL 1', 'vault:* @ALL 0', 'vault:* @board 8', 'pay @ALL 0', 'pay sam 2');
    await site.admin.call('wiki.movePage', 'plan', 'vault:plan');
    const folder = await newFolder();
    await wikiwire(['export', folder, '--database', site.database]);
    const lines = (await readFile(`${folder}/conf/acl.auth.php`, 'utf8')).split('\n');
    assert.deepEqual(lines.filter((line) => /^(vault:plan|pay_)/.test(line)).sort(), [
      'pay_attachments:*\t@ALL\t0',
      'pay_attachments:*\tsam\t8',
      'vault:plan\t@ALL\t0',
      'vault:plan\tlee\t1',
    ]);
  });
});

describe('the moves of an earlier release', () => {
  const movesIn = ({ wiki }) =>
    wiki.database
      .reader('moves')
      .orderBy(['position', 'from_id'])
      .select('kind', 'from_id', 'to_id', 'history_key', 'position');

  it('are found by the upgrade', async () => {
    const moves = await movesIn(await startWiki({ database: await restore('0.2.0') }));
    assert.deepEqual(moves.map(({ from_id, to_id }) => `${from_id} ${to_id.replace(/\d+$/, 'N')}`).sort(), [
      'a.png doc:b.png',
      'doc:old doc:new',
      'newcomer taken',
      'taken taken_deleted_N',
    ]);
  });

  it('are found where a purge has taken their summaries, and leave no metadata behind', async () => {
    const site = await startWiki();
    await site.pages({ a: 'text', c: 'text', e: 'text' });
    for (const [from, to] of ['ab', 'cd', 'ef']) await site.admin.call('wiki.movePage', from, to);
    const arrival = await site.admin.revision('b');
    await site.pages({ b: 'later', d: '' });
    await site.admin.call('wiki.purge', 'b', { revisions: [arrival] });
    for (const id of ['c', 'd']) await site.admin.call('wiki.purge', id);
    await site.admin.call('wiki.putPage', 'f', '', { sum: 'moved to b' });

    const recorded = await movesIn(site);
    const { writer } = site.wiki.database;
    await writer('moves').delete();
    await writer('pages').where({ id: 'e' }).update({ meta: '{"custom":{"topic":["secret"]}}' });
    const defined = async () => undefined;
    await up({ knex: writer, types: {}, createTable: defined, addColumn: defined, addIndex: defined });
    assert.deepEqual([await movesIn(site), recorded.length], [recorded, 3]);
    assert.doesNotMatch((await writer('pages').pluck('meta')).join(), /secret/);
  });
});

import assert from 'node:assert/strict';
import { readdir, readFile } from 'node:fs/promises';
import { gunzipSync } from 'node:zlib';
import { checkWiki } from '../../../src/transfer/check/check-wiki.js';
import { wikiwire } from '../../support/cli.js';
import { newDatabase, newFolder } from '../../support/database.js';
import { png } from '../../support/files.js';
import { oldInstallation } from '../../support/installation.js';
import { storedRows } from '../../support/sweep.js';
import { startWiki, useWiki } from '../../support/wiki.js';

const SECRET = 'zebrafish';

describe('purging', () => {
  const site = useWiki();
  const purge = async (...params) => (await site.admin.call('wiki.purge', ...params)).purged;
  const run = (...args) => wikiwire([...args, '--database', site.database]);
  const history = async (id) =>
    (await site.admin.call('wiki.getRevisions', id)).revisions.map(({ summary }) => summary);
  async function save(id, text, sum = text) {
    await site.admin.call('wiki.putPage', id, text, { sum });
    return site.admin.revision(id);
  }
  async function assertGone(wiki = site) {
    const values = (await storedRows(wiki)).flatMap(Object.values);
    assert.deepEqual(
      values.filter((value) => String(value).includes(SECRET)),
      [],
    );
  }
  afterEach(async () => assert.deepEqual((await checkWiki(site.wiki)).problems, []));

  it('removes chosen revisions from history, log and index, also under an earlier id', async () => {
    const leaks = [
      await save('old', SECRET),
      await save('old', 'kept'),
      await save('old', `== ${SECRET} ==`),
    ];
    await save('old', 'clean');
    await site.admin.call('wiki.movePage', 'old', 'page');
    assert.equal(await purge('page', { revisions: [leaks[0], leaks[2], leaks[2]] }), 2);
    await assertGone();
    assert.deepEqual(await history('page'), ['moved from old', 'clean', 'kept']);
    assert.equal(await site.admin.call('wiki.getPage', 'page', leaks[1]), 'kept');
    await assert.rejects(site.admin.call('wiki.revert', 'page', leaks[0]), { code: 121 });
  });

  it('removes a deleted page whole, and leaves a record and every cursor', async () => {
    const revisions = [await save('page', SECRET)];
    await site.admin.call('wiki.setMeta', 'page', { topic: [SECRET] });
    const { cursor } = await site.admin.call('wiki.getChanges');
    revisions.push(await save('page', '', SECRET));
    assert.equal(await purge('page'), 2);
    await assertGone();
    assert.deepEqual([await history('page'), await site.admin.call('core.getRecentPageChanges')], [[], []]);
    const [{ time, ...record }] = await site.admin.call('wiki.listPurges');
    assert.deepEqual(
      [record, Date.parse(time) > 0],
      [{ kind: 'page', id: 'page', revisions, author: 'admin' }, true],
    );
    await save('page', 'anew');
    const { changes } = await site.admin.call('wiki.getChanges', { cursor });
    assert.deepEqual(
      changes.map(({ summary }) => summary),
      ['purged by admin', 'anew'],
    );
  });

  it('leaves no metadata under an id that the page has had', async () => {
    await save('old', 'text');
    await site.admin.call('wiki.setMeta', 'old', { topic: [SECRET] });
    await site.admin.call('wiki.movePage', 'old', 'page');
    await save('page', '', 'gone');
    await purge('page');
    await assertGone();
  });

  it('takes the metadata with the last text', async () => {
    const revision = await save('page', 'text');
    await site.admin.call('wiki.setMeta', 'page', { topic: [SECRET] });
    await save('page', '', 'gone');
    await purge('page', { revisions: [revision] });
    await assertGone();
  });

  it('takes only the summary from the deletion that ends a history', async () => {
    await save('page', 'kept');
    await purge('page', { revisions: [await save('page', '', SECRET)] });
    await assertGone();
    assert.deepEqual(await history('page'), ['purged by admin', 'kept']);
  });

  it('leaves the log entry of a page that was saved in the same call', async () => {
    const edits = ['a', 'b'].map((id) => ({ id, text: 'x' }));
    const [{ revision }] = await site.admin.call('wiki.edit', edits, { sum: 'both' });
    await save('a', 'next');
    await purge('a', { revisions: [revision] });
    const { changes } = await site.admin.call('wiki.getChanges');
    assert.deepEqual(
      changes.map(({ summary }) => summary),
      ['purged by admin', 'both', 'next'],
    );
  });

  it("frees a file's contents, but not those that another revision shares", async () => {
    const [large, shared] = [Buffer.concat([png(SECRET), png(1_200_000)]), png('shared')];
    for (const [id, bytes] of [
      ['a.png', shared],
      ['a.png', large],
      ['b.png', shared],
    ])
      await site.admin.upload(id, bytes);
    await site.admin.call('core.deleteMedia', 'a.png');
    assert.equal(await purge('a.png', { kind: 'media' }), 3);
    await assertGone();
    const { reader } = site.wiki.database;
    assert.deepEqual([(await reader('blob_chunks')).length, await reader('uploads')], [1, []]);
    assert.deepEqual(await site.admin.download('b.png'), shared);
    await site.admin.upload('a.png', large);
    assert.deepEqual(await site.admin.download('a.png'), large);
  });

  it('reaches the caches of another process', async () => {
    const other = await startWiki({ database: site.database });
    const revision = await save('page', SECRET);
    assert.match(await other.admin.call('wiki.getPageHTML', 'page'), /zebrafish/);
    await save('page', '');
    assert.equal((await other.admin.call('wiki.getRevisions', 'page')).revisions.length, 2);
    await purge('page');
    assert.equal(await other.admin.call('wiki.getPageHTML', 'page', revision), '');
    const { html, dependencies } = other.wiki.rendering.cache;
    assert.deepEqual([other.wiki.pages.cache.pages.entries.size, html.size, dependencies.size], [0, 0, 0]);
  });

  it('is a command too, after which no copy or export has the text', async () => {
    const revision = await save('page', SECRET);
    await save('page', 'clean');
    const { stdout } = await run('purge', 'page', '--revisions', String(revision), '--json');
    assert.deepEqual(JSON.parse(stdout), { purged: 1 });
    const [folder, database] = [await newFolder(), await newDatabase()];
    await run('copy', '--to', database);
    const copy = await startWiki({ database });
    await assertGone(copy);
    assert.equal((await copy.admin.call('wiki.listPurges')).length, 1);
    await run('export', folder);
    const [attic, ...others] = await readdir(`${folder}/data/attic`);
    assert.deepEqual(
      [String(gunzipSync(await readFile(`${folder}/data/attic/${attic}`))), others],
      ['clean', []],
    );
    assert.doesNotMatch(await readFile(`${folder}/data/meta/page.changes`, 'utf8'), /zebrafish/);
  });

  it('is not undone by importing again', async () => {
    const source = await oldInstallation();
    await run('import', source);
    await site.pages({ latin: '' });
    for (const id of ['gone', 'latin']) await purge(id);
    await purge('start', { revisions: [1000] });
    await purge('logo.png', { kind: 'media', revisions: [1000] });
    const { counts } = JSON.parse((await run('import', source, '--json')).stdout);
    assert.deepEqual([counts.revisions, counts.mediaRevisions, await history('latin')], [0, 0, []]);
  });

  it('refuses, and removes nothing, unless all that is named can go', async () => {
    const [old, current] = [await save('page', 'one'), await save('page', 'two')];
    const before = await storedRows(site);
    for (const [params, message] of [
      [['page'], /exists; delete it first/],
      [['page', { revisions: [] }], /list of revisions is empty/],
      [['page', { revisions: [old, current] }], /is the current one/],
      [['page', { revisions: [old, 5] }], /does not exist: page at revision 5/],
      [['page', { revision: old }], /did you mean revisions/],
      [['page', { kind: 'media' }], /no file page has a history/],
    ])
      await assert.rejects(purge(...params), { message });
    assert.deepEqual(await storedRows(site), before);
  });

  it('does not make the check overlook a revision that was lost otherwise', async () => {
    const other = await startWiki();
    for (const text of ['a', 'bb', 'ccc', 'dddd', 'eeeee']) await other.pages({ page: text });
    const { revisions } = await other.admin.call('wiki.getRevisions', 'page');
    await other.admin.call('wiki.purge', 'page', { revisions: [revisions[3].revision] });
    await other.wiki.database.writer('revisions').where({ revision: revisions[1].revision }).delete();
    assert.match((await checkWiki(other.wiki)).problems.join(), /one may be missing/);
  });
});

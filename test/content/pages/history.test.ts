import fc from 'fast-check';
import assert from 'node:assert/strict';
import { inflateRawSync } from 'node:zlib';
import { HistoryPacker } from '../../../src/content/pages/history/history-packer.js';
import { LOCAL_OPERATOR } from '../../../src/index.js';
import { assemble } from '../../../src/server/open-wiki.js';
import { checkWiki } from '../../../src/transfer/check/check-wiki.js';
import { runImport, serve } from '../../support/cli.js';
import { newDatabase } from '../../support/database.js';
import { folderWith } from '../../support/files.js';
import { seeded } from '../../support/seed.js';
import { eventually, range } from '../../support/waiting.js';
import { startWiki, useWiki } from '../../support/wiki.js';

const LINES = range(200).map((n) => `Línea ${n} of it: ${(n * 2_654_435_761).toString(36)}\n`);
const version = (n) => LINES.toSpliced((n * 37) % 200, 1, `it's edit${n}x\n`).join('');

const rowsOf = ({ database }) => database.reader('revisions').orderBy(['page_key', 'revision']);
const wholeCount = async (wiki) =>
  (await rowsOf(wiki)).filter(({ text, text_key }) => text ?? text_key).length;
const isPacked = async ({ database }) => !(await database.reader('history_backlog').first());

async function assertReads(wiki, texts, id = 'page') {
  for (const [revision, text] of texts)
    assert.equal(await wiki.pages.text(LOCAL_OPERATOR, id, revision), text);
  assert.deepEqual((await checkWiki(wiki)).problems, []);
}

/** Gives the texts by revision. */
async function saveVersions(wiki, count, id = 'page') {
  const texts = new Map();
  for (const text of range(count).map(version))
    texts.set((await wiki.editor.save(LOCAL_OPERATOR, { id, text })).revision, text);
  return texts;
}

/** A history as 0.1.0 stored it, on a wiki that nobody serves. */
async function wholeHistory(count) {
  const database = await newDatabase();
  const { wiki } = await assemble({ database, logLevel: 'silent' }, {});
  const texts = await saveVersions(wiki, 1);
  const [row] = await rowsOf(wiki);
  const older = range(count).map((n) => ({ revision: 1000 + n, text: version(n + 1) }));
  for (const { revision, text } of older) texts.set(revision, text);
  const rows = older.map((old) => ({
    ...row,
    ...old,
    time: old.revision * 1000,
    size: Buffer.byteLength(old.text),
  }));
  await wiki.database.writer.batchInsert('revisions', rows, 50);
  await wiki.database.writer('history_backlog').insert({ page_key: row.page_key });
  return { database, wiki, texts };
}

describe('old revisions', () => {
  const site = useWiki();

  it('are packed by the save that replaces them, in chains of bounded length', async () => {
    const texts = await saveVersions(site.wiki, 60);
    const rows = await rowsOf(site.wiki);
    assert.deepEqual(
      rows.flatMap(({ base_revision }, at) => (base_revision === null ? at : [])),
      [24, 49, 59],
    );
    assert.equal(await wholeCount(site.wiki), 1);
    assert.ok(rows.reduce((sum, { packed }) => sum + (packed?.length ?? 0), 0) < 2 * version(0).length);
    await assertReads(site.wiki, texts);
  });

  it('outlast a deletion, a move and a revert', async () => {
    const texts = await saveVersions(site.wiki, 3, 'old');
    await site.pages({ old: '' });
    await site.admin.call('wiki.revert', 'old', [...texts.keys()][1]);
    await site.admin.call('wiki.movePage', 'old', 'page');
    await assertReads(site.wiki, texts.set(0, version(1)));
  });

  it('stay whole whichever others are purged, and keep nothing of those', async () => {
    const texts = await saveVersions(site.wiki, 40);
    const purgeSome = async (places) => {
      const old = [...texts.keys()].slice(0, -1);
      const revisions = [...new Set(places.map((place) => old[place % old.length]))];
      const words = revisions.map((revision) => /edit\d+x/.exec(texts.get(revision))[0]);
      await site.admin.call('wiki.purge', 'page', { revisions });
      for (const revision of revisions) texts.delete(revision);
      await assertReads(site.wiki, texts);
      const packed = (await rowsOf(site.wiki)).flatMap(({ packed }) => (packed ? [packed] : []));
      const stored = packed.map((bytes) => (bytes[0] ? inflateRawSync(bytes.subarray(5)) : bytes)).join();
      assert.deepEqual(
        words.filter((word) => stored.includes(word)),
        [],
      );
    };
    await purgeSome([24, 23, 38]);
    await fc.assert(fc.asyncProperty(fc.array(fc.nat(40), { minLength: 1, maxLength: 5 }), purgeSome), {
      ...seeded(5),
      endOnFailure: true,
    });
  });

  it('are refused when damaged, and named by the check', async () => {
    const [first, second] = (await saveVersions(site.wiki, 3)).keys();
    const [, { packed }] = await rowsOf(site.wiki);
    packed[packed.indexOf('edit1x')] ^= 1;
    await site.wiki.database.writer('revisions').where({ revision: second }).update({ packed });
    await assert.rejects(site.admin.call('wiki.getPage', 'page', second), /log has the details/);
    assert.deepEqual((await checkWiki(site.wiki)).problems, [
      `page page: revision ${second} cannot be unpacked: its checksum is wrong`,
    ]);
    await site.wiki.database.writer('revisions').where({ revision: second }).delete();
    assert.match((await checkWiki(site.wiki)).problems[0], new RegExp(`${first} cannot be unpacked`));
  });

  it('are packed afterwards if their save was too large for that', async () => {
    const texts = range(3).map((n) => `${version(n)}${' '.repeat(2_200_000)}.`);
    const saved = new Map();
    for (const text of texts) {
      const [{ revision }] = await site.wiki.editor.saveAll(
        LOCAL_OPERATOR,
        ['page', 'other'].map((id) => ({ id, text })),
      );
      saved.set(revision, text);
    }
    await new HistoryPacker(site.wiki.database, site.wiki.log).packAll();
    assert.equal(await wholeCount(site.wiki), 2);
    assert.equal((await site.wiki.database.reader('staged_texts').select('text_key')).length, 2);
    await assertReads(site.wiki, saved);
  });
});

describe('a history of whole texts', () => {
  it('is packed as it is imported', async () => {
    const database = await newDatabase();
    const texts = new Map(range(30).map((n) => [1e9 + n, version(n)]));
    const attic = Array.from(texts, ([revision, text]) => [`data/attic/page.${revision}.txt`, text]);
    const folder = await folderWith({ ...Object.fromEntries(attic), 'data/pages/page.txt': version(30) });
    await runImport(folder, database);
    const { wiki } = await assemble({ database, logLevel: 'silent' }, {});
    try {
      assert.equal(await wholeCount(wiki), 1);
      await assertReads(wiki, texts);
    } finally {
      await wiki.close();
    }
  });

  it('is packed in the background, and survives a kill halfway', async () => {
    const { database, wiki, texts } = await wholeHistory(500);
    try {
      const server = await serve(['--database', database]);
      await eventually(() => wiki.database.reader('revisions').whereNotNull('packed').first('revision'));
      await server.stop('SIGKILL');
      assert.deepEqual((await checkWiki(wiki)).problems, []);
      await startWiki({ database });
      await eventually(() => isPacked(wiki));
      assert.equal(await wholeCount(wiki), 1);
      await assertReads(wiki, texts);
    } finally {
      await wiki.close();
    }
  });

  it('is not packed against a revision that is purged meanwhile', async () => {
    const { wiki, texts } = await wholeHistory(3);
    try {
      const { database, log } = wiki;
      const write = async (work) => {
        await wiki.purger.purge(LOCAL_OPERATOR, 'page', { revisions: [1001] });
        return database.write(work);
      };
      await new HistoryPacker({ reader: database.reader, write }, log).packAll();
      texts.delete(1001);
      assert.deepEqual([await wholeCount(wiki), await isPacked(wiki)], [3, false]);
      await new HistoryPacker(database, log).packAll();
      assert.deepEqual([await wholeCount(wiki), await isPacked(wiki)], [1, true]);
      await assertReads(wiki, texts);
    } finally {
      await wiki.close();
    }
  });
});

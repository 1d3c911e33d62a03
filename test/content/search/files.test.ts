import assert from 'node:assert/strict';
import { deflateSync } from 'node:zlib';
import { up as addFileSearch } from '../../../schema/021-file-search.js';
import { LOCAL_OPERATOR, openWiki } from '../../../src/index.js';
import { serve, wikiwire } from '../../support/cli.js';
import { atEnd, newDatabase, withSql } from '../../support/database.js';
import { pdfOf, zipOf } from '../../support/documents.js';
import { folderWith, formOf, png } from '../../support/files.js';
import { importInstallation } from '../../support/installation.js';
import { assistantOf } from '../../support/mcp.js';
import { eventually, range } from '../../support/waiting.js';
import { startWiki, useWiki } from '../../support/wiki.js';

const MEDIA = { kind: 'media' };

describe('searching files', () => {
  const site = useWiki();
  const found = (query, caller = site.admin, options = {}) => caller.found(query, { ...MEDIA, ...options });
  const table = (name) => site.wiki.database.reader(name);
  const indexed = () => site.wiki.indexer.indexFiles();
  async function upload(files) {
    for (const [id, content] of Object.entries(files)) await site.admin.upload(id, Buffer.from(content));
  }
  /** Lets `replacement(extract, file)` stand in for each extraction. */
  function aroundExtraction(replacement, { wiki } = site) {
    const { extractor } = wiki.fileIndexer;
    const extract = extractor.extract.bind(extractor);
    extractor.extract = (file, format) => replacement(() => extract(file, format), file);
  }
  async function assertSound(database = site.database) {
    const { status, stdout } = await wikiwire(['check', '--database', database]);
    assert.equal(status, 0, stdout);
  }

  it('finds a name at once on any process, and forgets an old name or text at once', async () => {
    const other = await startWiki({ database: site.database });
    const expect = async (query, ids) => {
      for (const { admin } of [other, site]) assert.deepEqual(await found(query, admin), ids, query);
    };
    await upload({ 'docs:annual_report.txt': 'walrus' });
    await expect('annual', ['docs:annual_report.txt']);
    await eventually(async () => (await found('walrus')).length > 0);
    for (const { wiki } of [site, other]) await wiki.fileIndexer.stop();

    await site.admin.fetch('/media', { method: 'PUT', body: formOf({ 'holiday.png': png('a') }) });
    await site.admin.fetch('/media/harbour.png', { method: 'PUT', body: png('b') });
    await expect('holiday OR harbour', ['harbour.png', 'holiday.png']);
    await site.admin.call('wiki.moveMedia', 'docs:annual_report.txt', 'summary.txt');
    await expect('annual', []);
    await expect('summary walrus', ['summary.txt']);
    await upload({ 'summary.txt': 'narwhal' });
    await expect('walrus', []);
    await expect('summary', ['summary.txt']);
    await site.admin.call('core.deleteMedia', 'summary.txt');
    await expect('summary', []);
    await assertSound();
  });

  it('gives hits like those for pages, to the same queries, and keeps the two apart', async () => {
    await site.pages({ page: 'red fox' });
    await upload({ 'zoo:notes.txt': 'The <red>\nfox hunts', 'fox.png': png('a'), 'b.txt': 'fox, red\nfox' });
    await indexed();
    const { total, hits } = await site.admin.call('wiki.search', 'hunts', MEDIA);
    const { revision } = await site.admin.call('core.getMediaInfo', 'zoo:notes.txt');
    const snippet = 'The &lt;red&gt; fox <strong class="search_hit">hunts</strong>';
    assert.deepEqual(
      [total, { ...hits[0], score: hits[0].score > 0 }],
      [1, { id: 'zoo:notes.txt', title: 'notes.txt', score: true, snippet, revision, anchor: '' }],
    );
    assert.equal((await site.admin.call('wiki.search', 'fox', MEDIA)).hits[0].id, 'fox.png');
    assert.deepEqual(await found('fox', site.admin, { limit: 1 }), ['b.txt', 'fox.png', 'zoo:notes.txt']);
    assert.deepEqual(await found('"red fox"'), ['b.txt']);
    assert.deepEqual(await found('"notes.txt"'), ['zoo:notes.txt']);
    assert.deepEqual(await found('fox -red'), ['fox.png']);
    assert.deepEqual(await found('fox', site.admin, { namespace: 'zoo' }), ['zoo:notes.txt']);
    assert.deepEqual(await found('hunting', site.admin, { forgiving: true }), ['zoo:notes.txt']);
    assert.deepEqual(await site.admin.found('fox'), ['page']);
    const answer = await (await assistantOf(site.admin)).use('search', { query: 'hunts', ...MEDIA });
    assert.equal(answer.hits[0].id, 'zoo:notes.txt');
  });

  it('reads plain text, PDF, Office and OpenDocument', async () => {
    const open = (body) => zipOf({ 'content.xml': `<office:body>${body}</office:body>` });
    const files = {
      'a.txt': Buffer.from('\uFEFFcrème brûlée', 'utf16le'),
      'b.csv': Buffer.from('crème,brûlée', 'latin1'),
      'c.md': 'crème\0brûlée',
      'd.pdf': pdfOf('dessert'),
      'e.docx': zipOf({
        'word/document.xml':
          '<d><w:p><w:t>cr</w:t><w:t>ème</w:t><w:delText>gone</w:delText></w:p><w:p><w:t>brûlée</w:t></w:p></d>',
      }),
      'f.xlsx': zipOf({
        'xl/sharedStrings.xml': '<sst><si><t>crème</t></si><si><t>brûlée</t></si></sst>',
        'xl/worksheets/sheet1.xml': '<row><c t="s"><v>7777</v></c><c><v>4242</v></c></row>',
      }),
      'g.pptx': zipOf({ 'ppt/slides/slide1.xml': '<a:p><a:t>crème</a:t><a:br/><a:t>brûlée</a:t></a:p>' }),
      'h.odt': open('<text:p>cr<text:span>ème</text:span><text:s/>brûlée</text:p>'),
      'i.ods': open('<text:p>crème</text:p><text:p>brûlée</text:p>'),
      'j.odp': open(
        '<text:tracked-changes><text:p>gone</text:p></text:tracked-changes><text:h>crème brûlée</text:h>',
      ),
    };
    await upload(files);
    await indexed();
    assert.deepEqual(await found('(crème brûlée) OR dessert'), Object.keys(files));
    assert.deepEqual([await found('4242'), await found('7777 OR gone')], [['f.xlsx'], []]);
  });

  it('finds a damaged or encrypted file by its name, and does not try it again', async () => {
    const key = `<${'ab'.repeat(32)}>`;
    const trailer = `/ID [<00> <00>] /Encrypt << /Filter /Standard /V 1 /R 2 /P -4 /O ${key} /U ${key} >>`;
    const files = {
      'bad_1.pdf': 'walrus',
      'bad_2.pdf': pdfOf('walrus', { trailer }),
      'bad_3.docx': zipOf({ 'word/document.xml': '<t>walrus</t>' }).subarray(0, 60),
      'bad_4.odt': zipOf({ 'content.xml': '<!DOCTYPE p [<!ENTITY e "walrus">]><p>&e;</p>' }),
    };
    await upload(files);
    await indexed();
    assert.deepEqual([await found('bad'), await found('walrus')], [Object.keys(files), []]);
    assert.deepEqual(await table('media').whereNotNull('text_due_at'), []);
    assert.equal(site.logs.filter((line) => line.includes('damaged or encrypted')).length, 4);
  });

  it('stops at the limits of text, unzipped bytes and memory, and goes on with the next file', async () => {
    const blanks = deflateSync(Buffer.alloc(600 * 2 ** 20, ' '), { level: 1 });
    await upload({
      'long.txt': `early ${'filler '.repeat(150_000)} late`,
      'wide.docx': zipOf({
        'word/document.xml': `<d><t>early</t>${' '.repeat(65 * 2 ** 20)}<t> late</t></d>`,
      }),
      'heavy.pdf': pdfOf('', { stream: blanks }),
      'next.txt': 'early',
    });
    await indexed();
    assert.deepEqual(
      [await found('early'), await found('late')],
      [['long.txt', 'next.txt', 'wide.docx'], []],
    );
    assert.deepEqual(await found('heavy'), ['heavy.pdf']);
    assert.deepEqual(await table('media').where({ text_failures: 1 }).pluck('id'), ['heavy.pdf']);
  });

  it('tries a failed extraction again later, four times in all, and again in a rebuild', async () => {
    let tries = 0;
    aroundExtraction((extract) => (++tries <= 4 ? Promise.reject(new Error('too slow')) : extract()));
    await upload({ 'slow.txt': 'walrus' });
    for (const round of range(5)) {
      await indexed();
      assert.equal(tries, Math.min(round + 1, 4));
      await site.wiki.database.writer('media').whereNotNull('text_due_at').update({ text_due_at: 0 });
    }
    assert.deepEqual([await found('slow'), await table('file_texts')], [['slow.txt'], []]);
    await site.wiki.indexer.rebuild();
    assert.deepEqual(await found('walrus'), ['slow.txt']);
  });

  it('extracts identical content once among processes, and keeps it through a rebuild and a copy', async () => {
    const other = await startWiki({ database: site.database });
    let extractions = 0;
    for (const each of [site, other]) aroundExtraction((extract) => (extractions++, extract()), each);
    await upload({ 'a.txt': 'walrus', 'b.txt': 'walrus' });
    await other.admin.upload('c.txt', Buffer.from('walrus'));
    await Promise.all([indexed(), other.wiki.indexer.indexFiles()]);
    await site.wiki.rebuilder.rebuild(true);
    assert.deepEqual([await found('walrus', other.admin), extractions], [['a.txt', 'b.txt', 'c.txt'], 1]);

    const copy = await newDatabase();
    const { status, stderr } = await wikiwire(['copy', '--to', copy, '--database', site.database]);
    assert.equal(status, 0, stderr);
    await assertSound(copy);
    assert.equal((await found('walrus', (await startWiki({ database: copy })).admin)).length, 3);
    await site.wiki.database.writer('file_texts').update({ text: Buffer.from('other') });
    assert.match(
      (await wikiwire(['check', '--database', site.database])).stdout,
      /file a.txt: its index entry/,
    );
  });

  it('finishes the work of a server that was killed', async () => {
    await site.wiki.fileIndexer.stop();
    await upload(Object.fromEntries(range(20).map((n) => [`f${n}.pdf`, pdfOf(`walrus ${n}`)])));
    const server = await serve(['--database', site.database]);
    await eventually(() => table('leases').first());
    await server.stop('SIGKILL');
    assert.ok((await found('walrus')).length < 20);
    await startWiki({ database: site.database });
    await eventually(async () => (await found('walrus')).length === 20);
  });

  it('reads the text of a file that an earlier release stored', async () => {
    await site.wiki.fileIndexer.stop();
    await upload({ 'old.txt': 'walrus' });
    await site.stop();
    // The releases' recorded wikis hold only pictures, so this is put back as they would have stored it.
    await withSql(site.database, async (knex) => {
      await knex('index_entries').delete();
      await knex('media').update({ doc_key: 0, text_due_at: null });
      await knex('wiki_state').update({ last_file_key: 0 });
      const defined = async () => undefined;
      await addFileSearch({ knex, createTable: defined, addColumn: defined, addIndex: defined });
    });
    const { admin } = await startWiki({ database: site.database });
    assert.deepEqual(await found('old', admin), ['old.txt']);
    await eventually(async () => (await found('walrus', admin)).length > 0);
  });

  it('finds imported files, also in a program that serves nothing', async () => {
    const database = await newDatabase();
    const folder = await folderWith({ 'data/pages/start.txt': 'hello', 'data/media/old_plan.txt': 'walrus' });
    await importInstallation(folder, database);
    const wiki = await openWiki({ database, logLevel: 'silent' });
    atEnd(() => wiki.close());
    const total = async (query) =>
      (await wiki.search.ranked(LOCAL_OPERATOR, query, { limit: 5, namespace: '', ...MEDIA })).total;
    assert.deepEqual([await total('plan'), await total('walrus')], [1, 0]);
    await wiki.indexer.indexFiles();
    assert.equal(await total('walrus'), 1);
  });

  it('lets no file that the caller may not read affect an answer', async () => {
    const ann = await site.user('ann');
    await site.rules('* @user 1', 'secret:* @user 0');
    await upload({ 'a.txt': 'walrus tusk', 'b.txt': 'tusk' });
    const queries = [
      'walrus',
      'tusk',
      'narwhal',
      'narwal',
      'nar*',
      '"walrus narwhal"',
      'plan',
      'tusk -walrus',
    ];
    const answers = async () => {
      await indexed();
      const asked = [true, false].flatMap((forgiving) =>
        queries.map((query) => [query, { ...MEDIA, forgiving }]),
      );
      return Promise.all(asked.map((params) => ann.call('wiki.search', ...params)));
    };
    const before = await answers();
    await upload({ 'secret:plan.txt': 'walrus narwhal '.repeat(50) });
    assert.deepEqual([await answers(), before[0].total], [before, 1]);
    assert.equal((await site.admin.call('wiki.search', 'narwal', MEDIA)).suggestion, 'narwhal');
    await assert.rejects(found('walrus', await site.bearer(site.admin, { scopes: ['media'] })), {
      status: 403,
    });
  });

  it('hides attachments as soon as their page moves out of sight', async () => {
    const ann = await site.user('ann');
    await site.rules('* @user 1', 'secret:* @user 0');
    await site.pages({ plan: 'text' });
    await upload({ 'plan_attachments:map.png': png('a') });
    assert.deepEqual(await found('map', ann), ['plan_attachments:map.png']);
    await site.admin.call('wiki.movePage', 'plan', 'secret:plan');
    assert.deepEqual(await found('map', ann), []);
  });

  describe('and purging', () => {
    async function tablesWithSecret() {
      const tables = [];
      for (const name of ['file_texts', 'index_entries', 'index_chunks']) {
        const values = (await table(name)).flatMap(Object.values);
        if (values.some((value) => String(value).includes('zebrafish'))) tables.push(name);
      }
      return tables;
    }

    it('leaves the text of a purged revision in no table', async () => {
      await upload({ 'a.txt': 'zebrafish' });
      const { revision } = await site.admin.call('core.getMediaInfo', 'a.txt');
      await indexed();
      await site.wiki.compactor.rewrite('media', 1);
      assert.deepEqual(await tablesWithSecret(), ['file_texts', 'index_entries', 'index_chunks']);
      await upload({ 'a.txt': 'clean' });
      await site.admin.call('wiki.purge', 'a.txt', { ...MEDIA, revisions: [revision] });
      assert.deepEqual(await tablesWithSecret(), []);
      await indexed();
      assert.deepEqual(await found('clean'), ['a.txt']);
      await assertSound();
    });

    it('stores nothing from an extraction that was under way', async () => {
      let extracted;
      aroundExtraction(async (extract) => {
        extracted = await extract();
        await site.admin.call('core.deleteMedia', 'a.txt');
        await site.admin.call('wiki.purge', 'a.txt', MEDIA);
        return extracted;
      });
      await upload({ 'a.txt': 'zebrafish' });
      await indexed();
      assert.deepEqual([extracted, await tablesWithSecret()], ['zebrafish', []]);
    });
  });
});

import assert from 'node:assert/strict';
import { LOCAL_OPERATOR } from '../../src/index.js';
import { wikiwire } from '../support/cli.js';
import { startReceiver } from '../support/receiver.js';
import { tusOf } from '../support/tus.js';
import { eventually } from '../support/waiting.js';
import { startWiki, useWiki } from '../support/wiki.js';
import { workingCopy } from '../support/working-copy.js';
import { readFrom, RELEASES, restore } from './fixture.js';
import { ask } from './questions.js';

/** A later release may add members to a result, and nothing else. */
function withMembersOf(model, value) {
  if (typeof model !== 'object' || typeof value !== 'object' || !model || !value) return value;
  if (Array.isArray(value)) return value.map((item, at) => withMembersOf(model[at], item));
  if ('fault' in value) return value;
  return Object.fromEntries(
    Object.keys(model).map((name) => [name, withMembersOf(model[name], value[name])]),
  );
}

/** `wiki.search` promises its hits and what is marked in them. Its scores and where a snippet is cut may get better. */
function promised([, method], answer) {
  if (method !== 'wiki.search' || answer.fault) return answer;
  const marked = (snippet) => snippet.match(/<strong.*?<\/strong>/g);
  return JSON.parse(JSON.stringify(answer), (name, value) => {
    if (name === 'score') return value > 0;
    return name === 'snippet' ? marked(value) : value;
  });
}

/** Release 0.2.0 gave the tree in the order of ids, and the newest changes in that of the log. The changelog has the steps. */
function inPresentOrder([, method, options], answer) {
  // An imported page has its file's time in whole seconds, so it is the oldest change of its second.
  const moment = ({ time, summary }) => Date.parse(time) + (summary === 'imported' ? 0 : 1);
  if (options?.order === 'newest')
    return { changes: answer.changes.toSorted((a, b) => moment(b) - moment(a)) };
  if (method !== 'wiki.getTree') return answer;
  const { compare } = new Intl.Collator('en', { numeric: true });
  return {
    ...answer,
    items: answer.items.toSorted((a, b) => compare(a.kind, b.kind) || compare(a.title, b.title)),
  };
}

for (const version of RELEASES) {
  describe(`a wiki stored by ${version}`, () => {
    const { settings, callers, answers } = JSON.parse(readFrom(version, 'answers.json'));
    // These had another kind of index, and no working copies.
    const isEarly = ['0.1.0', '0.2.0'].includes(version);
    const site = useWiki(async () => ({ ...settings, database: await restore(version) }));

    it('gives the answers that it gave then, to every method that reads and every kind of credential', async () => {
      const { methods } = JSON.parse(readFrom(version, 'surface.json'));
      const answered = new Set(answers.filter(([, answer]) => !answer.fault).map(([[, method]]) => method));
      assert.deepEqual(
        Object.keys(methods).filter((name) => methods[name].safe && !answered.has(name)),
        [],
      );
      for (const [question, recorded] of answers) {
        const then = version === '0.2.0' ? inPresentOrder(question, recorded) : recorded;
        const now = await ask(site.url, callers, question);
        assert.deepEqual(
          [question, promised(question, withMembersOf(then, now))],
          [question, promised(question, then)],
        );
      }
    });

    it('has its history packed, and then gives the same texts', async () => {
      const { reader } = site.wiki.database;
      await eventually(async () => !(await reader('history_backlog').first()));
      const whole = await reader('revisions')
        .whereRaw('text is not null or text_key is not null')
        .orderBy('page_key')
        .select('page_key', 'revision');
      assert.deepEqual(
        whole,
        await reader('pages').where({ live: 1 }).orderBy('page_key').select('page_key', 'revision'),
      );
      const texts = answers.filter(([[, method]]) => /\.getPage(Version)?$/.test(method));
      assert.ok((await reader('revisions').whereNotNull('packed')).length > 0 && texts.length > 0);
      for (const [question, then] of texts) assert.deepEqual(await ask(site.url, callers, question), then);
    });

    it('finds its files by name', async () => {
      const files = await site.wiki.media.list(LOCAL_OPERATOR, '');
      assert.ok(files.length > 0);
      for (const { item } of files)
        assert.ok((await site.admin.found(`"${item.id}"`, { kind: 'media' })).includes(item.id), item.id);
    });

    it('takes new edits, and passes the check after a clean-up', async () => {
      await site.admin.call('core.appendPage', 'doc:new', ' teapot');
      assert.deepEqual(await site.admin.found('kettle teapot'), ['doc:new']);
      await site.wiki.housekeeping.sweep();
      const { status, stdout } = await wikiwire(['check', '--database', site.database]);
      assert.equal(status, 0, stdout);
    });

    if (isEarly) {
      it('has its index rebuilt before it opens, and says so', async () => {
        const { admin, wiki, logs } = await startWiki({ ...settings, database: await restore(version) });
        assert.equal(await wiki.rebuilder.isCurrent(), true);
        assert.match(logs.join(''), /the index has an old format, and is rebuilt before the wiki opens/);
        const search = async (query) => (await admin.call('wiki.search', query, { forgiving: true })).hits;
        const [{ id, snippet, anchor }] = await search('côte kettle nowhere');
        assert.deepEqual([id, anchor], ['doc:new', 'cote_😀']);
        assert.match(snippet, /^<strong class="search_hit">Côte<\/strong> 😀 start/);
        assert.equal((await search('ketle'))[0].id, 'doc:new');
      });

      it('does not open while its index is half built, and finishes that at the next start', async () => {
        const database = await restore(version);
        const failing = ({ data }) => assert.notEqual(data.page, 'doc:new', 'broken off');
        const plugins = [{ name: 'failing', setup: ({ on }) => on('INDEXER_PAGE_ADD', 'BEFORE', failing) }];
        await assert.rejects(startWiki({ ...settings, database }, { plugins }));
        assert.deepEqual(
          await (await startWiki({ ...settings, database })).admin.found('kettle'),
          await site.admin.found('kettle'),
        );
      });
    }

    if (!isEarly)
      it('is in step with its working copy, and takes an edit from it', async () => {
        const copy = await workingCopy(site);
        await copy.write(JSON.parse(readFrom(version, 'working-copy.json')));
        assert.deepEqual(await copy.does('status', '--url', site.url), []);
        await copy.write({ 'Tea.md': `${await copy.read('Tea.md')}\nSteep it.\n` });
        assert.deepEqual(await copy.does('push', '--url', site.url), ['edited Tea.md']);
      });

    if (version === '0.1.0') {
      it("has every revision in DokuWiki's markup, also once new pages are Markdown", async () => {
        const { wiki } = await startWiki({ ...settings, database: site.database, syntax: 'markdown' });
        assert.deepEqual(await wiki.database.reader('revisions').distinct().pluck('syntax'), ['dokuwiki']);
        await wiki.editor.save(LOCAL_OPERATOR, { id: 'doc:new', text: '//old//' });
        assert.match(await site.admin.call('wiki.getPageHTML', 'doc:new'), /<em>old<\/em>/);
      });
    } else {
      it('finishes its upload, and its webhook once that is resumed', async () => {
        const { webhook, upload } = JSON.parse(readFrom(version, 'unfinished.json'));
        assert.equal((await tusOf(site.admin).append(upload, 5, ' half')).status, 204);
        assert.equal(String(await site.admin.download('resumed.txt')), 'first half');

        const receiver = Object.assign(await startReceiver(), webhook);
        await site.wiki.database.writer('webhooks').update({ url: receiver.url });
        await site.admin.call('webhook.resume', webhook.id);
        assert.deepEqual(await receiver.idsUpTo('doc:announced'), ['doc:announced']);
      });
    }
  });
}

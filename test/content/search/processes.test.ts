import fc from 'fast-check';
import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { compactRange } from '../../../src/content/search/storage/compactor.js';
import { KEYS_PER_RANGE } from '../../../src/content/search/storage/index-name.js';
import { LOCAL_OPERATOR } from '../../../src/index.js';
import { checkWiki } from '../../../src/transfer/check/check-wiki.js';
import { Caller } from '../../support/caller.js';
import { serve } from '../../support/cli.js';
import { seeded } from '../../support/seed.js';
import { eventually, range } from '../../support/waiting.js';
import { startWiki, useWiki } from '../../support/wiki.js';

const WORDS = ['plan', 'plant', 'planet', 'plán', 'plain', 'orbit'];
const IDS = ['aa', 'bb', 'cc', 'dd', 'ee', 'secret:ff', 'secret:gg'];
const id = fc.constantFrom(...IDS);
const words = fc
  .array(fc.constantFrom(...WORDS), { minLength: 1, maxLength: 4 })
  .map((some) => some.join(' '));
const text = fc
  .tuple(words, words, id, words)
  .map(([title, body, target, label]) => `== ${title} ==\n${body} [[:${target}|${label}]]`);

const call = fc.oneof(
  { weight: 6, arbitrary: fc.tuple(fc.constant('wiki.putPage'), id, text) },
  fc.tuple(fc.constant('wiki.putPage'), id, fc.constant('')),
  fc.tuple(fc.constant('wiki.movePage'), id, id),
  fc.tuple(fc.constant('wiki.purge'), id),
);
const round = fc.record({
  /** Each goes to one of the two processes, and all run at once. */
  calls: fc.array(fc.tuple(fc.boolean(), call), { maxLength: 5 }),
  /** A range to merge meanwhile, and how many of that merge's writes succeed. */
  merge: fc.option(fc.tuple(fc.nat(1), fc.constantFrom(1, Infinity, Infinity)), { freq: 3 }),
  killAfterMs: fc.nat(20),
});

/** Merges a range. After so many writes the merging stops dead, as if its process had been killed. */
async function merge({ wiki }, keyRange, writes = Infinity) {
  const death = new Error('killed');
  let left = writes;
  const database = {
    reader: wiki.database.reader,
    write: (work) => (left-- > 0 ? wiki.database.write(work) : Promise.reject(death)),
  };
  return compactRange(database, await wiki.index.follower(), keyRange).catch((error) =>
    assert.equal(error, death),
  );
}

const indexedBytes = async ({ wiki }) =>
  Buffer.concat([
    ...(await wiki.database.reader('index_chunks').pluck('bytes')),
    ...(await wiki.database.reader('index_entries').select('terms', 'shown')).flatMap(Object.values),
  ]);

async function rankings(caller) {
  const answers = [];
  for (const query of ['pla', 'plnat orbit', 'pla*'])
    answers.push(await caller.call('wiki.search', query, { forgiving: true }));
  return answers;
}

/** What a scan of the pages gives, and what the index does. */
async function assertAsScanned(caller, texts) {
  const wordsOf = (page) => page.match(/\p{L}+/gu);
  for (const word of [...WORDS, 'pla*']) {
    const pattern = new RegExp(`^${word.replace('*', '.*')}$`);
    const counts = texts.map(([page, source]) => [
      page,
      wordsOf(source).filter((one) => pattern.test(one)).length,
    ]);
    const hits = await caller.call('core.searchPages', word);
    assert.deepEqual(
      Object.fromEntries(hits.map((hit) => [hit.id, hit.score])),
      Object.fromEntries(counts.filter(([, count]) => count > 0)),
      word,
    );
  }
  for (const target of IDS) {
    const linking = texts.filter(([, source]) => new RegExp(`\\[\\[:?${target}\\|`).test(source));
    assert.deepEqual(
      (await caller.call('wiki.lookupKey', 'links', target)).pages,
      linking.map(([page]) => page),
      target,
    );
  }
}

describe('the index of two processes', () => {
  const site = useWiki();

  it('answers as a scan and as a new process do, through saves, moves, purges, merges and kills', async () => {
    // So that the pages lie in two ranges.
    await site.wiki.database.write(async ({ state }) => (state.lastPageKey = KEYS_PER_RANGE - 4));
    const { headers } = await site.bearer(site.admin, { scopes: ['read', 'write', 'admin'] });
    const start = async () => {
      const running = await serve(['--database', site.database]);
      return Object.assign(new Caller(running.url, headers), { kill: () => running.stop('SIGKILL') });
    };
    let [other, rounds] = [await start(), 0];

    const play = async ({ calls, merge: merging, killAfterMs }) => {
      const isKilled = ++rounds % 12 === 0;
      const attempt = ([isOther, [method, ...params]]) =>
        (isOther ? other : site.admin).call(method, ...params).catch((error) => {
          if (!(isOther && isKilled)) assert.ok(error.status < 500, error);
        });
      await Promise.all([
        ...calls.map(attempt),
        merging && merge(site, ...merging),
        rankings(site.admin),
        isKilled && sleep(killAfterMs).then(other.kill),
      ]);
      if (isKilled) other = await start();

      const texts = [];
      for (const page of IDS) texts.push([page, await site.admin.call('wiki.getPage', page)]);
      for (const caller of [site.admin, other])
        await assertAsScanned(
          caller,
          texts.filter(([, source]) => source),
        );
      assert.deepEqual(await rankings(other), await rankings(site.admin));
    };
    // The wiki carries over from round to round, so a failing round cannot be shrunk.
    await fc.assert(fc.asyncProperty(round, play), { ...seeded(40), endOnFailure: true });
    assert.equal((await site.wiki.database.reader('index_segments')).length, 2);
    assert.deepEqual((await checkWiki(site.wiki)).problems, []);
  });

  it('stores a segment by itself once many pages have changed, and a new process starts from it', async () => {
    await site.admin.call(
      'wiki.edit',
      range(600).map((n) => ({ id: `a${n}`, text: `orbit a${n}` })),
    );
    await site.admin.call(
      'wiki.edit',
      range(600).map((n) => ({ id: `b${n}`, text: `orbit b${n}` })),
    );
    await eventually(() => site.wiki.database.reader('index_segments').first());
    await site.pages({ a7: 'plan' });
    // Only the segment can answer for these now.
    await site.wiki.database.writer('index_entries').whereNot({ doc_key: 8 }).delete();
    const { admin } = await startWiki({ database: site.database });
    assert.deepEqual(
      [(await admin.call('wiki.search', 'orbit')).total, await admin.found('plan OR b599')],
      [1199, ['a7', 'b599']],
    );
  });

  it('answers from the entries where a segment is damaged', async () => {
    await site.pages({ aa: 'orbit' });
    await merge(site, 0);
    await site.wiki.database.writer('index_chunks').update({ bytes: Buffer.from('\x05orbit\x01\x01\x04') });
    assert.deepEqual(await (await startWiki({ database: site.database })).admin.found('orbit'), ['aa']);
    assert.deepEqual((await checkWiki(site.wiki)).problems, ['segment 0 of the page index is damaged']);
  });

  describe('after a purge', () => {
    const purgeFirst = async () => {
      const { revisions } = await site.admin.call('wiki.getRevisions', 'aa');
      await site.wiki.purger.purge(LOCAL_OPERATOR, 'aa', { revisions: [revisions.at(-1).revision] });
    };
    beforeEach(() => site.pages({ aa: 'classified', bb: 'orbit' }));

    for (const [name, writes] of [
      ['a segment', Infinity],
      ['the chunks of a killed merge', 1],
    ])
      it(`has no word of the revision left in ${name}`, async () => {
        await merge(site, 0, writes);
        await site.pages({ aa: 'orbit' });
        assert.ok((await indexedBytes(site)).includes('classified'));
        await purgeFirst();
        assert.ok(!(await indexedBytes(site)).includes('classified'));
        assert.equal((await site.wiki.database.reader('index_segments')).length, 1);
        assert.deepEqual(await site.admin.found('orbit'), ['aa', 'bb']);
      });

    it('refuses a merge that began before it', async () => {
      const { database, index, compactor } = site.wiki;
      // The purge's process dies before it has stored a segment of its own.
      compactor.rewrite = async () => undefined;
      let hasPurged = false;
      const write = async (work) => {
        if (!hasPurged) await site.pages({ aa: 'orbit' }).then(purgeFirst);
        hasPurged = true;
        return database.write(work);
      };
      assert.equal(await compactRange({ reader: database.reader, write }, await index.follower(), 0), false);
      assert.ok(!(await indexedBytes(site)).includes('classified'));
    });
  });

  it('keeps a file that a page begins to use while the file is being deleted', async () => {
    await site.admin.upload('notes.txt', Buffer.from('x'));
    const [other, { metadata }] = [await startWiki({ database: site.database }), site.wiki];
    const useCheck = metadata.useCheck.bind(metadata);
    metadata.useCheck = async (file) => {
      const check = await useCheck(file);
      await other.pages({ aa: '{{notes.txt}}' });
      return check;
    };
    await assert.rejects(site.admin.call('core.deleteMedia', 'notes.txt'), { code: 232 });
  });
});

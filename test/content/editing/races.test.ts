import assert from 'node:assert/strict';
import { LOCAL_OPERATOR } from '../../../src/index.js';
import { checkWiki } from '../../../src/transfer/check/check-wiki.js';
import { DATABASE_SERVER } from '../../support/database.js';
import { png } from '../../support/files.js';
import { range } from '../../support/waiting.js';
import { startWiki, useWiki, withOwnTables } from '../../support/wiki.js';

describe('a write that another server overtakes', () => {
  const site = useWiki();
  beforeEach(async () => {
    await site.pages({ target: 'x', contested: '[[target]] {{pic.png}}' });
    await site.admin.upload('pic.png', png('p'));
  });
  afterEach(async () => assert.deepEqual((await checkWiki(site.wiki)).problems, []));

  /** Has another server act once, after this one has read `contested` and before it stores anything. */
  async function overtake(act) {
    const other = await startWiki({ database: site.database });
    let acting;
    site.wiki.events.on(
      'INDEXER_PAGE_ADD',
      'BEFORE',
      ({ data }) => data.page === 'contested' && (acting ??= act(other.admin)),
    );
  }

  const writes = [
    [['core.appendPage', 'contested', ' mine'], '[[target]] {{pic.png}} theirs mine'],
    [['wiki.setMeta', 'contested', { k: ['v'] }], '[[target]] {{pic.png}} theirs'],
    [['wiki.movePage', 'target', 'moved'], '[[moved]] {{pic.png}} theirs'],
    [['wiki.moveMedia', 'pic.png', 'moved.png'], '[[target]] {{moved.png}} theirs'],
  ];
  for (const [call, text] of writes) {
    it(`starts ${call[0]} again, and loses neither change`, async () => {
      await overtake((other) => other.call('core.appendPage', 'contested', ' theirs'));
      await site.admin.call(...call);
      assert.equal(await site.admin.call('wiki.getPage', 'contested'), text);
    });
  }

  describe('every time', () => {
    async function keepOvertaking(server) {
      const other = await startWiki({ database: site.database });
      server.wiki.events.on(
        'INDEXER_PAGE_ADD',
        'BEFORE',
        ({ data }) => data.page === 'contested' && other.admin.call('core.appendPage', 'contested', '!'),
      );
    }

    it('moves all the same, and skips the busy page', async () => {
      await site.pages({ calm: '[[target]]' });
      await keepOvertaking(site);
      assert.deepEqual(await site.admin.call('wiki.movePage', 'target', 'moved'), {
        id: 'moved',
        rewritten: ['calm'],
        skipped: ['contested'],
      });
      assert.equal(await site.admin.call('wiki.getPage', 'contested'), '[[target]] {{pic.png}}!!!');
    });

    it('ends a save with a fault, and stores none of it', async () => {
      const hasty = await startWiki({ database: site.database, databaseTimeoutSeconds: 4 });
      await keepOvertaking(hasty);
      const edits = ['contested', 'target'].map((id) => ({ id, text: 'mine' }));
      await assert.rejects(hasty.admin.call('wiki.edit', edits), {
        status: 503,
        message: /others keep saving/,
      });
      assert.equal(await site.admin.call('wiki.getPage', 'target'), 'x');
    });
  });

  it('keeps metadata that was set meanwhile', async () => {
    await overtake((other) => other.call('wiki.setMeta', 'contested', { theirs: ['1'] }));
    await site.admin.call('wiki.setMeta', 'contested', { mine: ['2'] });
    const { theirs, mine } = await site.admin.call('wiki.getMeta', 'contested');
    assert.deepEqual([theirs, mine], [['1'], ['2']]);
  });

  it('notices a save and new metadata that came together', async () => {
    await overtake(async (other) => {
      await other.call('core.appendPage', 'contested', ' theirs');
      await other.call('wiki.setMeta', 'contested', { k: ['v'] });
    });
    await site.admin.call('core.appendPage', 'contested', ' mine');
    assert.match(await site.admin.call('wiki.getPage', 'contested'), / theirs mine$/);
  });

  it('asks for the right to create a page that was deleted meanwhile', async () => {
    await site.rules('contested @user 2');
    await overtake((other) => other.call('wiki.putPage', 'contested', ''));
    await assert.rejects((await site.user('editor')).call('wiki.putPage', 'contested', 'mine'), {
      status: 403,
    });
  });
});

describe('saves that arrive together', () => {
  const site = useWiki(withOwnTables);

  it('are each stored or refused on their own', async () => {
    await (await site.user('holder')).call('core.lockPages', ['p3']);
    const outcomes = await Promise.allSettled(
      range(8).map((n) => site.admin.call('wiki.putPage', `p${n}`, `text ${n}`)),
    );
    assert.deepEqual(
      outcomes.map(({ value, reason }) => value ?? reason.code),
      Array(8).fill(true).with(3, 133),
    );
    assert.deepEqual(
      await site.admin.found('text'),
      range(8)
        .toSpliced(3, 1)
        .map((n) => `p${n}`),
    );
  });

  it('are stored, but for one whose row the database refuses', async () => {
    await site.wiki.database.writer.raw(
      DATABASE_SERVER
        ? "alter table revisions add constraint picky check (summary <> 'p3')"
        : "create trigger picky before insert on revisions when new.summary = 'p3' begin select raise(abort, 'no'); end",
    );
    const outcomes = await Promise.allSettled(
      range(8).map((n) =>
        site.wiki.editor.save(LOCAL_OPERATOR, { id: `p${n}`, text: 'text' }, { summary: `p${n}` }),
      ),
    );
    assert.deepEqual(
      outcomes.map(({ status }) => status),
      Array(8).fill('fulfilled').with(3, 'rejected'),
    );
    assert.equal((await site.admin.found('text')).length, 7);
    assert.deepEqual((await checkWiki(site.wiki)).problems, []);
  });

  it('let an AFTER handler save the same page again, and tell it the revision', async () => {
    const heard = [];
    site.wiki.events.on('COMMON_WIKIPAGE_SAVE', 'AFTER', async ({ data: { actor, id, newRevision } }) => {
      if (heard.unshift(newRevision) === 1) await site.wiki.editor.append(actor, id, '!');
    });
    await site.pages({ page: 'text' });
    await site.admin.call('wiki.movePage', 'page', 'moved');
    const { revisions } = await site.admin.call('wiki.getRevisions', 'moved');
    assert.deepEqual(heard, [
      await site.admin.revision('page'),
      ...revisions.map(({ revision }) => revision),
    ]);
    assert.equal(await site.admin.call('wiki.getPage', 'moved'), 'text!');
  });
});

import assert from 'node:assert/strict';
import { readLatest } from '../../../src/content/media/file-table.js';
import { readPages } from '../../../src/content/pages/page-table.js';
import { readFileSummaries } from '../../../src/content/search/files/indexed-files.js';
import { withCurrentRevision } from '../../../src/foundation/changes/history-tables.js';
import { TABLES } from '../../../src/foundation/db/tables.js';
import { DATABASE_SERVER } from '../../support/database.js';
import { range } from '../../support/waiting.js';
import { useWiki, withOwnTables } from '../../support/wiki.js';

// With far fewer rows, the planner happens to choose well.
const COUNT = 400;

describe('the join that keeps planners from reading whole histories', () => {
  const site = useWiki();

  it('gives the current revision, and like an inner join no page that lacks it', async () => {
    await site.pages({ kept: 'first', damaged: 'text' });
    await site.pages({ kept: 'second' });
    const { writer } = site.wiki.database;
    await writer('revisions').where({ text: 'text' }).delete();
    assert.deepEqual(await withCurrentRevision(writer, 'page').select('pages.id', 'revisions.text'), [
      { id: 'kept', text: 'second' },
    ]);
  });
});

if (DATABASE_SERVER.startsWith('postgres'))
  describe("PostgreSQL's planner, while its statistics say that the histories are empty", () => {
    const site = useWiki(withOwnTables);
    const ids = range(COUNT).map((n) => `item${n}.txt`);
    const upload = (id) => site.admin.call('wiki.putAttachment', id, btoa(id), {});

    beforeEach(async () => {
      const { writer } = site.wiki.database;
      for (const table of Object.keys(TABLES))
        await writer.raw('alter table ?? set (autovacuum_enabled = false)', [table]);
      await site.pages({ gone: 'text' });
      await upload('gone.txt');
      for (const table of ['pages', 'revisions', 'media', 'media_revisions', 'blobs'])
        await writer(table).delete();
      await writer.raw('analyze revisions, media_revisions, blobs');
    });

    /** How many rows of a table a read goes through when it is given ids that do not exist. */
    const rowsRead = (table, read) =>
      site.wiki.database.snapshot(async (knex) => {
        const count = async () => {
          const row = await knex('pg_stat_xact_user_tables').where({ relname: table }).first();
          return row.seq_tup_read + row.idx_tup_fetch;
        };
        const before = await count();
        await read(
          knex,
          ids.map((id) => `other_${id}`),
        );
        return (await count()) - before;
      });

    it('reads no revision for a page that does not exist', async () => {
      await site.admin.call(
        'wiki.edit',
        ids.map((id) => ({ id, text: id })),
      );
      assert.equal(await rowsRead('revisions', readPages), 0);
    });

    it('reads no revision for a file that does not exist', async () => {
      await Promise.all(ids.map(upload));
      for (const read of [readLatest, readFileSummaries])
        assert.equal(await rowsRead('media_revisions', read), 0);
    });
  });

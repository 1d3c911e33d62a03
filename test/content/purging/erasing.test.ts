import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { dirname } from 'node:path';
import { newDatabase, withSql } from '../../support/database.js';
import { png } from '../../support/files.js';
import { range } from '../../support/waiting.js';
import { useWiki } from '../../support/wiki.js';

const SECRET = 'zebrafish';

// In a process of its own, since closing a database's file here would drop SQLite's locks.
const FIND = `const { readdirSync, readFileSync } = require('node:fs');
console.log(JSON.stringify(readdirSync('.').filter((name) => readFileSync(name).includes('${SECRET}'))));`;

describe("what a purge leaves in SQLite's files", () => {
  const site = useWiki(async () => ({ database: await newDatabase('') }));
  const filesWithSecret = () =>
    JSON.parse(execFileSync(process.execPath, ['-e', FIND], { cwd: dirname(site.database.slice(7)) }));
  async function leak() {
    const text = range(2000).map((n) => SECRET + n);
    await site.admin.call('wiki.putPage', 'page', `== ${SECRET} ==\n${text.join(' ')}`, { sum: SECRET });
    const revision = await site.admin.revision('page');
    await site.pages({ page: 'clean' });
    assert.notDeepEqual(filesWithSecret(), []);
    return revision;
  }

  it('is nothing of texts, summaries, words or files, when the call returns', async () => {
    await site.admin.upload('a.png', png(SECRET.repeat(100_000)));
    await site.admin.call('core.deleteMedia', 'a.png');
    await site.admin.call('wiki.purge', 'a.png', { kind: 'media' });
    assert.deepEqual(filesWithSecret(), []);
    await site.admin.call('wiki.purge', 'page', { revisions: [await leak()] });
    assert.deepEqual(filesWithSecret(), []);
    assert.deepEqual(await site.admin.found('clean'), ['page']);
  });

  it('goes once a long read has ended, and the caller is told', async () => {
    const revisions = [await leak()];
    await withSql(site.database, (knex) =>
      knex.transaction(async (reading) => {
        await reading('pages').first();
        const { headers } = await site.admin.json(['page', { revisions }], '/jsonrpc/wiki.purge');
        assert.match(headers['wikiwire-warning'], /files keep what was purged.*a long read/);
      }),
    );
    assert.notDeepEqual(filesWithSecret(), []);
    await site.wiki.housekeeping.sweep();
    assert.deepEqual(filesWithSecret(), []);
  });
});

import assert from 'node:assert/strict';
import { randomBytes } from 'node:crypto';
import { TABLES } from '../../src/foundation/db/tables.js';
import { checkWiki } from '../../src/transfer/check/check-wiki.js';
import { wikiwire } from '../support/cli.js';
import { DATABASE_SERVER, newDatabase, newFolder, withSql } from '../support/database.js';
import { contentsOf, oldInstallation } from '../support/installation.js';
import { startWiki, useWiki } from '../support/wiki.js';

async function run(database, ...args) {
  const { status, stdout, stderr } = await wikiwire([...args, '--database', database]);
  assert.equal(status, 0, stdout + stderr);
}

describe('export, copy and check', () => {
  const site = useWiki(async () => {
    const database = await newDatabase();
    await run(database, 'import', await oldInstallation());
    return { database };
  });
  const boss = (wiki = site) => wiki.as('boss', 'pw');
  const everything = async (wiki) => [
    await contentsOf(boss(wiki)),
    ...(await Promise.all(
      ['plugin.acl.listAcls', 'auth.listUsers', 'wiki.listTemplates', 'core.getWikiTitle'].map((name) =>
        boss(wiki).call(name),
      ),
    )),
  ];
  beforeEach(async () => {
    for (const text of ['one', 'two', 'three'])
      await boss().call('wiki.putPage', 'native:page', text, { sum: `<${text}>` });
    await boss().call('wiki.movePage', 'native:page', `native:${'ж'.repeat(60)}`);
    await boss().upload('big.zip', randomBytes(1_200_000));
    await boss().call('core.deleteMedia', 'logo.png');
  });

  it('gives an equal wiki when an export is imported', async () => {
    const [folder, database] = [await newFolder(), await newDatabase()];
    await run(site.database, 'export', folder);
    await run(database, 'import', folder);
    const second = await startWiki({ database });
    assert.deepEqual(await everything(second), await everything(site));
    await second.stop();
    assert.match((await wikiwire(['export', folder, '--database', site.database])).stderr, /not empty/);
  });

  it('copies to SQLite and back with credentials and cursors, and only into an empty database', async () => {
    const [{ headers }, { cursor }] = [await site.bearer(boss()), await boss().call('wiki.getChanges')];
    const [backup, restored] = [await newDatabase(''), await newDatabase()];
    await run(site.database, 'copy', '--to', backup);
    await run(backup, 'copy', '--to', restored);
    await run(restored, 'check');
    assert.match(
      (await wikiwire(['copy', '--to', restored, '--database', backup])).stderr,
      /holds a wiki already/,
    );

    const copy = await startWiki({ database: restored });
    assert.deepEqual(await everything(copy), await everything(site));
    assert.deepEqual(
      await copy.with(headers).call('wiki.search', 'three OR twin'),
      await boss().call('wiki.search', 'three OR twin'),
    );
    await copy.with(headers).call('wiki.putPage', 'after', 'x');
    assert.deepEqual(
      (await boss(copy).call('wiki.getChanges', { cursor })).changes.map(({ id }) => id),
      ['after'],
    );
    await copy.stop();
  });

  it('knows every table', async () => {
    const names = await withSql(site.database, (knex) => {
      if (!DATABASE_SERVER) return knex('sqlite_master').where({ type: 'table' }).pluck('name');
      const schema = knex.raw(DATABASE_SERVER.startsWith('postgres') ? 'current_schema()' : 'database()');
      const tables = knex('information_schema.tables')
        .select('table_name as name')
        .where({ table_schema: schema });
      return knex.from(tables.as('tables')).pluck('name');
    });
    assert.deepEqual(
      names.filter((name) => !/^(knex|sqlite)_/.test(name)).sort(),
      Object.keys(TABLES).sort(),
    );
  });

  const outside = (knex) =>
    knex('revisions')
      .where({ revision: 1000 })
      .whereIn('page_key', knex('pages').select('page_key').where({ id: 'outside' }));
  const damages = {
    'a changed text': [
      (knex) => knex('revisions').where({ text: 'plan' }).update({ text: 'plot' }),
      /private:plan: its text does not match/,
    ],
    'a shortened old text': [
      (knex) => outside(knex).update({ text: 'log', packed: null, base_revision: null }),
      /outside: revision 1000 has 3 bytes/,
    ],
    'a shortened packed text': [
      async (knex) => outside(knex).update({ packed: (await outside(knex).first()).packed.subarray(0, -1) }),
      /outside: revision 1000 cannot be unpacked/,
    ],
    'a lost current revision': [
      (knex) => knex('revisions').where({ text: 'plan' }).delete(),
      /private:plan: its current revision/,
    ],
    'a lost first revision': [
      (knex) => knex('revisions').where({ summary: '<one>' }).delete(),
      /does not follow/,
    ],
    'a changed chunk': [
      (knex) =>
        knex('blob_chunks')
          .where({ position: 1 })
          .update({ bytes: Buffer.from('x') }),
      /big\.zip.*does not match its hash/,
    ],
    'a lost chunk': [(knex) => knex('blob_chunks').where({ position: 2 }).delete(), /big\.zip.*missing/],
    'wrong terms': [
      (knex) => knex('index_entries').update({ terms: Buffer.from('\x04plan\x01\x01\x00') }),
      /start: its index entry does not match/,
    ],
    'lost metadata': [
      (knex) => knex('index_entries').update({ meta: '{}' }),
      /start: its index entry does not match/,
    ],
    'a segment that lacks pages': [
      async (knex) => {
        const { active_index: generation, index_epoch: serial } = await knex('wiki_state').first();
        await knex('index_segments').insert({
          kind: 'page',
          generation,
          key_range: 0,
          serial,
          token: '',
          size: 0,
          crc: 0,
        });
      },
      /the segments of the page index are wrong for the keys 1/,
    ],
    'a wrong text for snippets': [
      (knex) => knex('index_entries').update({ shown: Buffer.from('#\n') }),
      /start: its index entry does not match/,
    ],
    'a lost change': [(knex) => knex('changes').where({ position: 2 }).delete(), /change log/],
  };
  for (const [name, [damage, message]] of Object.entries(damages)) {
    it(`finds ${name}`, async () => {
      const undo = new Error('undo');
      const attempt = site.wiki.database.writer.transaction(async (knex) => {
        await damage(knex);
        const { problems } = await checkWiki({ ...site.wiki, database: { snapshot: (read) => read(knex) } });
        assert.match(problems.join('\n'), message);
        throw undo;
      });
      await assert.rejects(attempt, undo);
    });
  }

  it('exits with 1 for a damaged wiki, and for none at all', async () => {
    await site.wiki.database.writer('index_entries').delete();
    const { status, stdout } = await wikiwire(['check', '--database', site.database]);
    assert.deepEqual([status, /start: it is not in the index/.test(stdout)], [1, true]);
    assert.match((await wikiwire(['check', '--database', await newDatabase('')])).stderr, /no wiki at/);
  });
});

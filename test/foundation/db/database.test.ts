import assert from 'node:assert/strict';
import { fstatSync, statSync } from 'node:fs';
import { migrations } from '../../../schema/index.js';
import { openWiki } from '../../../src/index.js';
import { Caller, basic } from '../../support/caller.js';
import { serve } from '../../support/cli.js';
import { newDatabase, withSql } from '../../support/database.js';
import { startWiki, useWiki } from '../../support/wiki.js';

describe('migrations', () => {
  it('run once when several processes start together, and one of them makes the admin', async () => {
    const database = await newDatabase();
    const servers = await Promise.all([1, 2, 3].map(() => serve(['--database', database])));
    const passwords = servers.flatMap(({ output }) => /Password: (\S+)/.exec(output.stdout)?.[1] ?? []);
    assert.equal(passwords.length, 1);
    for (const { url, stop } of servers) {
      assert.equal(await new Caller(url, basic('admin', passwords[0])).call('wiki.putPage', 'a', url), true);
      await stop();
    }
    const applied = await withSql(database, (knex) => knex('knex_migrations').orderBy('id').pluck('name'));
    assert.deepEqual(applied, [...migrations.keys()]);
  });

  it('refuse a database that is newer than the program', async () => {
    const database = await newDatabase();
    await (await openWiki({ database })).close();
    await withSql(database, (knex) => knex('knex_migrations').insert({ name: '999-future', batch: 2 }));
    await assert.rejects(openWiki({ database }), /is newer than wikiwire .* 999-future; upgrade wikiwire/);
  });
});

describe('a SQLite file that stays in use', () => {
  const site = useWiki(async () => ({ database: await newDatabase('') }));

  function descriptorsOf(path) {
    const { dev, ino } = statSync(path);
    return [...Array(2048).keys()].filter((descriptor) => {
      try {
        const open = fstatSync(descriptor);
        return open.dev === dev && open.ino === ino;
      } catch {
        return false;
      }
    });
  }

  it('gains no descriptor from other wikis that open and close it', async () => {
    const walIndex = `${site.database.slice('sqlite:'.length)}-shm`;
    await site.pages({ start: 'first' });
    const before = descriptorsOf(walIndex);
    for (const text of ['second', 'third']) {
      const other = await startWiki({ database: site.database });
      await other.pages({ start: text });
      await other.stop();
      assert.equal(await site.admin.call('wiki.getPage', 'start'), text);
    }
    assert.notDeepEqual(before, []);
    assert.deepEqual(descriptorsOf(walIndex), before);
  });
});

describe('writes that share a commit', () => {
  const site = useWiki();

  it('lose only the one that fails', async () => {
    const { database } = site.wiki;
    const addRule = (scope, then) =>
      database.write(async (transaction) => {
        await transaction.knex('access_rules').insert({ scope, subject: 'shared', level: 1 });
        transaction.state.lastPageKey += 1;
        await then?.(transaction);
      });
    const outcomes = await Promise.allSettled([
      addRule('first'),
      addRule('thrown', () => Promise.reject(new Error('no'))),
      addRule('bad-sql', ({ knex }) => knex.raw('select * from nowhere')),
      addRule('last'),
    ]);
    assert.deepEqual(
      outcomes.map((outcome) => outcome.status),
      ['fulfilled', 'rejected', 'rejected', 'fulfilled'],
    );
    const scopes = await database
      .reader('access_rules')
      .where({ subject: 'shared' })
      .orderBy('scope')
      .pluck('scope');
    assert.deepEqual(scopes, ['first', 'last']);
    assert.deepEqual(await database.reader('wiki_state').pluck('last_page_key'), [2]);
  });

  it('do not hold up reads', async () => {
    await site.pages({ start: 'readable' });
    const during = await site.wiki.database.write(() => site.admin.call('wiki.getPage', 'start'));
    assert.equal(during, 'readable');
  });
});

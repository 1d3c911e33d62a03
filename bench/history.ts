import { statSync } from 'node:fs';
import { newDatabase, withSql } from '../test/support/database.js';
import { range } from '../test/support/waiting.js';
import { seededRandom } from './corpus.js';
import { drive, inRotation, inTurns, xmlCall } from './load.js';
import { readOptions } from './options.js';
import { figure, measuring, table } from './report.js';
import { bearerOf, startSubject } from './subject.js';

const { corpus, server, seconds } = readOptions(
  'Measures the room that a long history takes, and reading it.',
);
const [EDITS, PAGE_LENGTH] = [1000, 50_000];

/** A server's tables are rewritten first, since each frees the room of old rows in its own time. */
async function megabytesOf(database) {
  if (database.startsWith('sqlite:')) return statSync(database.slice('sqlite:'.length)).size / 2 ** 20;
  return withSql(database, async (knex) => {
    if (database.startsWith('postgres')) {
      await knex.raw('vacuum full');
      return (await knex.first(knex.raw('pg_database_size(current_database()) as bytes'))).bytes / 2 ** 20;
    }
    const tables = () => knex('information_schema.tables').whereRaw('table_schema = database()');
    for (const name of await tables().pluck('table_name')) await knex.raw('optimize table ??', [name]);
    return (await tables().first(knex.raw('sum(data_length + index_length) as bytes'))).bytes / 2 ** 20;
  });
}

/** Gives the database's size afterwards. */
async function withServer(database, env, work) {
  const subject = await startSubject(database, env);
  await work(subject);
  await subject.stop();
  return megabytesOf(database);
}

await measuring(async () => {
  const [database, random] = [await newDatabase(server), seededRandom(4)];
  const lines = corpus
    .slice(0, 100)
    .map(({ text }) => text)
    .join('\n')
    .slice(0, PAGE_LENGTH)
    .toWellFormed()
    .split('\n');
  const revisions = [];
  const before = await withServer(database, {}, () => undefined);
  const after = await withServer(database, {}, async ({ admin }) => {
    for (const n of range(EDITS + 1)) {
      lines[Math.floor(random() * lines.length)] += ` edit${n}`;
      const [{ revision }] = await admin.call('wiki.edit', [{ id: 'page', text: lines.join('\n') }]);
      revisions.push(revision);
    }
  });
  console.log(
    `${figure(EDITS)} edits of a page of ${figure(PAGE_LENGTH / 1000)} KB take ${figure(after - before)} MB.`,
  );

  await withServer(database, { WIKIWIRE_CACHE_BYTES: '1' }, async ({ url, admin }) => {
    const headers = await bearerOf(admin);
    const reads = {
      'The current revision': [0],
      'Every old one in turn': revisions.slice(0, -1),
      'The first, at the end of a full chain': revisions.slice(0, 1),
    };
    const results = await inTurns(
      Object.values(reads).map((some) => {
        const requestAt = inRotation(
          url,
          headers,
          some.map((revision) => xmlCall('wiki.getPage', 'page', revision)),
        );
        return () => drive(url, requestAt, { seconds: seconds / 2, connections: 1 });
      }),
    );
    const row = table('Read with no cache', 'Median, ms', 'Times the current one');
    Object.keys(reads).forEach((name, at) => row(name, results[at].p50, results[at].p50 / results[0].p50));
  });
});

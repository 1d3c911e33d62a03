import { Caller } from '../test/support/caller.js';
import { newDatabase, newFolder } from '../test/support/database.js';
import { range } from '../test/support/waiting.js';
import { sample, writeFileIn, writePages } from './corpus.js';
import { drive, httpRequest, inRotation, inTurns, xmlCall } from './load.js';
import { readOptions } from './options.js';
import { figure, measuring, table } from './report.js';
import { addMember, bearerOf, startSubject, timedImport } from './subject.js';

const { corpus, server, seconds } = readOptions(
  'Compares a wiki with one ten times its size, and a short history with a long one.',
);
const { pages, words } = sample(corpus, 300);
const HISTORIES = { short: 60, long: 50_000 };

const ROUNDS = 7;

/** Work of one call at a time. Each round goes on where the last one ended. */
function repeated(url, requestAt) {
  let calls = 0;
  return () => drive(url, () => requestAt(calls++), { seconds: seconds / 5, connections: 1 });
}

/** Work that caches would change if it ran again. */
function once(url, requestAt, count) {
  let result;
  return () => (result ??= drive(url, requestAt, { seconds: 60, count, connections: 1 }));
}

function singlePageWork(url, headers, some) {
  const calls = (method) =>
    inRotation(
      url,
      headers,
      some.map(({ id }) => xmlCall(method, id)),
    );
  const edit = (n) => {
    const { id, text } = some[n % some.length];
    return httpRequest(url, headers, xmlCall('wiki.putPage', id, `${text}\nedit${n}`, {}));
  };
  return {
    getPage: repeated(url, calls('wiki.getPage')),
    getRevisions: repeated(url, calls('wiki.getRevisions')),
    view: repeated(url, calls('wiki.view')),
    putPage: repeated(url, edit),
  };
}

/** A thousand rules for one user. Those on the namespaces hide a quarter of the pages. */
async function addRestrictedUser(subject, copies) {
  const headers = await addMember(subject, 'restricted');
  const hidden = range(copies).map((copy) => `copy${copy}:part0:*`);
  const others = range(1000 - copies).map(
    (n) => `copy${n % copies}:part1:${corpus[n % corpus.length].id}${n < corpus.length ? '' : n}`,
  );
  const rules = [
    ...hidden.map((scope) => [scope, 'restricted', 0]),
    ...others.map((scope, n) => [scope, 'restricted', n % 3]),
  ];
  await subject.admin.call(
    'system.multicall',
    rules.map((params) => ({ methodName: 'plugin.acl.addAcl', params })),
  );
  return headers;
}

async function startSize(copies) {
  const [folder, database] = [await newFolder(), await newDatabase(server)];
  const places = new Map(corpus.map((page, n) => [page, `part${n % 4}:${page.id}`]));
  const inCopy = (some, copy) =>
    some.map((page) => ({ id: `copy${copy}:${places.get(page)}`, text: page.text }));
  for (const copy of range(copies)) writePages(folder, inCopy(corpus, copy));
  const imported = await timedImport(folder, database);

  const subject = await startSubject(database);
  const { url } = subject;
  const callers = {
    administrator: await bearerOf(subject.admin),
    'under 1,000 rules': await addRestrictedUser(subject, copies),
  };
  const work = singlePageWork(url, callers.administrator, inCopy(pages, 0));
  for (const [who, headers] of Object.entries(callers)) {
    const tree = inRotation(url, headers, [xmlCall('wiki.getTree', 'copy0:part1', { limit: 100 })]);
    work[`100 items of the tree, ${who}`] = repeated(url, tree);
    const searches = inRotation(
      url,
      headers,
      words.map((word) => xmlCall('wiki.search', word)),
    );
    work[`first search for a word, ${who}`] = once(url, searches, words.length);
    work[`search again, ${who}`] = repeated(url, searches);
    const histogram = inRotation(url, headers, [xmlCall('wiki.histogram')]);
    work[`first histogram, ${who}`] = once(url, histogram, 1);
    work[`histogram again, ${who}`] = repeated(url, histogram);
  }
  return { imported, work };
}

async function startHistories() {
  const [folder, database] = [await newFolder(), await newDatabase(server)];
  const text = pages[0].text.slice(0, 2000);
  for (const [id, length] of Object.entries(HISTORIES)) {
    const revisions = range(length).map((n) => 1e9 + n);
    for (const revision of revisions)
      writeFileIn(folder, `data/attic/${id}.${revision}.txt`, `${text}\n${revision}`);
    writeFileIn(
      folder,
      `data/meta/${id}.changes`,
      revisions.map((revision) => `${revision}\t::1\tE\t${id}\tbench\t\t\n`).join(''),
    );
    writePages(folder, [{ id, text: `${text}\n${revisions.at(-1)}` }]);
  }
  await timedImport(folder, database);
  const { url, admin } = await startSubject(database);
  const headers = await bearerOf(admin);
  if ((await new Caller(url, headers).call('core.getPageHistory', 'long', HISTORIES.long - 1)).length === 0)
    throw new Error('The history is short');
  return Object.keys(HISTORIES).map((id) => singlePageWork(url, headers, [{ id, text }]));
}

/** Prints a table of median milliseconds, and gives the function that adds a row to it. */
async function compare(columns, [smaller, larger]) {
  const row = table('One call at a time', ...columns, 'Ratio');
  const report = (name, before, after) => row(name, before, after, after / before);
  for (const name of Object.keys(smaller)) {
    const [before, after] = await inTurns([smaller[name], larger[name]], ROUNDS);
    report(`${name}, ms`, before.p50, after.p50);
  }
  return report;
}

await measuring(async () => {
  const [small, large] = [await startSize(1), await startSize(10)];
  const sizes = [1, 10].map((copies) => `${figure(copies * corpus.length)} pages`);
  const report = await compare(sizes, [small.work, large.work]);
  report('import, s', small.imported.wall, large.imported.wall);
  report('import, MB', small.imported.megabytes, large.imported.megabytes);
  const lengths = Object.values(HISTORIES).map((length) => `${figure(length)} revisions`);
  await compare(lengths, await startHistories());
});

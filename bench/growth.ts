import { Caller } from '../test/support/caller.js';
import { newDatabase, newFolder } from '../test/support/database.js';
import { range } from '../test/support/waiting.js';
import { sample, writeFileIn, writePages } from './corpus.js';
import { drive, httpRequest, inRotation, xmlCall } from './load.js';
import { readOptions } from './options.js';
import { figure, measuring, table } from './report.js';
import { addMember, bearerOf, startSubject, timedImport } from './subject.js';

const { corpus, server, seconds } = readOptions(
  'Compares a wiki with one ten times its size, and a short history with a long one.',
);
const { pages, words } = sample(corpus, 300);
const HISTORIES = { short: 60, long: 50_000 };

/** Milliseconds for one call at a time. */
async function median(url, requestAt) {
  await drive(url, requestAt, { seconds: 1, connections: 1 });
  return (await drive(url, requestAt, { seconds: seconds / 2, connections: 1 })).p50;
}

let edits = 0;
async function singlePageWork(url, headers, some) {
  const calls = (method) =>
    inRotation(
      url,
      headers,
      some.map(({ id }) => xmlCall(method, id)),
    );
  const edit = (n) =>
    httpRequest(
      url,
      headers,
      xmlCall('wiki.putPage', some[n % some.length].id, `${some[n % some.length].text}\nedit${++edits}`, {}),
    );
  return {
    getPage: await median(url, calls('wiki.getPage')),
    getRevisions: await median(url, calls('wiki.getRevisions')),
    putPage: await median(url, edit),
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

async function measureSize(copies) {
  const [folder, database] = [await newFolder(), await newDatabase(server)];
  const places = new Map(corpus.map((page, n) => [page, `part${n % 4}:${page.id}`]));
  const inCopy = (some, copy) =>
    some.map((page) => ({ id: `copy${copy}:${places.get(page)}`, text: page.text }));
  for (const copy of range(copies)) writePages(folder, inCopy(corpus, copy));
  const { wall, megabytes } = await timedImport(folder, database);

  const subject = await startSubject(database);
  const { url } = subject;
  const callers = {
    administrator: await bearerOf(subject.admin),
    'under 1,000 rules': await addRestrictedUser(subject, copies),
  };
  const figures = { 'import, s': wall, 'import, MB': megabytes };
  for (const [name, ms] of Object.entries(await singlePageWork(url, callers.administrator, inCopy(pages, 0))))
    figures[`${name}, ms`] = ms;
  for (const [who, headers] of Object.entries(callers)) {
    const searches = inRotation(
      url,
      headers,
      words.map((word) => xmlCall('wiki.search', word)),
    );
    const eachOnce = { seconds: 60, count: words.length, connections: 1 };
    figures[`first search for a word, ${who}, ms`] = (await drive(url, searches, eachOnce)).p50;
    figures[`search again, ${who}, ms`] = await median(url, searches);
    const histogram = inRotation(url, headers, [xmlCall('wiki.histogram')]);
    figures[`first histogram, ${who}, ms`] = (await drive(url, histogram, { seconds: 1, count: 1 })).p50;
    figures[`histogram again, ${who}, ms`] = await median(url, histogram);
  }
  await subject.stop();
  return figures;
}

async function measureHistories() {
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
  const { url, admin, stop } = await startSubject(database);
  const headers = await bearerOf(admin);
  await singlePageWork(url, headers, [{ id: 'warming', text }]);
  const figures = [];
  for (const id of Object.keys(HISTORIES)) figures.push(await singlePageWork(url, headers, [{ id, text }]));
  if ((await new Caller(url, headers).call('core.getPageHistory', 'long', HISTORIES.long - 1)).length === 0)
    throw new Error('The history is short');
  await stop();
  return figures;
}

function compare(heading, [before, after]) {
  const row = table(...heading, 'Ratio');
  for (const name of Object.keys(before)) row(name, before[name], after[name], after[name] / before[name]);
}

await measuring(async () => {
  compare(
    ['One call at a time', `${figure(corpus.length)} pages`, `${figure(10 * corpus.length)} pages`],
    [await measureSize(1), await measureSize(10)],
  );
  compare(
    ['Milliseconds', ...Object.values(HISTORIES).map((length) => `${figure(length)} revisions`)],
    await measureHistories(),
  );
});

import { basic } from '../test/support/caller.js';
import { wikiwire } from '../test/support/cli.js';
import { newDatabase, newFolder } from '../test/support/database.js';
import { signedHeader } from '../test/support/oauth.js';
import { sample, writePages } from './corpus.js';
import { drive, httpGet, httpRequest, inRotation, inTurns, PATH, xmlCall } from './load.js';
import { readOptions } from './options.js';
import { chosenPeer, withPeerOptions } from './peer.js';
import { figure, measuring, table } from './report.js';
import { addMember, PASSWORD, startFloor, startSubject, timedImport } from './subject.js';

const { corpus, server, seconds, only, ...options } = readOptions(
  'Measures one kind of call at a time, beside a floor and DokuWiki.',
  (command) =>
    withPeerOptions(command).option(
      '--only <pattern>',
      'measure only the work whose name matches',
      (text) => new RegExp(text),
      /./,
    ),
);
const { pages, words } = sample(corpus, 300);
const each = (method, values, ...rest) => values.map((value) => xmlCall(method, value, ...rest));
const ids = pages.map(({ id }) => id);

/** For each: our calls, and the peer's where DokuWiki 2022 has other names. */
const READS = {
  'wiki.getPage': [each('wiki.getPage', ids)],
  'wiki.getPageHTML': [each('wiki.getPageHTML', ids)],
  'core.searchPages': [each('core.searchPages', words), each('dokuwiki.search', words)],
  'wiki.search': [each('wiki.search', words), each('dokuwiki.search', words)],
  'core.listPages': [each('core.listPages', [''], 0), each('dokuwiki.getPagelist', [''], {})],
};

/** Each save adds a line of two words to the page's original text, in place of the last save's. */
function smallEdits(url, headers) {
  const run = Date.now() % 1e6;
  const templates = pages.map(({ id, text }) => xmlCall('wiki.putPage', id, `${text}\nEDITED`, {}));
  return (n) =>
    httpRequest(
      url,
      headers,
      templates[n % pages.length].replace(
        /EDITED(?![^]*EDITED)/,
        `${words[Math.floor(n / 7) % words.length]} edit${run}x${n}`,
      ),
    );
}

const saves = (url, headers) => () => drive(url, smallEdits(url, headers), { seconds });

/** Its first round starts with one pass over the sample, however long that takes. */
function reads(url, headers, bodies) {
  const requestAt = inRotation(url, headers, bodies);
  let firstPass;
  return async () => {
    await (firstPass ??= drive(url, requestAt, { seconds: 60, count: bodies.length }));
    return drive(url, requestAt, { seconds });
  };
}

async function compareSignIns({ url }, bearer, database) {
  const keys = JSON.parse(
    (await wikiwire(['oauth', 'issue', 'bench', '--json', '--database', database])).stdout,
  );
  const [bodies] = READS['wiki.getPage'];
  const withBearer = reads(url, bearer, bodies);
  const count = Math.ceil((await withBearer()).rate * seconds);
  const withOAuth = () => {
    // Signed beforehand, so that the client's work is not measured.
    const requests = Array.from({ length: count }, (_, n) => bodies[n % bodies.length]).map((body) =>
      httpRequest(url, signedHeader(keys, { url: url + PATH, body }), body),
    );
    return drive(url, (n) => requests[n], { seconds, count });
  };
  const results = await inTurns([withBearer, reads(url, basic('bench', PASSWORD), bodies), withOAuth]);
  const row = table('Sign-in, on wiki.getPage', 'Calls/s', 'Share of Bearer');
  for (const [at, name] of ['Bearer', 'Basic', 'OAuth'].entries())
    row(name, results[at].rate, `${figure((100 * results[at].rate) / results[0].rate)}%`);
}

async function compareEncodings({ url }, bearer) {
  const row = table('Asking for gzip', 'Plain, calls/s', 'Gzipped, calls/s', 'Share');
  for (const name of ['wiki.getPage', 'wiki.getPageHTML', 'core.listPages']) {
    const [bodies] = READS[name];
    const [plain, gzipped] = await inTurns(
      [bearer, { ...bearer, 'Accept-Encoding': 'gzip' }].map((headers) => reads(url, headers, bodies)),
    );
    row(name, plain.rate, gzipped.rate, `${figure((100 * gzipped.rate) / plain.rate)}%`);
  }
}

/** Beside `wiki.getPageHTML` on the same wire. */
async function compareViews({ url }, bearer) {
  const overJson = (method) =>
    ids.map((id) =>
      httpRequest(
        url,
        { ...bearer, 'Content-Type': 'application/json' },
        JSON.stringify({ jsonrpc: '2.0', id: 1, method, params: [id] }),
        '/jsonrpc',
      ),
    );
  const overXml = (method, ...rest) =>
    each(method, ids, ...rest).map((body) => httpRequest(url, bearer, body));
  const row = table('A page view', 'Calls/s', 'wiki.getPageHTML, calls/s', 'Times its cost');
  for (const [name, ...ways] of [
    ['XML-RPC', overXml('wiki.view'), overXml('wiki.getPageHTML')],
    ['JSON-RPC', overJson('wiki.view'), overJson('wiki.getPageHTML')],
    [
      'GET /pages/ID',
      ids.map((id) => httpGet(url, bearer, `/pages/${encodeURIComponent(id)}`)),
      overJson('wiki.getPageHTML'),
    ],
    ['XML-RPC with signMedia', overXml('wiki.view', { signMedia: true }), overXml('wiki.getPageHTML')],
  ]) {
    const [view, html] = await inTurns(
      ways.map((requests) => () => drive(url, (n) => requests[n % requests.length], { seconds })),
    );
    row(name, view.rate, html.rate, html.rate / view.rate);
  }
}

/** A page that includes ten others, beside one that holds their text itself. */
async function compareIncludes(database) {
  const subject = await startSubject(database, { WIKIWIRE_PLUGINS: 'include' });
  const bearer = await addMember(subject, 'includer');
  const parts = pages.filter(({ text }) => text.length < 3000).slice(0, 10);
  const texts = {
    pasted: parts.map(({ text }) => text),
    including: parts.map(({ id }) => `{{page>:${id}}}`),
  };
  for (const [id, lines] of Object.entries(texts)) {
    const save = httpRequest(
      subject.url,
      bearer,
      xmlCall('wiki.putPage', `bench:${id}`, lines.join('\n\n'), {}),
    );
    await drive(subject.url, () => save, { seconds: 60, count: 1 });
  }
  const [pasted, including] = await inTurns(
    Object.keys(texts).map((id) => reads(subject.url, bearer, each('wiki.getPageHTML', [`bench:${id}`]))),
  );
  table('Pasted, calls/s', 'Included, calls/s', 'Share')(
    pasted.rate,
    including.rate,
    `${figure((100 * including.rate) / pasted.rate)}%`,
  );
  await subject.stop();
}

/** The middle one of five starts. */
async function readyMs(database) {
  const times = [];
  while (times.length < 5) {
    const subject = await startSubject(database);
    times.push(subject.readyMs);
    await subject.stop();
  }
  return times.sort((a, b) => a - b)[2];
}

await measuring(async () => {
  const peer = await chosenPeer(options, corpus);
  const cookie = peer?.headers;
  const [folder, database] = [await newFolder(), await newDatabase(server)];
  writePages(folder, corpus);
  const imported = await timedImport(folder, database);
  console.log(`${corpus.length} pages. Ready ${figure(await readyMs(database))} ms after starting.`);
  let subject = await startSubject(database);
  const bearer = await addMember(subject, 'bench');
  const floor = await startFloor(seconds);
  const peerIndexing = peer?.indexing
    ? `; the peer's indexer took ${figure(peer.indexing.cpu)} CPU s, ${figure(peer.indexing.cpu / imported.cpu)} times as much`
    : '';
  console.log(
    `Import: ${figure(imported.wall)} s, ${figure(imported.cpu)} CPU s, ${figure(imported.megabytes)} MB${peerIndexing}.`,
  );

  const row = table(
    'Work',
    'Cold, calls/s',
    'Calls/s',
    'p50, ms',
    'p99, ms',
    'Floor, calls/s',
    'Share of floor',
    'Peer, calls/s',
    'Times the peer',
  );
  const report = async (name, cold, ours, theirs) => {
    const [base, { rate, p50, p99 }, peers] = await inTurns([floor, ours, ...(peer ? [theirs] : [])]);
    const share = `${figure((100 * rate) / base.rate)}%`;
    row(name, cold, rate, p50, p99, base.rate, share, peers?.rate, peers && rate / peers.rate);
  };
  const chosen = Object.entries(READS).filter(([name]) => only.test(name));
  const cold = {};
  for (const [name, [ours]] of chosen) {
    // A new process and each call once: nothing is cached, and nothing is compiled yet.
    cold[name] = (
      await drive(subject.url, inRotation(subject.url, bearer, ours), { seconds: 60, count: ours.length })
    ).rate;
    await subject.stop();
    subject = await startSubject(database);
  }
  for (const [name, [ours, theirs = ours]] of chosen) {
    await report(name, cold[name], reads(subject.url, bearer, ours), peer && reads(peer.url, cookie, theirs));
  }
  if (only.test('wiki.putPage'))
    await report('wiki.putPage', undefined, saves(subject.url, bearer), peer && saves(peer.url, cookie));
  if (only.test('sign-in')) await compareSignIns(subject, bearer, database);
  if (only.test('views')) await compareViews(subject, bearer);
  if (only.test('gzip')) await compareEncodings(subject, bearer);
  if (only.test('includes')) await compareIncludes(database);
  console.log(`\nPeak memory of the server over all of this: ${figure(subject.peakMegabytes())} MB.`);
});

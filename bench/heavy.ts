import { createHash, randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { request } from 'node:http';
import { pipeline } from 'node:stream/promises';
import { Worker } from 'node:worker_threads';
import { newDatabase, newFolder } from '../test/support/database.js';
import { sample, writePages } from './corpus.js';
import { drive, httpRequest, inRotation, xmlCall } from './load.js';
import { readOptions } from './options.js';
import { figure, measuring, table } from './report.js';
import { addMember, startSubject, timedImport } from './subject.js';

const { corpus, server, seconds } = readOptions(
  "Measures other people's calls while one caller handles 4 MiB pages or a 500 MB file.",
);
const { pages } = sample(corpus, 300);
const PAGE_BYTES = 4 * 2 ** 20 - 100;

// In a thread of its own, so that encoding megabytes does not delay the readers' clock.
const LARGE_PAGES = `
const { parentPort, workerData: { url, headers, texts, until } } = require('node:worker_threads');
const call = async (method, params) => {
  const reply = await fetch(url + '/jsonrpc/' + method, { method: 'POST', headers: { ...headers, 'Content-Type': 'application/json' }, body: JSON.stringify(params) });
  if (!reply.ok) throw new Error(await reply.text());
  await reply.arrayBuffer();
};
(async () => {
  let rounds = 0;
  for (; Date.now() < until; rounds++) {
    await call('wiki.putPage', ['large', texts[rounds % 2] + rounds]);
    await call('wiki.getPageHTML', ['large']);
  }
  parentPort.postMessage(rounds);
})();`;

async function duringLargePages({ url }, headers) {
  const all = Buffer.from(corpus.map(({ text }) => text).join('\n'));
  // Two different texts in turn, so that each save changes most of the page's words.
  const texts = [all.subarray(0, PAGE_BYTES), all.subarray(-PAGE_BYTES)].map(String);
  const reads = inRotation(
    url,
    headers,
    pages.map(({ id }) => xmlCall('wiki.getPage', id)),
  );
  await drive(url, reads, { seconds: 1 });
  const worker = new Worker(LARGE_PAGES, {
    eval: true,
    workerData: { url, headers, texts, until: Date.now() + 4000 * seconds },
  });
  const [others, [rounds]] = await Promise.all([
    drive(url, reads, { seconds: 4 * seconds }),
    once(worker, 'message'),
  ]);
  return [`reads, during ${rounds} saves and renderings of 4 MiB`, others];
}

async function duringLargeFile({ url }, headers) {
  const [sent, received] = [createHash('md5'), createHash('md5')];
  function* content() {
    for (let megabytes = 0; megabytes < 500; megabytes++) {
      const part = randomBytes(1e6);
      sent.update(part);
      yield part;
    }
  }
  const started = performance.now();
  const put = request(`${url}/media/large.zip`, { method: 'PUT', headers });
  const save = (n) =>
    httpRequest(
      url,
      headers,
      xmlCall('wiki.putPage', pages[n % pages.length].id, `${pages[n % pages.length].text}\n${n}`, {}),
    );
  const [others, [reply]] = await Promise.all([
    drive(url, save, { seconds, connections: 1 }),
    once(put, 'response'),
    pipeline(content, put),
  ]);
  reply.resume();
  const uploaded = performance.now();
  const [download] = await once(request(`${url}/media/large.zip`, { headers }).end(), 'response');
  for await (const part of download) received.update(part);
  if (sent.digest('hex') !== received.digest('hex'))
    throw new Error(`The file came back changed (${reply.statusCode})`);
  return [
    `saves, during 500 MB up (${figure((uploaded - started) / 1000)} s; down ${figure((performance.now() - uploaded) / 1000)} s)`,
    others,
  ];
}

await measuring(async () => {
  const [folder, database] = [await newFolder(), await newDatabase(server)];
  writePages(folder, corpus);
  await timedImport(folder, database);
  const row = table("Others' calls", 'Calls/s', 'p50, ms', 'p99, ms', 'Peak memory, MB');
  for (const during of [duringLargePages, duringLargeFile]) {
    const subject = await startSubject(database);
    const [name, { rate, p50, p99 }] = await during(subject, await addMember(subject, 'bench'));
    row(name, rate, p50, p99, subject.peakMegabytes());
    await subject.stop();
  }
});

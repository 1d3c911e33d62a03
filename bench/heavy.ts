import { on } from 'node:events';
import { Worker } from 'node:worker_threads';
import { newDatabase, newFolder } from '../test/support/database.js';
import { sample, writePages } from './corpus.js';
import { HEAVY_CALLERS } from './heavy-caller.js';
import { atFixedRate, drive, httpRequest, inRotation, openConnections, xmlCall } from './load.js';
import { readOptions } from './options.js';
import { measuring, table } from './report.js';
import { addMember, startSubject, timedImport } from './subject.js';

const { corpus, server, only } = readOptions(
  "Measures other people's calls beside one demanding caller.",
  (command) => command.option('--only <pattern>', 'the callers to run, by a part of their description', ''),
);
const { pages } = sample(corpus, 300);
const prose = Uint8Array.from(Buffer.from(corpus.map(({ text }) => text).join('\n'))).buffer;

async function beside(name, subject, round) {
  const { url } = subject;
  const [headers, others] = [
    await addMember(subject, `heavy${round}`),
    await addMember(subject, `other${round}`),
  ];
  const read = inRotation(
    url,
    others,
    pages.map(({ id }) => xmlCall('wiki.getPage', id)),
  );
  const save = (n) =>
    httpRequest(url, others, xmlCall('wiki.putPage', `notes:n${Math.abs(n) % 50}`, `Note ${round}.${n}`, {}));
  await drive(url, (n) => (n % 20 ? read(n) : save(-n)), { seconds: 2 });

  const worker = new Worker(new URL('heavy-caller.js', import.meta.url), {
    workerData: { name, url, headers, prose },
  });
  const messages = on(worker, 'message');
  await messages.next();
  const [forReads, forSaves] = [
    await openConnections(url, read(0), 16),
    await openConnections(url, read(0), 16),
  ];
  worker.postMessage('start');
  const started = performance.now();
  const ended = messages
    .next()
    .then(({ value: [outcomes] }) => ({ outcomes, ms: performance.now() - started }));
  const [{ outcomes, ms }, reads, saves] = await Promise.all([
    ended,
    atFixedRate(url, read, { perSecond: 100, idle: forReads, ended }),
    atFixedRate(url, save, { perSecond: 10, idle: forSaves, ended }),
  ]);
  await worker.terminate();
  const tally = [...new Set(outcomes)]
    .sort()
    .map((kind) => `${outcomes.filter((each) => each === kind).length} × ${kind}`);
  return [tally.join(', '), ms / 1000, reads.p99, reads.max, saves.max, subject.peakMegabytes()];
}

await measuring(async () => {
  const [folder, database] = [await newFolder(), await newDatabase(server)];
  writePages(folder, corpus);
  await timedImport(folder, database);
  const row = table('One caller', 'Gets', 'Seconds', 'Reads, p99', 'Slowest read', 'Slowest save', 'Peak MB');
  for (const [round, name] of Object.keys(HEAVY_CALLERS).entries()) {
    if (!new RegExp(only).test(name)) continue;
    const subject = await startSubject(database, {
      NODE_OPTIONS: `--max-old-space-size=1024 ${process.env.NODE_OPTIONS ?? ''}`,
    });
    row(name, ...(await beside(name, subject, round)));
    await subject.stop();
  }
});

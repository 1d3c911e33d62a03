import { range } from '../test/support/waiting.js';
import { seededRandom } from './corpus.js';
import { connection, httpRequest, xmlCall } from './load.js';
import { readOptions } from './options.js';
import { measuring, table } from './report.js';
import { bearerOf, startImported } from './subject.js';

const { corpus, server } = readOptions('How long wiki.query takes, in turns with a search for two words.');

const random = seededRandom(2);
const below = (limit) => Math.floor(random() * limit);
const dayOf = (number) => new Date(Date.UTC(2015, 0, number)).toISOString().slice(0, 10);
const entryOf = (at) =>
  `\n---- dataentry item ----\nserial : S-${at}\nprice : ${below(1e6) / 100}\ndue_dt : ${dayOf(below(3650))}\nowner : user${below(1000)}\nstatus : ${below(2) ? 'open' : 'done'}\n----\n`;
const query = (sort, ...all) => [
  'wiki.query',
  { filter: all.map(([key, op, value]) => ({ key, op, value })), sort, keys: ['price', 'due'], limit: 20 },
];
const someWords = () =>
  corpus[below(corpus.length)].text
    .match(/\p{L}[\p{L}\d]{3,}/gu)
    .slice(0, 2)
    .join(' ');

/** Each call has other values, so that no answer is cached. */
const CALLS = {
  'A search for two words': () => ['wiki.search', someWords(), { limit: 20 }],
  'One value of 1,000': () => query('', ['owner', '=', `user${below(1000)}`]),
  'That and a common value, sorted': () =>
    query('-price', ['status', '=', 'open'], ['owner', '=', `user${below(1000)}`]),
  'The highest prices, sorted': () => query('price', ['price', '>', 9980 + below(15)]),
  'A part of a value': () => query('', ['serial', '~', `-${1000 + below(3000)}`]),
  'Half of all pages, sorted': () => query('price', ['due', '>', dayOf(1800 + below(50))]),
};

await measuring(async () => {
  const subject = await startImported(
    corpus.map(({ id, text }, at) => ({ id, text: text + entryOf(at) })),
    server,
  );
  const [headers, { send, close }] = [await bearerOf(subject.admin), connection(subject.url)];
  const times = new Map(Object.keys(CALLS).map((name) => [name, []]));
  for (const round of range(220))
    for (const [name, call] of Object.entries(CALLS)) {
      const request = httpRequest(subject.url, headers, xmlCall(...call()));
      const sentAt = performance.now();
      const failure = await send(request);
      if (failure) throw new Error(`A call failed: ${failure}`);
      if (round >= 20) times.get(name).push(performance.now() - sentAt);
    }
  close();
  const row = table(`${corpus.length} pages`, 'Median, ms', 'p95, ms');
  for (const [name, all] of times)
    row(name, ...[0.5, 0.95].map((share) => all.sort((a, b) => a - b)[share * all.length]));
});

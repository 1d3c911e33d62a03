import { Caller } from '../test/support/caller.js';
import { range } from '../test/support/waiting.js';
import { copiesOf } from './corpus.js';
import { sampleLabels, waysOfTyping } from './labels.js';
import { connection, httpRequest, xmlCall } from './load.js';
import { readOptions } from './options.js';
import { measuring, table } from './report.js';
import { addMember, bearerOf, startImported } from './subject.js';

const { corpus, server, copies } = readOptions(
  'How long a forgiving search takes when its answer is not cached.',
  (command) => command.option('--copies <n>', 'how many times the wiki holds the corpus', Number, 10),
);

const links = sampleLabels(corpus, 200, 1);
if (links.length === 0) throw new Error('The corpus has no links with labels of two to four words');
const queries = [
  ...new Set(Object.values(waysOfTyping(links, 1)).flatMap((way) => way.map(({ query }) => query))),
];

await measuring(async () => {
  const subject = await startImported(copiesOf(corpus, copies), server);
  const { url } = subject;
  const [admin, member] = [await bearerOf(subject.admin), await addMember(subject, 'member')];
  for (const copy of range(Math.floor(copies / 3)))
    await subject.admin.call('plugin.acl.addAcl', `copy${copy}:*`, 'member', 0);
  const writer = new Caller(url, admin);
  let saves = 0;

  /** No query comes twice in a row of the table, so no answer is cached. */
  const timesOf = async (isEdited, headers, method, options) => {
    const [times, { send, close }] = [[], connection(url)];
    for (const query of queries) {
      if (isEdited || times.length === 0) await writer.call('wiki.putPage', 'scratch', `edit ${++saves}`);
      const request = httpRequest(url, headers, xmlCall(method, query, options));
      const sentAt = performance.now();
      const failure = await send(request);
      if (failure) throw new Error(`A call failed: ${failure}`);
      times.push(performance.now() - sentAt);
    }
    close();
    times.sort((a, b) => a - b);
    return [times[times.length >> 1], times[Math.floor(times.length * 0.99)]];
  };
  await timesOf(false, admin, 'wiki.search', { forgiving: true });

  const size = `${queries.length} queries, ${copies * corpus.length} pages`;
  const row = table(size, 'Median, ms', 'p99, ms', 'Median after a save', 'p99 after a save');
  for (const [name, ...call] of [
    ['Forgiving', admin, 'wiki.search', { forgiving: true }],
    ['Forgiving, with some copies hidden', member, 'wiki.search', { forgiving: true }],
    ['Forgiving, within one copy', admin, 'wiki.search', { forgiving: true, namespace: 'copy0' }],
    ['Strict', admin, 'wiki.search', {}],
    ['wiki.suggest', admin, 'wiki.suggest', {}],
  ])
    row(name, ...(await timesOf(false, ...call)), ...(await timesOf(true, ...call)));
});

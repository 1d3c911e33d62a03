import { newDatabase, newFolder } from '../test/support/database.js';
import { Caller } from '../test/support/caller.js';
import { range } from '../test/support/waiting.js';
import { copiesOf, writePages } from './corpus.js';
import { drive, inTurns } from './load.js';
import { mixOfCalls } from './mix.js';
import { readOptions } from './options.js';
import { chosenPeer, withPeerOptions } from './peer.js';
import { figure, measuring, table } from './report.js';
import { addMember, startFloor, startSubject, timedImport } from './subject.js';

const {
  corpus,
  server,
  seconds,
  copies,
  workers,
  rules,
  warmUp,
  newWords,
  saves,
  against,
  rounds: counted,
  ...options
} = readOptions(
  'Drives the calls of a wiki in use over XML-RPC on loopback, beside a floor and DokuWiki.',
  (command) =>
    withPeerOptions(command)
      .option('--copies <n>', 'also measure a wiki of so many copies of the corpus', Number)
      .option(
        '--against <checkouts...>',
        'also measure other checkouts that have been built, such as a release',
      )
      .option('--rounds <n>', 'of which the middle one counts', Number, 3)
      .option('--rules', 'also measure the largest wiki with a namespace for each user, under 1,000 rules')
      .option('--new-words', "draw a search's words from its page anew each time")
      .option('--saves', "also measure the mix's edits and new pages alone")
      .option('--workers <n>', 'the number of processes', '1')
      .option('--warm-up <seconds>', 'how long each wiki is used before it is measured', Number, 25),
);
const [USERS, TEAMS, RULES] = [100, 10, 1000];
const teamOf = (n) => `team${n % TEAMS}`;

async function startWiki(pages, checkout = undefined) {
  const [folder, database] = [await newFolder(), await newDatabase(server)];
  writePages(folder, pages);
  const { wall, cpu, megabytes, byQuarter } = await timedImport(folder, database, checkout);
  const memory = `at most ${figure(megabytes)} MB, and by quarters ${byQuarter.map(figure).join(', ')}`;
  console.log(
    `${figure(pages.length)} pages were imported in ${figure(wall)} s (${figure(cpu)} s of CPU), with ${memory}.`,
  );
  const subject = await startSubject(database, { WIKIWIRE_WORKERS: workers }, checkout);
  const users = [];
  for (const n of range(USERS)) users.push({ headers: await addMember(subject, `user${n}`, [teamOf(n)]) });
  return { name: checkout ?? `${figure(pages.length)} pages`, pages, subject, users };
}

/** No two users may read the same pages: each has one of their own, and each team is barred from a hundred others. */
async function withRules(wiki) {
  const { pages, subject, users } = wiki;
  const barred = range(RULES - 2).map((n) => pages[Math.floor((n * pages.length) / RULES)].id);
  const all = [
    ['home:*', '@user', 0],
    ['home:%USER%:*', '%USER%', 16],
    ...barred.map((id, n) => [id, `@${teamOf(n)}`, 0]),
  ];
  await subject.admin.call(
    'system.multicall',
    all.map((params) => ({ methodName: 'plugin.acl.addAcl', params })),
  );
  for (const [n, { headers }] of users.entries())
    await new Caller(subject.url, headers).call('wiki.putPage', `home:user${n}:notes`, pages[n].text, {});
  const restricted = users.map((user, n) => {
    const own = new Set(barred.filter((_, at) => teamOf(at) === teamOf(n)));
    return { ...user, isBarred: (id) => own.has(id) };
  });
  return { ...wiki, name: `${wiki.name}, ${figure(RULES)} rules`, users: restricted };
}

async function warmedUp({ url, cpuMs = () => NaN }, requestAt, warmUpSeconds) {
  await drive(url, requestAt, { seconds: warmUpSeconds });
  return async () => {
    const before = cpuMs();
    const result = await drive(url, requestAt, { seconds });
    return { ...result, cpuPerCall: (1000 * (cpuMs() - before)) / (result.rate * seconds) };
  };
}

await measuring(async () => {
  const peer = await chosenPeer(options, corpus);
  const wikis = [await startWiki(corpus)];
  for (const checkout of against ?? []) wikis.push(await startWiki(corpus, checkout));
  if (copies) wikis.push(await startWiki(copiesOf(corpus, copies)));
  const floor = await startFloor(Math.min(seconds / 2, 3));
  const row = table(
    'Wiki',
    'Calls/s',
    'p50, ms',
    'p99, ms',
    'Floor, calls/s',
    'Share of floor',
    'CPU µs a call',
    'Peak MB',
  );
  const compare = async (entrants, only = undefined) => {
    const rounds = [];
    for (const { subject, pages, users, searchMethod } of entrants)
      rounds.push(
        await warmedUp(
          subject,
          mixOfCalls(subject.url, pages, users, { searchMethod, newWords, only }),
          only ? 0 : warmUp,
        ),
      );
    const [base, ...results] = await inTurns([floor, ...rounds], counted);
    for (const [at, { rate, p50, p99, cpuPerCall }] of results.entries()) {
      const { name, subject } = entrants[at];
      const share = `${figure((100 * rate) / base.rate)}%`;
      row(
        only ? `${name}, saves alone` : name,
        rate,
        p50,
        p99,
        base.rate,
        share,
        cpuPerCall || undefined,
        subject.peakMegabytes?.(),
      );
    }
  };
  const theirs = {
    name: 'DokuWiki',
    subject: peer,
    pages: corpus,
    users: [peer],
    searchMethod: 'dokuwiki.search',
  };
  await compare(peer ? [...wikis, theirs] : wikis);
  if (saves)
    await compare(
      wikis.filter(({ pages }) => pages === corpus),
      ['edit', 'create'],
    );
  if (rules) await compare([await withRules(wikis.at(-1))]);
});

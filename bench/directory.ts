import { basic, Caller } from '../test/support/caller.js';
import { newDatabase } from '../test/support/database.js';
import { startSlapd } from '../test/support/slapd.js';
import { sample } from './corpus.js';
import { drive, inRotation, inTurns, xmlCall } from './load.js';
import { readOptions } from './options.js';
import { figure, measuring, table } from './report.js';
import { addMember, bearerOf, startSubject } from './subject.js';

const USERS = 200;

const { corpus, server, seconds } = readOptions(
  "Measures reads with a token, for users of Debian's slapd and for the wiki's own.",
);
const { pages } = sample(corpus, 300);
const bodies = pages.map(({ id }) => xmlCall('wiki.getPage', id));
const logins = Array.from({ length: USERS }, (_, at) => `user${at}`);

/** Gives a round in which all users read in rotation. */
async function prepare(env, tokenOf) {
  const subject = await startSubject(await newDatabase(server), env);
  for (const { id, text } of pages) await subject.admin.call('wiki.putPage', id, text);
  const readers = [];
  for (const login of logins) readers.push(inRotation(subject.url, await tokenOf(subject, login), bodies));
  return () => drive(subject.url, (n) => readers[n % USERS](n), { seconds });
}

await measuring(async () => {
  const directory = await startSlapd();
  const members = [];
  for (const login of logins) members.push(await directory.addUser(login));
  await directory.addGroup('staff', await directory.addGroup('team', ...members));
  const env = { WIKIWIRE_SIGN_IN_BACKEND: 'ldap', WIKIWIRE_LDAP: JSON.stringify(directory.settings) };

  const [own, ofDirectory] = await inTurns([
    await prepare({}, (subject, login) => addMember(subject, login, ['staff', 'team'])),
    await prepare(env, ({ url }, login) => bearerOf(new Caller(url, basic(login, `${login}-secret`)))),
  ]);
  const row = table(`wiki.getPage, with the tokens of ${USERS} users`, 'Calls/s', 'Slowest 1%, ms', 'Share');
  for (const [name, { rate, p99 }] of Object.entries({ builtin: own, ldap: ofDirectory }))
    row(name, rate, p99, `${figure((100 * rate) / own.rate)}%`);
});

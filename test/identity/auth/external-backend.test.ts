import assert from 'node:assert/strict';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { atEnd } from '../../support/database.js';
import { folderWith } from '../../support/files.js';
import { inRepository } from '../../support/programs.js';
import { range } from '../../support/waiting.js';
import { startWiki, useWiki } from '../../support/wiki.js';

const PASSWORD = 'a"; $(b)\n\\é';

const CHECKER = `
const fs = require('fs');
const [login, password] = fs.readFileSync(0, 'utf8').trimEnd().split('\\n').map((line) => JSON.parse(line));
const log = (text) => fs.appendFileSync(process.argv[2], text + '\\n');
log('start ' + login);
if (password === 'crash') process.kill(process.pid, 'SIGKILL');
if (password.startsWith('$')) process.exit(password.slice(1) in process.env ? 0 : 1);
if (password === 'hang') setTimeout(() => {}, 20000);
else setTimeout(() => (log('end'), process.exit(password === ${JSON.stringify(PASSWORD)} ? 0 : 1)), 30);`;

describe('the external sign-in backend', () => {
  let log;
  const site = useWiki(async () => {
    const folder = await folderWith({ 'check.cjs': CHECKER });
    log = join(folder, 'a log; with blanks');
    return {
      signInBackend: 'external',
      externalAuthCommand: [process.execPath, join(folder, 'check.cjs'), log],
      externalAuthSeconds: 3,
      externalAuthProcesses: 1,
    };
  });
  const whoAmI = (login, password) => site.as(login, password).call('core.whoAmI');
  beforeEach(() => Promise.all(range(3).map((n) => site.user(`user${n}`, ['admin']))));

  it('asks the program about local users only, and no more copies at once than allowed', async () => {
    await Promise.all(range(3).map((n) => whoAmI(`user${n}`, PASSWORD)));
    await assert.rejects(whoAmI('user0', 'user0-secret'), { status: 401 });
    await assert.rejects(whoAmI('stranger', PASSWORD), { status: 401 });
    assert.match(await readFile(log, 'utf8'), /^(start user\d\nend\n){4}$/);
  });

  it('adds users without a password, and stores none', async () => {
    assert.equal(
      await site.as('user0', PASSWORD).call('dokuwiki.createUser', { user: 'new', name: 'New' }),
      true,
    );
    assert.deepEqual(await site.wiki.database.reader('users').pluck('password_hash'), ['', '', '', '']);
  });

  it('cannot change a password', async () => {
    await assert.rejects(site.as('user0', PASSWORD).call('auth.changePassword', PASSWORD, 'new'), {
      code: -32004,
    });
  });

  it("gives the program the environment without the wiki's own settings", async () => {
    process.env.WIKIWIRE_HUSH = 'secret';
    atEnd(() => delete process.env.WIKIWIRE_HUSH);
    assert.deepEqual(
      [await site.as('user0', '$PATH').who(), await site.as('user0', '$WIKIWIRE_HUSH').who()],
      ['user0', 401],
    );
  });

  it('gives 503 when the program is killed', async () => {
    await assert.rejects(whoAmI('user1', 'crash'), { status: 503 });
  });

  it('gives 503 when the program does not answer in time', async () => {
    await assert.rejects(whoAmI('user1', 'hang'), { status: 503 });
  });
});

describe('an external sign-in program that cannot start', () => {
  for (const [what, externalAuthCommand] of Object.entries({
    'is not there': ['./no-such-program'],
    'is not found by its wrapper': ['env', 'no-such-program'],
    'is not executable': ['sh', '-c', inRepository('package.json')],
    'has no script': [process.execPath, './no-such-script.js'],
  })) {
    it(`is a logged outage, and no wrong password, if it ${what}`, async () => {
      const site = await startWiki({ signInBackend: 'external', externalAuthCommand });
      assert.equal(await (await site.user('kim')).who(), 503);
      await assert.rejects(site.anonymous.call('core.login', 'kim', 'pw'), { status: 503 });
      assert.match(site.logs.join(''), /"level":50.*(no-such-|could not start)/);
      assert.deepEqual(await site.wiki.database.reader('sign_in_failures'), []);
    });
  }
});

import assert from 'node:assert/strict';
import { readdir, stat } from 'node:fs/promises';
import { serve, wikiwire } from '../support/cli.js';
import { newFolder } from '../support/database.js';
import { ADMIN_PASSWORD, useWiki } from '../support/wiki.js';

describe('the command line', () => {
  const site = useWiki();
  const run = (line, env = {}) => wikiwire([...line.split(' '), '--database', site.database], { env });

  it('warns of a variable that is no setting, without showing its value', async () => {
    const env = {
      WIKIWIRE_SUPERUSER: 'hush',
      WIKIWIRE_ADMINPASSWORD: 'hush',
      WIKIWIRE_ZEBRA: 'hush',
      WIKIWIRE_TOKEN: 't',
    };
    const { status, stderr } = await run('user count', env);
    assert.equal(status, 0);
    assert.deepEqual(stderr.trim().split('\n').sort(), [
      'wikiwire: warning: WIKIWIRE_ADMINPASSWORD is not a setting, and is ignored; did you mean WIKIWIRE_ADMIN_PASSWORD?',
      'wikiwire: warning: WIKIWIRE_SUPERUSER is not a setting, and is ignored; did you mean WIKIWIRE_SUPERUSERS?',
      'wikiwire: warning: WIKIWIRE_ZEBRA is not a setting, and is ignored',
    ]);
  });

  it('makes no wiki that nobody named, and says that WIKIWIRE_URL does not count', async () => {
    const options = {
      cwd: await newFolder(),
      env: { WIKIWIRE_URL: site.url, WIKIWIRE_PASSWORD: 'password' },
    };
    const commands = [
      'user add kim',
      'acl set * @ALL 1',
      'token list',
      'oauth consumer add App',
      'webhook list',
    ];
    for (const { status, stderr } of await Promise.all(
      commands.map((line) => wikiwire(line.split(' '), options)),
    )) {
      assert.equal(status, 1);
      assert.match(stderr, /There is no wiki at .+wiki\.sqlite; name one with --database.*WIKIWIRE_URL/);
    }
    assert.deepEqual(await readdir(options.cwd), []);
  });

  it('warns when it makes a new wiki in the current folder, and only then', async () => {
    const cwd = await newFolder();
    const list = async (env) => (await wikiwire(['acl', 'list'], { cwd, env })).stderr;
    assert.match(
      await list({ WIKIWIRE_DATABASE: 'sqlite:data/wiki.sqlite' }),
      /^wikiwire: warning: creating a new wiki at .+wiki\.sqlite; .* --database\n$/,
    );
    assert.equal(await list({}), '');
    assert.match((await (await serve([], { cwd: await newFolder() })).stop()).stderr, /creating a new wiki/);
  });

  it('warns when a new password comes from the environment', async () => {
    for (const command of ['add', 'passwd'])
      assert.match(
        (await run(`user ${command} kim`, { WIKIWIRE_PASSWORD: 'password' })).stderr,
        /from WIKIWIRE_PASSWORD/,
      );
    assert.equal(await site.as('kim', 'password').who(), 'kim');
  });

  it('lets no control character through to a terminal or the log', async () => {
    const codes = '\x1b[2J\x9b2J\x7f\x85\x07';
    await site.pages({ page: `text ${codes}` });
    const remote = ['--url', site.url, '--user', 'admin'];
    const call = (...args) =>
      wikiwire(['call', ...args, ...remote], { env: { WIKIWIRE_PASSWORD: ADMIN_PASSWORD } });
    const read = await call('wiki.getPage', '["page"]');
    assert.equal(JSON.parse(read.stdout), `text ${codes}`);
    const outputs = [
      read,
      await call(`no${codes}`),
      await run(`user --${codes}`),
      await run('acl list', { [`WIKIWIRE_${codes}`]: '1' }),
    ];
    for (const text of [...outputs.map(({ stdout, stderr }) => stdout + stderr), site.logs.join('')]) {
      assert.match(text, /9b2J/);
      assert.doesNotMatch(text, /(?!\n)\p{Cc}/u);
    }
  });

  it('exports so that other users of the machine can read neither hashes nor pages', async () => {
    const folder = await newFolder();
    await run(`export ${folder}`);
    for (const path of ['conf/users.auth.php', 'conf', 'data'])
      assert.equal((await stat(`${folder}/${path}`)).mode & 0o077, 0, path);
  });
});

import assert from 'node:assert/strict';
import { once } from 'node:events';
import { statSync } from 'node:fs';
import { request } from 'node:http';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { basic, Caller } from '../support/caller.js';
import { serve, wikiwire } from '../support/cli.js';
import { newDatabase, newFolder } from '../support/database.js';
import { signedHeader } from '../support/oauth.js';
import { useWiki } from '../support/wiki.js';

describe('wikiwire serve', () => {
  it('needs no configuration, and prints the password once with a call that works', async () => {
    const cwd = await newFolder();
    const first = await serve([], { cwd });
    const [, password, body, url] = /curl -u admin:(\S+) .* -d '(.*)' (\S+)/.exec(first.output.stdout);
    assert.equal(
      (await new Caller(url, basic('admin', password)).post('', 'application/json', body)).body.result,
      true,
    );
    assert.deepEqual((await new Caller(first.url).http('get', '/healthz')).body, { status: 'ok' });
    const { status, stderr } = await first.stop();
    assert.equal(status, 0);
    assert.ok(
      stderr
        .trim()
        .split('\n')
        .every((line) => JSON.parse(line).msg && !line.includes(password)),
    );
    assert.equal(statSync(join(cwd, 'data/wiki.sqlite')).mode & 0o077, 0);

    const second = await serve([], { cwd });
    assert.doesNotMatch(second.output.stdout, /Password/);
    assert.equal(
      await new Caller(second.url, basic('admin', password)).call('wiki.getPage', 'playground'),
      'Hello, wiki.',
    );
    await second.stop();
  });

  // Windows sends SIGHUP when the console closes.
  for (const [signal, workers] of [
    ['SIGTERM', '1'],
    ['SIGHUP', '1'],
    ['SIGINT', '2'],
  ])
    it(`finishes a call in flight on ${signal}, with --workers ${workers}`, async () => {
      const server = await serve(['--database', await newDatabase(), '--workers', workers], {
        env: { WIKIWIRE_ADMIN_PASSWORD: 'chosen one' },
      });
      const headers = {
        ...basic('admin', 'chosen one'),
        'Content-Type': 'application/json',
        Expect: '100-continue',
      };
      const call = request(`${server.url}/jsonrpc/wiki.putPage`, { method: 'POST', headers });
      await once(call, 'continue');
      const ended = server.stop(signal);
      while (!server.output.stderr.includes('finishing calls')) await once(server.child.stderr, 'data');
      const [reply] = await once(call.end('["late", "still saved"]'), 'response');
      assert.deepEqual(
        [reply.resume().statusCode, reply.headers.connection, (await ended).status],
        [200, 'close', 0],
      );
    });

  it('ends with one clear line when the port is busy or the database is unreachable', async () => {
    const occupant = createServer((socket) => socket.destroy()).listen(0, '127.0.0.1');
    await once(occupant, 'listening');
    const { port } = occupant.address();
    const busy = await wikiwire(['serve', '--port', `${port}`, '--database', await newDatabase()]);
    await once(occupant.close(), 'close');
    assert.equal(busy.status, 1);
    assert.match(busy.stderr, /^wikiwire: Cannot listen on 127.0.0.1:\d+: the port is already in use.*\n$/);

    for (const scheme of ['postgres', 'mysql']) {
      const down = await wikiwire(['serve', '--database', `${scheme}://wiki:hush@127.0.0.1:${port}/wiki`]);
      assert.deepEqual([down.status, down.stdout], [1, '']);
      assert.match(
        down.stderr,
        /^wikiwire: Cannot use the database \w+:\/\/wiki@127.0.0.1.*ECONNREFUSED.*\n$/,
      );
    }
  });
});

describe('wikiwire oauth issue', () => {
  const site = useWiki();

  it('prints credentials that a running server accepts', async () => {
    const { stdout } = await wikiwire(['oauth', 'issue', 'admin', '--json', '--database', site.database]);
    const credentials = JSON.parse(stdout);
    assert.deepEqual(Object.keys(credentials), ['consumerKey', 'consumerSecret', 'token', 'tokenSecret']);
    const header = signedHeader(credentials, { url: `${site.url}/jsonrpc` });
    assert.equal(await site.with(header).call('wiki.putPage', 'a', 'text'), true);
  });

  it('names an unknown user', async () => {
    const { status, stderr } = await wikiwire(['oauth', 'issue', 'ghost', '--database', site.database]);
    assert.deepEqual([status, stderr], [1, 'wikiwire: The user does not exist: "ghost"\n']);
  });
});

import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { HAS_BUILT_IN } from '../../src/foundation/db/dialects/sqlite/built-in.js';
import { basic, Caller } from '../support/caller.js';
import { atEnd, newFolder } from '../support/database.js';
import { inRepository, run } from '../support/programs.js';
import { env, SQLITE3_BINARY } from './environment.js';

/** Gives the URL, once it serves. */
function npmStart(cwd) {
  // In a process group of its own, so that the server ends together with npm.
  const npm = spawn('npm', ['start', '--', '--port', '0'], {
    cwd,
    env: { ...env, WIKIWIRE_ADMIN_PASSWORD: 'password' },
    detached: true,
  });
  const ended = once(npm, 'close');
  atEnd(() => (npm.exitCode === null && process.kill(-npm.pid), ended));
  let output = '';
  return new Promise((resolve, reject) => {
    npm.stderr.on('data', (text) => (output += text));
    npm.stdout.on('data', (text) => {
      const [, url] = /is serving (\S+)\n/.exec((output += text)) ?? [];
      if (url) resolve(url);
    });
    ended.then(() => reject(new Error(`npm start ended: ${output}`)));
  });
}

describe('a fresh clone', function () {
  this.timeout(20 * 60_000);

  it('serves after `npm start` alone, and builds sqlite3 only for a Node.js that needs it', async () => {
    const clone = await newFolder();
    await run('git', ['clone', inRepository(''), clone]);
    const admin = new Caller(await npmStart(clone), basic('admin', 'password'));
    await admin.call('wiki.putPage', 'start', 'cloned');
    assert.equal(await admin.call('wiki.getPage', 'start'), 'cloned');
    assert.equal(existsSync(`${clone}/${SQLITE3_BINARY}`), !HAS_BUILT_IN);
  });
});

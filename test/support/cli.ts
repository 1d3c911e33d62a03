import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { atEnd } from './database.js';

const path = (relative) => fileURLToPath(new URL(relative, import.meta.url));

// npm's scripts have just built dist/. Mocha run by hand has not, so then the sources are used.
export const COMMAND = /^(test|bench)/.test(process.env.npm_lifecycle_event ?? '')
  ? [path('../../dist/src/cli/main.js')]
  : ['--import', path('../../node_modules/tsx/dist/loader.mjs'), path('../../src/cli/main.ts')];

const INHERITED = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !name.startsWith('WIKIWIRE_')),
);

export function launch(args, { env = {}, input = '', cwd = undefined } = {}) {
  const child = spawn(process.execPath, [...COMMAND, ...args], { cwd, env: { ...INHERITED, ...env } });
  const output = { stdout: '', stderr: '' };
  child.stdout.setEncoding('utf8').on('data', (text) => (output.stdout += text));
  child.stderr.setEncoding('utf8').on('data', (text) => (output.stderr += text));
  child.stdin.on('error', () => undefined).end(input);
  const ended = once(child, 'close').then(([status]) => ({ status, ...output }));
  atEnd(() => child.kill('SIGKILL'));
  return { child, output, ended };
}

/** Runs a command to its end. */
export function wikiwire(args, options = {}) {
  return launch(args, options).ended;
}

/** Starts `wikiwire serve` in a process of its own, and waits until it serves. */
export async function serve(args, options = {}) {
  const running = launch(['serve', '--port', '0', ...args], options);
  const url = await new Promise((resolve, reject) => {
    running.child.stdout.on('data', () => {
      const match = /is serving (\S+)\n/.exec(running.output.stdout);
      if (match) resolve(match[1]);
    });
    running.ended.then(({ stderr }) => reject(new Error(`serve ended: ${stderr}`)));
  });
  const stop = (signal = 'SIGTERM') => (running.child.kill(signal), running.ended);
  return { ...running, url, stop };
}

/** Gives its report. */
export async function runImport(folder, database, ...flags) {
  const { status, stdout, stderr } = await wikiwire([
    'import',
    folder,
    '--database',
    database,
    '--json',
    ...flags,
  ]);
  assert.equal(status, 0, stderr);
  return JSON.parse(stdout);
}

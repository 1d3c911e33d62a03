import assert from 'node:assert/strict';
import { fork, spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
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

export function launch(args, { env = {}, input = '', cwd = undefined, command = COMMAND } = {}) {
  const child = spawn(process.execPath, [...command, ...args], { cwd, env: { ...INHERITED, ...env } });
  const output = { stdout: '', stderr: '' };
  child.stdout.setEncoding('utf8').on('data', (text) => (output.stdout += text));
  child.stderr.setEncoding('utf8').on('data', (text) => (output.stderr += text));
  child.stdin.on('error', () => undefined).end(input);
  const ended = once(child, 'close').then(([status]) => ({ status, ...output }));
  atEnd(() => child.kill('SIGKILL'));
  return { child, output, ended };
}

/** Runs a command to its end, in a process that has run others. One that serves, or has options for Node.js, gets a new one. */
export async function wikiwire(args, options = {}) {
  if (['serve', 'mcp'].includes(args[0]) || options.env?.NODE_OPTIONS) return launch(args, options).ended;
  const runner = idleRunners.pop() ?? startRunner();
  const result = await runIn(runner, args, options);
  if (runner.connected && runner.exitCode === null) idleRunners.push(runner);
  return result;
}

const idleRunners = [];

function startRunner() {
  const runner = fork(path('command-runner.js'), COMMAND.slice(-1), {
    execArgv: COMMAND.slice(0, -1),
    serialization: 'advanced',
    stdio: ['ignore', 'pipe', 'pipe', 'ipc'],
  });
  // It ends when this process does, and must not keep that alive.
  for (const handle of [runner, runner.channel, runner.stdout, runner.stderr]) handle.unref();
  return runner;
}

async function runIn(runner, args, { env = {}, input = '', cwd = process.cwd() }) {
  const marker = randomUUID();
  const read = (stream) =>
    new Promise((resolve) => {
      let text = '';
      const end = () => {
        stream.off('data', take).off('end', end);
        resolve(text.split(marker));
      };
      const take = (more) => (text += more).includes(marker) && text.endsWith('\n') && end();
      stream.setEncoding('utf8').on('data', take).on('end', end);
    });
  let isRunning = true;
  atEnd(() => isRunning && runner.kill('SIGKILL'));
  runner.ref();
  runner.send({ args, env: { ...INHERITED, ...env }, cwd, input, marker });
  const [[stdout, status], [stderr]] = await Promise.all([read(runner.stdout), read(runner.stderr)]);
  // Commander ends the process for --help and for a wrong usage.
  if (status === undefined && runner.exitCode === null && !runner.signalCode) await once(runner, 'exit');
  isRunning = false;
  runner.unref();
  return { status: status === undefined ? runner.exitCode : Number(status), stdout, stderr };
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

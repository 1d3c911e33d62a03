// Runs a command with WIKIWIRE_TEST_DATABASE set to a new server, which ends with it.
// It keeps its files in memory, so that tests do not wait for the disk.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { SERVERS } from '../test/faults/own-databases.js';
import { cleanUpAll, QUICK_TMPDIR } from '../test/support/database.js';

const [kind = '', program, ...args] = process.argv.slice(2);
if (!Object.hasOwn(SERVERS, kind) || !program) {
  console.error(`Usage: on-scratch-server.ts ${Object.keys(SERVERS).join('|')} COMMAND...`);
  process.exit(2);
}

const env = { ...process.env };
process.env.TMPDIR = QUICK_TMPDIR;
try {
  const { url } = await SERVERS[kind]();
  const child = spawn(program, args, { stdio: 'inherit', env: { ...env, WIKIWIRE_TEST_DATABASE: url } });
  for (const signal of ['SIGINT', 'SIGTERM'] as const) process.on(signal, () => child.kill(signal));
  const [status] = await once(child, 'exit');
  process.exitCode = status ?? 1;
} finally {
  await cleanUpAll();
}

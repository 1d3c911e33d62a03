// Runs a command with WIKIWIRE_TEST_DATABASE set to a new server, which ends with it.
// Each test creates and drops a database, so two runs on one disk would mostly wait for each other's writes.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, statfsSync } from 'node:fs';
import { OWN_DATABASES } from '../test/faults/own-databases.js';
import { cleanUpAll } from '../test/support/database.js';

const MEMORY = '/dev/shm';
const BYTES_NEEDED = 4e9;

function freeBytesIn(folder: string): number {
  if (!existsSync(folder)) return 0;
  const { bavail, bsize } = statfsSync(folder);
  return bavail * bsize;
}

const [kind = '', program, ...args] = process.argv.slice(2);
if (!Object.hasOwn(OWN_DATABASES, kind) || !program) {
  console.error(`Usage: on-scratch-server.ts ${Object.keys(OWN_DATABASES).join('|')} COMMAND...`);
  process.exit(2);
}

const env = { ...process.env };
if (freeBytesIn(MEMORY) >= BYTES_NEEDED) process.env.TMPDIR = MEMORY;
try {
  const { url } = await OWN_DATABASES[kind]();
  const child = spawn(program, args, { stdio: 'inherit', env: { ...env, WIKIWIRE_TEST_DATABASE: url } });
  for (const signal of ['SIGINT', 'SIGTERM'] as const) process.on(signal, () => child.kill(signal));
  const [status] = await once(child, 'exit');
  process.exitCode = status ?? 1;
} finally {
  await cleanUpAll();
}

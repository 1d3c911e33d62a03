import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';

export const run = promisify(execFile);

// Debian's python3-* packages are installed for the system's interpreter only.
export const PYTHON = process.env.PYTHON ?? (existsSync('/usr/bin/python3') ? '/usr/bin/python3' : 'python3');

/** Runs a script of test/interop that takes one JSON argument and prints JSON. */
export async function python(script, input) {
  const path = fileURLToPath(new URL(`../interop/${script}`, import.meta.url));
  return JSON.parse((await run(PYTHON, [path, JSON.stringify(input)])).stdout);
}

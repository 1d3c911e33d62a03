import { readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { uptime } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

const PATIENCE_MS = 60_000;
const PAUSE_MS = 50;
/** A lock without a number is being written, unless its process was killed just then. */
const WRITING_MS = 2000;

/** One command at a time works on a folder. The lock of one that was killed is taken over at once. */
export async function withLock<Result>(hidden: string, work: () => Promise<Result>): Promise<Result> {
  const file = join(hidden, 'lock');
  for (const begun = performance.now(); !take(file); await sleep(PAUSE_MS))
    if (performance.now() - begun > PATIENCE_MS)
      throw new Error(`Another command is working on this folder. If none is, remove ${file}`);
  try {
    return await work();
  } finally {
    rmSync(file, { force: true });
  }
}

function take(file: string): boolean {
  try {
    writeFileSync(file, String(process.pid), { flag: 'wx' });
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error;
    if (isAbandoned(file)) rmSync(file, { force: true });
    return false;
  }
}

function isAbandoned(file: string): boolean {
  try {
    const [pid, age] = [Number(readFileSync(file, 'utf8')), Date.now() - statSync(file).mtimeMs];
    // After a restart, or in a container, another process may have that number.
    if (age > 1000 * uptime() || pid === process.pid) return true;
    if (!(pid > 0)) return age > WRITING_MS;
    // The signal 0 only asks whether the process is there.
    return !process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'ESRCH';
  }
}

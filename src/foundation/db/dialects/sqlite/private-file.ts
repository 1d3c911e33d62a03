import { randomUUID } from 'node:crypto';
import { statSync } from 'node:fs';
import { chmod, link, mkdir, rm, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';

/**
 * Creates a database's file for its owner alone, since it holds OAuth secrets.
 *
 * Closing any descriptor of a file drops the locks that the whole process has on it, and another wiki may open the
 * file as soon as it has its name. So it is made and closed under another name first.
 */
export async function createPrivately(filename: string): Promise<void> {
  const existing = statSync(filename, { throwIfNoEntry: false });
  // An empty file, such as `touch` makes, is a new database too.
  if (existing?.size === 0 && existing.uid === process.getuid?.())
    await chmod(filename, existing.mode & 0o700);
  if (existing) return;
  await mkdir(dirname(filename), { recursive: true });
  const draft = `${dirname(filename)}/.${randomUUID()}`;
  await createEmpty(draft);
  try {
    // Some file systems have no hard links.
    await link(draft, filename).catch(() => createEmpty(filename));
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error;
  } finally {
    await rm(draft);
  }
}

function createEmpty(filename: string): Promise<void> {
  return writeFile(filename, '', { flag: 'wx', mode: 0o600 });
}

import { createHash } from 'node:crypto';
import { lstatSync, type Stats } from 'node:fs';
import { mkdir, open, rm, utimes } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import type { Methods } from '../generated.js';
import { mediaPath } from '../media-requests.js';
import type { Transport } from '../transport.js';
import { readJson } from '../wiki-fault.js';
import { md5Of, type FileProgress } from './batch.js';
import { requireSafe } from './names.js';

/** A page or a file of the wiki. */
export type Item = Methods['wiki.getSnapshot']['result']['items'][number];

/** Where a path is on the disk, and what is there. It refuses a symbolic link, which could lead out of the folder. */
export function placeOf(folder: string, path: string): { target: string; present: Stats | undefined } {
  let [target, present]: [string, Stats | undefined] = [folder, undefined];
  for (const name of requireSafe(path).split('/')) {
    present = lstatSync((target = join(target, name)), { throwIfNoEntry: false });
    if (present?.isSymbolicLink()) throw new Error(`${target} is a symbolic link`);
  }
  return { target, present };
}

/**
 * Gives a hidden file beside `target` that is whole, and has the right hash and date. It goes on from where an earlier
 * try stopped. With a `query`, the wiki makes other content of the file, which can neither be resumed nor checked.
 */
export async function fetchBeside(
  transport: Transport,
  file: Item,
  target: string,
  progress: FileProgress,
  query = '',
): Promise<string> {
  const { id, revision, size, hash } = file;
  const name = `.${createHash('md5').update(`${id} ${hash}${query}`).digest('hex')}.part`;
  const part = join(dirname(target), name);
  await mkdir(dirname(target), { recursive: true, mode: 0o700 });
  const present = lstatSync(part, { throwIfNoEntry: false });
  if (present?.isSymbolicLink()) throw new Error(`${part} is a symbolic link`);
  const offset = query ? 0 : (present?.size ?? 0);
  if (offset < size || size === 0) {
    const headers = offset > 0 ? { range: `bytes=${offset}-` } : undefined;
    const path = `${mediaPath(id)}?rev=${revision}${query}`;
    const reply = await transport.send({ method: 'GET', path, headers, repeatable: true });
    if (!reply.ok) await readJson(reply);
    const isRest = reply.status === 206;
    progress.jumpTo(isRest ? offset : 0);
    const handle = await open(part, isRest ? 'a' : 'w', 0o600);
    try {
      for await (const chunk of (reply.body ?? []) as AsyncIterable<Uint8Array>) {
        await handle.appendFile(chunk);
        progress.advance(chunk.length);
      }
    } finally {
      await handle.close();
    }
  }
  if (!query && (await md5Of(part)) !== hash) {
    await rm(part);
    throw new Error('what arrived does not have the hash that the wiki gave; run this again');
  }
  const date = new Date(file.modified);
  await utimes(part, date, date);
  return part;
}

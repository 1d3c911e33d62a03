import { opendir, realpath, stat } from 'node:fs/promises';
import { sep } from 'node:path';
import { messageOf } from '../../foundation/base/fault.js';

/** Paths here have one character for each byte, since old file names need not be UTF-8. */
export type BytePath = string;

export function bytePathOf(path: string): BytePath {
  return Buffer.from(path).toString('latin1');
}

export function isInside(path: string, folder: string): boolean {
  return path === folder || path.startsWith(folder.endsWith(sep) ? folder : folder + sep);
}

export function onDisk(path: BytePath): Buffer {
  return Buffer.from(path, 'latin1');
}

export function isUsuallyForeign(name: string): boolean {
  return name.startsWith('.') || name === '_dummy';
}

/**
 * The files below one of the data folder's trees, as paths from the data folder. A link is followed only if it
 * stays inside the data folder.
 */
export async function* walkFiles(
  data: BytePath,
  tree: BytePath,
  skip: (path: BytePath, reason: string) => void,
  isForeign = isUsuallyForeign,
  ancestors: readonly BytePath[] = [data],
): AsyncGenerator<BytePath, void, undefined> {
  try {
    const real = await realpath(onDisk(`${data}/${tree}`), 'latin1');
    if (!isInside(real, data)) return skip(tree, 'it is a link to outside the data folder');
    if (ancestors.includes(real)) return skip(tree, 'it is a link to a folder above it');
    const facts = await stat(onDisk(real));
    if (facts.isFile()) return yield tree;
    if (!facts.isDirectory()) return skip(tree, 'it is neither a file nor a folder');
    for await (const entry of await opendir(onDisk(real), {
      encoding: 'buffer' as BufferEncoding,
      bufferSize: 256,
    })) {
      const name = (entry.name as unknown as Buffer).toString('latin1');
      if (isForeign(name)) skip(`${tree}/${name}`, 'it is not part of the wiki');
      else if (entry.isFile()) yield `${tree}/${name}`;
      else yield* walkFiles(data, `${tree}/${name}`, skip, isForeign, [...ancestors, real]);
    }
  } catch (error) {
    const isAbsentTree = ancestors.length === 1 && (error as NodeJS.ErrnoException).code === 'ENOENT';
    if (!isAbsentTree) skip(tree, messageOf(error));
  }
}

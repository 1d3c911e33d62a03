import { isUtf8 } from 'node:buffer';
import type { Stats } from 'node:fs';
import { lstat, open, readdir, realpath, stat } from 'node:fs/promises';
import { basename, dirname, resolve, sep } from 'node:path';
import { byPath, failureOf, type Failure } from './batch.js';

export interface LocalFile {
  /** From the folder that was named, with slashes. */
  readonly path: string;
  /** In bytes, since a name need not be UTF-8. */
  readonly location: Buffer;
  readonly size: number;
  /** In milliseconds. */
  readonly modified: number;
  /** It differs once the file has been written to. */
  readonly stamp: string;
}

export interface Found {
  readonly files: LocalFile[];
  readonly ignored: string[];
  readonly failed: Failure[];
}

/** A folder that was named: where it really is, and what the paths of its files start with. */
interface Root {
  readonly location: Buffer;
  readonly prefix: string;
}

/** Hidden files, and what systems and office programs leave beside people's own. */
const LITTER =
  /^(\.|~\$)|^((eh)?thumbs\.db|desktop\.ini|icon\r|__macosx|@eadir|\$recycle\.bin|system volume information)$/i;

export function isLitter(path: string): boolean {
  return path.split('/').some((name) => LITTER.test(name));
}

export function stampOf({ size, mtimeMs, ctimeMs, ino }: Stats): string {
  return `${size} ${mtimeMs} ${ctimeMs} ${ino}`;
}

/** A folder that is named alone gives its content. Among other paths it keeps its name, as `*` would have it. */
export async function findFiles(
  sources: readonly string[],
  isExcluded: (path: string) => boolean,
): Promise<Found> {
  const found: Found = { files: [], ignored: [], failed: [] };

  const isLeftOut = (path: string): boolean => isLitter(path) || isExcluded(path);
  const addContent = async (root: Root, folder: Buffer, prefix: string): Promise<void> => {
    const names = await readdir(folder, { encoding: 'buffer' });
    await Promise.all(names.map((name) => add(root, inside(folder, name), prefix + nameOf(name))));
  };
  const add = async (root: Root, location: Buffer, path: string): Promise<void> => {
    try {
      if (isLeftOut(path)) return void found.ignored.push(path);
      let status = await lstat(location);
      if (status.isDirectory()) return await addContent(root, location, `${path}/`);
      if (status.isSymbolicLink()) {
        // A link may give a second name to a file that is sent anyway, and lead nowhere else.
        const target = await pathOfTarget(root, location);
        if (target !== undefined && !isLeftOut(target)) status = await stat(location);
      }
      if (status.isFile())
        found.files.push({
          path,
          location,
          size: status.size,
          modified: status.mtimeMs,
          stamp: stampOf(status),
        });
      else found.ignored.push(path);
    } catch (error) {
      found.failed.push(failureOf(path, error));
    }
  };

  for (const source of new Set(sources.map((each) => resolve(each)))) {
    for (const { location: named, name } of await located(source)) {
      const location = await realpath(named, { encoding: 'buffer' });
      const isAlone = sources.length === 1 && (await stat(location)).isDirectory();
      const root = { location, prefix: isAlone ? '' : `${name}/` };
      await (isAlone ? addContent(root, location, '') : add(root, location, name));
    }
  }
  found.files.sort(byPath);
  found.ignored.sort();
  return found;
}

/** Undefined if the link leads out of the folder. */
async function pathOfTarget({ location, prefix }: Root, link: Buffer): Promise<string | undefined> {
  const target = await realpath(link, { encoding: 'buffer' });
  const start = inside(location, Buffer.alloc(0));
  if (!target.subarray(0, start.length).equals(start)) return undefined;
  return prefix + nameOf(target.subarray(start.length)).replaceAll(sep, '/');
}

/** Node.js has replaced whatever in an argument is not UTF-8, so such a name is looked for in its folder. */
async function located(path: string): Promise<{ location: Buffer; name: string }[]> {
  const asGiven = { location: Buffer.from(path), name: basename(path) };
  if (!path.includes('\uFFFD')) return [asGiven];
  const matches = [];
  for (const { location: folder } of await located(dirname(path))) {
    for (const name of await readdir(folder, { encoding: 'buffer' }))
      if (String(name) === asGiven.name) matches.push({ location: inside(folder, name), name: nameOf(name) });
  }
  return matches.length > 0 ? matches : [asGiven];
}

function inside(folder: Buffer, name: Buffer): Buffer {
  return Buffer.concat([folder, Buffer.from(sep), name]);
}

/** Old archives and network drives have names in Latin-1. */
function nameOf(bytes: Buffer): string {
  return isUtf8(bytes) ? String(bytes) : new TextDecoder('windows-1252').decode(bytes);
}

export async function readPart(
  { location, size }: LocalFile,
  start: number,
  most: number,
): Promise<Buffer<ArrayBuffer>> {
  const length = Math.min(most, size - start);
  const handle = await open(location);
  try {
    const { buffer, bytesRead } = await handle.read(Buffer.allocUnsafe(length), 0, length, start);
    if (bytesRead < length) throw new Error('it has become shorter while it was read');
    return buffer;
  } finally {
    await handle.close();
  }
}

import { readFile, realpath } from 'node:fs/promises';
import { basename, dirname, join, sep } from 'node:path';
import { decodeText } from '../../foundation/base/decode-text.js';
import { quote } from '../../foundation/base/fault.js';

const INCLUDE = /\/\*\s*DOKUWIKI:include(_once)?\s+(\S+?)\s*\*\//g;

/** What one build of the bundle has seen so far. */
export interface Reading {
  /** Told of every file before it is read, so that a change to it, or its arrival, rebuilds the bundle. */
  watch(path: string): Promise<void>;
  /** The base names that `include_once` has used. */
  readonly included: Set<string>;
}

/** A script with its includes filled in. Those inside an included file stay comments, so none can loop. */
export async function readScript(path: string, reading: Reading): Promise<string> {
  const source = decodeText(await readFile(path));
  let script = '';
  let copiedUpTo = 0;
  for (const { 0: comment, 1: isOnce, 2: name = '', index } of source.matchAll(INCLUDE)) {
    script += source.slice(copiedUpTo, index);
    copiedUpTo = index + comment.length;
    if (isOnce && reading.included.has(basename(name))) continue;
    if (isOnce) reading.included.add(basename(name));
    script += `${await readIncluded(dirname(path), name, reading)}\n`;
  }
  return script + source.slice(copiedUpTo);
}

/** A leading slash starts at the script's own folder too: there is no web root to start from. */
async function readIncluded(folder: string, name: string, reading: Reading): Promise<string> {
  if (!/^[\w./-]+$/.test(name))
    throw new Error(`the include ${quote(name)} may have only letters, digits and _ - . /`);
  const path = join(folder, name);
  await reading.watch(path);
  const real = await realpath(path);
  if (!real.startsWith((await realpath(folder)) + sep))
    throw new Error(`the include ${quote(name)} leaves its folder`);
  return decodeText(await readFile(real));
}

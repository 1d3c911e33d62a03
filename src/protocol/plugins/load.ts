import { stat } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { dirname, isAbsolute, join, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { messageOf } from '../../foundation/base/fault.js';
import { note } from './bundled/note.js';
import { tag } from './bundled/tag.js';
import type { Plugin } from './plugin.js';

export interface LoadedPlugin {
  readonly plugin: Plugin;
  /** The folder of its module, if it was loaded from one. */
  readonly folder?: string;
}

const BUNDLED: ReadonlyMap<string, Plugin> = new Map([tag, note].map((plugin) => [plugin.name, plugin]));
export const ON_BY_DEFAULT = ['tag'];

/** Takes a bundled plugin's name, a path to a module or its folder, or a package name. */
export async function loadPlugin(source: string): Promise<LoadedPlugin> {
  const bundled = BUNDLED.get(source);
  if (bundled) return { plugin: bundled };
  try {
    const path = await moduleOf(source);
    const { default: plugin } = (await import(pathToFileURL(path).href)) as { default?: Plugin };
    if (typeof plugin?.setup !== 'function') throw new Error('its default export must be { name, setup }');
    return { plugin, folder: dirname(path) };
  } catch (cause) {
    throw new Error(`Cannot load the plugin ${source}: ${messageOf(cause).replace(/\n[^]*/, '')}`, { cause });
  }
}

async function moduleOf(source: string): Promise<string> {
  // As a program in the working directory would find it.
  const { resolve: find } = createRequire(join(process.cwd(), 'index.js'));
  if (isAbsolute(source) || source.startsWith('.')) {
    const inFolder = resolve(source, 'index.mjs');
    return (await stat(inFolder).catch(() => undefined)) ? inFolder : find(resolve(source));
  }
  try {
    return find(source);
  } catch {
    // A package that can only be imported is found this way, if it is installed beside wikiwire.
    return fileURLToPath(import.meta.resolve(source));
  }
}

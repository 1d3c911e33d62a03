import { stat } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { dirname, isAbsolute, join, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { messageOf } from '../../foundation/base/fault.js';
import type { Settings } from '../../foundation/settings/settings.js';
import type { BundledPlugin } from './feature.js';
import type { Plugin } from './plugin.js';

export interface LoadedPlugin {
  readonly plugin: Plugin;
  /** The folder of its module, if it was loaded from one. */
  readonly folder?: string;
}

/** In the order of their set-up. A plugin that is named takes the place of a bundled one that `all` or an import brings. */
export async function loadPlugins(
  { plugins, importedPlugins }: Settings,
  bundled: readonly BundledPlugin[],
  given: readonly Plugin[],
): Promise<LoadedPlugin[]> {
  const sources = plugins
    .filter((source) => source !== 'all')
    .map((source) => bundled.find(({ name, alias }) => source === name || source === alias) ?? source);
  const named: LoadedPlugin[] = [];
  for (const source of new Set([...bundled.filter(({ isOnByDefault }) => isOnByDefault), ...sources]))
    named.push(typeof source === 'string' ? await loadPlugin(source) : { plugin: source });
  for (const plugin of given) named.push({ plugin });

  const implied = bundled.filter(
    ({ name }) =>
      (plugins.includes('all') || importedPlugins.includes(name)) &&
      !named.some(({ plugin }) => plugin.name === name),
  );
  return [...implied.map((plugin) => ({ plugin })), ...named];
}

/** Takes a path to a module or its folder, or a package name. */
async function loadPlugin(source: string): Promise<LoadedPlugin> {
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

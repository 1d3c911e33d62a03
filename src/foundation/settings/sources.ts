import { readFile } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { decodeText } from '../base/decode-text.js';
import { messageOf } from '../base/fault.js';
import { pathSettings } from './kinds.js';
import { environmentName, parseSettings, type SettingsInput, type SettingsSchema } from './settings.js';

export interface SettingSources {
  readonly file?: string | undefined;
  readonly environment: Readonly<Record<string, string | undefined>>;
  readonly flags: Readonly<Record<string, unknown>>;
}

/** Merges the settings that were stated: a flag beats a variable, which beats the file. */
export async function gatherSettings(
  schema: SettingsSchema,
  { file, environment, flags }: SettingSources,
): Promise<SettingsInput> {
  const stated = file ? await settingsInFile(schema, file) : {};
  const state = (name: string, value: unknown, origin: string): void => {
    parseSettings({ [name]: value }, origin, schema);
    Object.assign(stated, { [name]: value });
  };
  for (const name of Object.keys(schema.shape)) {
    const variable = environmentName(name);
    if (flags[name] !== undefined) state(name, flags[name], 'the command line');
    else if (environment[variable]) state(name, environment[variable], variable);
  }
  return stated;
}

/** Plugins and other paths that a settings file names are found relative to that file. */
async function settingsInFile(schema: SettingsSchema, file: string): Promise<SettingsInput> {
  const stated = (await readSettingsFile(file)) as Record<string, unknown>;
  const parsed = parseSettings(stated, file, schema);
  const besideFile = (path: string): string => resolve(dirname(file), path);
  for (const [name, kind] of Object.entries(schema.shape)) {
    const value: unknown = Reflect.get(parsed, name);
    if (pathSettings.has(kind) && typeof value === 'string') stated[name] = besideFile(value);
  }
  return {
    ...stated,
    plugins: parsed.plugins.map((name) => (name.startsWith('.') ? besideFile(name) : name)),
  };
}

/** YAML is a superset of JSON, so one reader takes both. */
async function readSettingsFile(file: string): Promise<unknown> {
  const { parse } = await import('yaml');
  try {
    const text = decodeText(await readFile(file)).replace(/\r\n?/g, '\n');
    return (parse(text, { logLevel: 'error' }) as unknown) ?? {};
  } catch (cause) {
    // Later lines of the parser's message quote the file, which may hold passwords.
    const reason = messageOf(cause).replace(/:?\n[^]*/, '');
    throw new Error(`Cannot read the settings file ${file}: ${reason}`, { cause });
  }
}

import { readFile } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { decodeText } from '../base/decode-text.js';
import { messageOf } from '../base/fault.js';
import { environmentName, parseSettings, SETTING_NAMES, type SettingsInput } from './settings.js';

export interface SettingSources {
  readonly file?: string | undefined;
  readonly environment: Readonly<Record<string, string | undefined>>;
  readonly flags: Readonly<Record<string, unknown>>;
}

/** Merges the settings that were stated: a flag beats a variable, which beats the file. */
export async function gatherSettings({ file, environment, flags }: SettingSources): Promise<SettingsInput> {
  const stated = file ? withPathsFrom(dirname(file), checked(await readSettingsFile(file), file)) : {};
  for (const name of SETTING_NAMES) {
    const variable = environmentName(name);
    if (flags[name] !== undefined) {
      Object.assign(stated, checked({ [name]: flags[name] }, 'the command line'));
    } else if (environment[variable]) {
      Object.assign(stated, checked({ [name]: environment[variable] }, variable));
    }
  }
  return stated;
}

/** Code that a settings file names is found relative to that file. */
function withPathsFrom(folder: string, stated: SettingsInput): SettingsInput {
  const { plugins, templateDir, userScript } = parseSettings(stated);
  return {
    ...stated,
    plugins: plugins.map((name) => (name.startsWith('.') ? resolve(folder, name) : name)),
    templateDir: templateDir && resolve(folder, templateDir),
    userScript: resolve(folder, userScript),
  };
}

function checked(input: unknown, origin: string): SettingsInput {
  parseSettings(input, origin);
  return input as SettingsInput;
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

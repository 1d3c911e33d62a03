import { isStruct } from '../base/loose.js';
import { fromJson } from './kinds.js';
import { isCoreSetting, parseSettings, type SettingsInput } from './settings.js';

const TABLES = ['interwiki', 'mediaTypes'] as const;

export interface StoredSettings extends SettingsInput {
  /** Superusers besides the imported ones. They count only among the wiki's own accounts. */
  builtinSuperusers?: readonly string[];
}

/** What holds for a wiki with these stored settings, when it is started with those. */
export function inEffect(
  { builtinSuperusers, ...stored }: StoredSettings,
  stated: SettingsInput,
): SettingsInput {
  const settings = layered(stored, stated);
  if (!builtinSuperusers?.length || stated.superusers !== undefined) return settings;
  const { superusers, signInBackend } = parseSettings(settings);
  // In another backend, a group of the same name could hold anyone.
  return signInBackend === 'builtin'
    ? { ...settings, superusers: [...superusers, ...builtinSuperusers] }
    : settings;
}

/** `upper` wins, except that tables are joined: a shortcut of one's own must not take the imported ones away. */
function layered(lower: SettingsInput, upper: SettingsInput): SettingsInput {
  const given = Object.entries<unknown>(upper).filter(([, value]) => value !== undefined);
  const settings: SettingsInput = { ...lower, ...Object.fromEntries(given) };
  for (const name of TABLES) {
    const [below, above] = [lower, upper].map(
      (layer) => layer[name] && parseSettings({ [name]: layer[name] })[name],
    );
    if (below && above) settings[name] = { ...below, ...above };
  }
  // A feature's group of settings, such as `ldap`, can be stated in part too.
  for (const [name, value] of given.filter(([name]) => !isCoreSetting(name))) {
    const [below, above] = [Reflect.get(lower, name) as unknown, fromJson(value)];
    if (isStruct(below) && isStruct(above)) Object.assign(settings, { [name]: { ...below, ...above } });
  }
  // Whoever states the whole list of extensions means to allow no others.
  const extras = [upper.mediaExtensions ? {} : lower, upper].flatMap(
    ({ extraMediaExtensions }) => parseSettings({ extraMediaExtensions }).extraMediaExtensions,
  );
  if (settings.extraMediaExtensions) settings.extraMediaExtensions = [...new Set(extras)];
  return settings;
}

/** An import adds to the plugins and extensions that earlier ones brought, whose pages and files are still here. */
export function withEarlierImports(stored: StoredSettings, imported: SettingsInput): StoredSettings {
  const settings = layered(stored, imported);
  if (stored.importedPlugins && imported.importedPlugins)
    settings.importedPlugins = [...new Set([stored.importedPlugins, imported.importedPlugins].flat())];
  return settings;
}

import { z } from 'zod';
import { quote } from '../base/fault.js';
import { describeIssue } from '../base/loose.js';
import { didYouMean } from '../base/did-you-mean.js';
import { accountSettings } from './accounts.js';
import { contentSettings } from './content.js';
import { extensionSettings } from './extensions.js';
import { limitSettings } from './limits.js';
import { serverSettings } from './server.js';

const coreSettings = {
  ...serverSettings,
  ...contentSettings,
  ...accountSettings,
  ...extensionSettings,
  ...limitSettings,
};

/** The schemas of the features' settings. Each feature augments this interface with its own. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type
export interface FeatureSettings {}

export type SettingsSchema = z.ZodObject<typeof coreSettings & Pick<FeatureSettings, keyof FeatureSettings>>;
export type Settings = Readonly<z.output<SettingsSchema>>;
export type SettingsInput = z.input<SettingsSchema>;

const coreSchema = z.object(coreSettings) as SettingsSchema;

/** The core's settings and those of these features. It refuses any other name. */
export function settingsSchemaWith(
  features: readonly { readonly settings?: z.ZodRawShape }[],
): SettingsSchema {
  const added = features.flatMap(({ settings = {} }) => Object.entries(settings));
  return z.strictObject({ ...coreSettings, ...Object.fromEntries(added) }) as SettingsSchema;
}

/**
 * Validates settings and fills in the defaults. `origin` tells the reader of an error where to look.
 * Without a schema it gives only the core's settings, and ignores other names.
 */
export function parseSettings(input: unknown, origin?: string, schema = coreSchema): Settings {
  const parsed = schema.safeParse(input);
  if (parsed.success) {
    const { mediaExtensions, extraMediaExtensions } = parsed.data;
    return { ...parsed.data, mediaExtensions: [...new Set([...mediaExtensions, ...extraMediaExtensions])] };
  }
  const problems = parsed.error.issues.flatMap((issue) =>
    issue.code === 'unrecognized_keys' && issue.path.length === 0
      ? issue.keys.map((name) => describeUnknown(name, schema))
      : describeIssue(issue),
  );
  throw new Error(`Invalid setting${origin ? ` in ${origin}` : ''}: ${problems.join('; ')}`);
}

export function isCoreSetting(name: string): boolean {
  return name in coreSettings;
}

function describeUnknown(name: string, { shape }: SettingsSchema): string {
  const meant = didYouMean(name, Object.keys(shape));
  return `${quote(name)} is not a setting${meant ? `; did you mean ${meant}?` : ''}`;
}

export function environmentName(setting: string): string {
  return `WIKIWIRE_${setting.replace(/[A-Z]/g, '_$&').toUpperCase()}`;
}

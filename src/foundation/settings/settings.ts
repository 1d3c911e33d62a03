import { z } from 'zod';
import { quote } from '../base/fault.js';
import { describeIssue } from '../base/loose.js';
import { didYouMean } from '../base/did-you-mean.js';
import { accountSettings } from './accounts.js';
import { contentSettings } from './content.js';
import { extensionSettings } from './extensions.js';
import { limitSettings } from './limits.js';
import { serverSettings } from './server.js';

export const settingsSchema = z.strictObject({
  ...serverSettings,
  ...contentSettings,
  ...accountSettings,
  ...extensionSettings,
  ...limitSettings,
});

export type Settings = Readonly<z.output<typeof settingsSchema>>;
export type SettingsInput = z.input<typeof settingsSchema>;

export const SETTING_NAMES: readonly string[] = Object.keys(settingsSchema.shape);

/** Validates settings and fills in the defaults. `origin` tells the reader of an error where to look. */
export function parseSettings(input: unknown, origin?: string): Settings {
  const parsed = settingsSchema.safeParse(input);
  if (parsed.success) {
    const { mediaExtensions, extraMediaExtensions } = parsed.data;
    return { ...parsed.data, mediaExtensions: [...new Set([...mediaExtensions, ...extraMediaExtensions])] };
  }
  const problems = parsed.error.issues.flatMap((issue) =>
    issue.code === 'unrecognized_keys' && issue.path.length === 0
      ? issue.keys.map(describeUnknown)
      : describeIssue(issue),
  );
  throw new Error(`Invalid setting${origin ? ` in ${origin}` : ''}: ${problems.join('; ')}`);
}

function describeUnknown(name: string): string {
  const meant = didYouMean(name, SETTING_NAMES);
  return `${quote(name)} is not a setting${meant ? `; did you mean ${meant}?` : ''}`;
}

export function environmentName(setting: string): string {
  return `WIKIWIRE_${setting.replace(/[A-Z]/g, '_$&').toUpperCase()}`;
}

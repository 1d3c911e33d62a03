import type { Warn } from '../foundation/base/log.js';
import { didYouMean } from '../foundation/base/did-you-mean.js';
import { environmentName } from '../foundation/settings/settings.js';
import { settingsSchema } from '../server/features.js';

const PREFIX = 'WIKIWIRE_';

/** The settings' variables, and those that commands and the manual's examples read. */
const KNOWN = [...Object.keys(settingsSchema.shape), 'config', 'password', 'token', 'url'].map((name) =>
  environmentName(name).slice(PREFIX.length),
);

/** Only a warning, because a plugin may have variables of its own. Values are never shown. */
export function warnOfUnknownVariables(warn: Warn): void {
  for (const variable of Object.keys(process.env)) {
    const name = variable.slice(PREFIX.length);
    if (!variable.toUpperCase().startsWith(PREFIX) || (variable.startsWith(PREFIX) && KNOWN.includes(name)))
      continue;
    const meant = KNOWN.includes(name) ? name : didYouMean(name, KNOWN);
    warn(`${variable} is not a setting, and is ignored${meant ? `; did you mean ${PREFIX}${meant}?` : ''}`);
  }
}

import { count } from '../../foundation/settings/kinds.js';
import type { Feature } from '../../protocol/plugins/feature.js';
import { addCommands } from './commands.js';
import * as methods from './methods.js';

const settings = {
  auditDays: count().default(365).describe('How long the [audit log](audit.md) keeps an entry.'),
  maxAuditSignIns: count()
    .default(200_000)
    .describe('How many entries it keeps about refused sign-ins, and as many about sessions.'),
};

declare module '../../foundation/settings/settings.js' {
  interface FeatureSettings extends Readonly<typeof settings> {}
}

/** Reads and trims the audit log. The core writes it, since each entry belongs in the transaction of its change. */
export const audit: Feature = {
  name: 'audit',
  settings,
  methods: Object.values(methods),
  addCommands,
  setup: async (host) => (await import('./setup.js')).setup(host),
};

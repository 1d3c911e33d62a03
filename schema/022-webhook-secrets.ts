import type { Migration } from './migration.js';

export const up: Migration = async ({ types, addColumn }) => {
  // The secrets that were replaced but still sign, as JSON: `[{secret, until}]`.
  await addColumn('webhooks', 'old_secrets', (table, name) => table.specificType(name, types.text));
};

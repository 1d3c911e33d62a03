import type { Migration } from './migration.js';

export const up: Migration = async ({ types, createTable, addColumn, addIndex }) => {
  // The browsers and addresses from which an account has signed in. Both names are digests.
  await createTable('sign_in_sources', (table) => {
    table.specificType('account', types.name(64)).notNullable();
    table.specificType('source', types.name(64)).notNullable();
    table.bigInteger('signed_in_at').notNullable();
    table.primary(['account', 'source']);
  });

  // A digest of the account, on the rows whose address may be forged. Those are also counted together.
  await addColumn('sign_in_failures', 'pool', (table, name) => table.specificType(name, types.name(64)));
  await addIndex('sign_in_failures', 'pool');

  // `refused` or `exchanged`. The row stays until it expires, so that a repeated answer is recognised.
  await addColumn('oauth_requests', 'outcome', (table, name) => table.specificType(name, types.name(16)));
};

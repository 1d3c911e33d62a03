import type { Migration } from './migration.js';

export const up: Migration = async ({ types, createTable }) => {
  // One row for each DokuWiki, as its last import found it.
  await createTable('import_sources', (table) => {
    table.integer('source').notNullable().primary();
    // A digest of the data folder's path, and some of its ids in JSON. A later import knows it by these.
    table.specificType('folder', types.name(64)).notNullable();
    table.specificType('sample', types.text).notNullable();
    table.specificType('rules', types.text).notNullable();
  });

  await createTable('import_users', (table) => {
    table.integer('source').notNullable();
    table.specificType('source_login', types.name(255)).notNullable();
    // The account that the import made. Null if it made none, or that has been removed.
    table.specificType('login', types.name(255)).index();
    table.integer('has_own_password').notNullable();
    // In JSON: the login as it was cleaned, the name, mail address and groups, and a digest of the password's hash.
    table.specificType('details', types.text).notNullable();
    table.primary(['source', 'source_login']);
  });
};

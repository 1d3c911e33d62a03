import type { Migration } from './migration.js';

export const up: Migration = async ({ types, createTable }) => {
  // Secrets are stored as they are: checking an HMAC signature needs them.
  await createTable('oauth_consumers', (table) => {
    table.specificType('consumer_key', types.name(64)).notNullable().primary();
    table.specificType('secret', types.name(255)).notNullable();
    table.specificType('name', types.name(255)).notNullable();
    table.bigInteger('created_at').notNullable();
  });

  await createTable('oauth_tokens', (table) => {
    table.specificType('token', types.name(64)).notNullable().primary();
    table.specificType('secret', types.name(255)).notNullable();
    table.specificType('consumer_key', types.name(64)).notNullable().index();
    table.specificType('login', types.name(255)).notNullable().index();
    table.specificType('scopes', types.name(255)).notNullable();
    table.bigInteger('created_at').notNullable();
  });

  // The timestamp leads the key, so new nonces go in at one end and old ones are cut from the other.
  await createTable(
    'oauth_nonces',
    (table) => {
      table.bigInteger('timestamp').notNullable();
      table.specificType('digest', types.name(32)).notNullable();
      table.primary(['timestamp', 'digest']);
    },
    true,
  );
};

import type { Migration } from './migration.js';

// Secrets are stored as they are: making or checking an HMAC signature needs them.
export const up: Migration = async ({ types, createTable }) => {
  await createTable('oauth_consumers', (table) => {
    table.specificType('consumer_key', types.name(64)).notNullable().primary();
    table.specificType('secret', types.name(255)).notNullable();
    table.specificType('name', types.name(255)).notNullable();
    table.specificType('callback', types.text).notNullable();
    table.specificType('rsa_public_key', types.text).notNullable();
    table.specificType('scopes', types.name(255)).notNullable();
    table.bigInteger('created_at').notNullable();
  });

  // `login` and `verifier` are set once a user has agreed.
  await createTable('oauth_requests', (table) => {
    table.specificType('token', types.name(64)).notNullable().primary();
    table.specificType('secret', types.name(255)).notNullable();
    table.specificType('consumer_key', types.name(64)).notNullable();
    table.specificType('callback', types.text).notNullable();
    table.specificType('scopes', types.name(255)).notNullable();
    table.bigInteger('expires_at').notNullable();
    table.specificType('login', types.name(255));
    table.specificType('verifier', types.name(64));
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

  await createTable('remotes', (table) => {
    table.specificType('name', types.name(64)).notNullable().primary();
    table.specificType('url', types.text).notNullable();
    table.specificType('consumer_key', types.text).notNullable();
    table.specificType('consumer_secret', types.text).notNullable();
  });

  // `pending` is 1 while `token` is a request token that still awaits its verifier.
  await createTable('remote_links', (table) => {
    table.specificType('login', types.name(255)).notNullable();
    table.specificType('remote', types.name(64)).notNullable();
    table.integer('pending').notNullable();
    table.specificType('credentials', types.text).notNullable();
    table.primary(['login', 'remote', 'pending']);
  });
};

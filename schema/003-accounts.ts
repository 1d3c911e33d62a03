import type { Migration } from './migration.js';

export const up: Migration = async ({ knex, types, createTable }) => {
  await createTable('users', (table) => {
    table.specificType('login', types.name(255)).notNullable().primary();
    table.specificType('name', types.text).notNullable();
    table.specificType('mail', types.text).notNullable();
    table.specificType('password_hash', types.text).notNullable();
  });

  await createTable('user_groups', (table) => {
    table.specificType('login', types.name(255)).notNullable();
    table.specificType('group_name', types.name(255)).notNullable();
    table.integer('position').notNullable();
    table.primary(['login', 'group_name']);
  });

  // Sessions, Bearer tokens and OAuth access tokens. Only a digest of the token itself is kept.
  await createTable('tokens', (table) => {
    table.specificType('token_id', types.name(32)).notNullable().primary();
    table.specificType('digest', types.name(64)).notNullable().unique();
    table.specificType('kind', types.name(8)).notNullable();
    table.specificType('login', types.name(255)).notNullable().index();
    table.specificType('name', types.name(255)).notNullable();
    table.specificType('scopes', types.name(255)).notNullable();
    table.bigInteger('created_at').notNullable();
    table.bigInteger('expires_at').index();
    table.specificType('parent_id', types.name(32)).index();
    table.specificType('consumer_key', types.name(64)).index();
    table.specificType('secret', types.name(255));
  });

  await createTable('sign_in_failures', (table) => {
    table.specificType('digest', types.name(64)).notNullable().primary();
    table.integer('failures').notNullable();
    table.bigInteger('failed_at').notNullable();
  });

  await createTable('access_rules', (table) => {
    table.specificType('scope', types.name(300)).notNullable();
    table.specificType('subject', types.name(256)).notNullable();
    table.integer('level').notNullable();
    table.primary(['scope', 'subject']);
  });
  await knex('access_rules').insert([
    { scope: '*', subject: '@ALL', level: 0 },
    { scope: '*', subject: '@user', level: 8 },
  ]);
};

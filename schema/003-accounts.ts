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

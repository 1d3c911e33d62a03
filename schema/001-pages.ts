import { describeChange } from './change-columns.js';
import type { Migration } from './migration.js';

export const up: Migration = async ({ knex, types, createTable }) => {
  // A deleted page keeps its row, with `live` 0, so that its history stays reachable.
  await createTable('pages', (table) => {
    table.integer('page_key').notNullable().primary();
    table.specificType('id', types.name(255)).notNullable().unique();
    table.integer('live').notNullable();
    table.bigInteger('stamp').notNullable();
    table.bigInteger('revision').notNullable().index();
    table.integer('size').notNullable();
    table.specificType('hash', types.name(32)).notNullable();
    table.specificType('title', types.name(255)).notNullable();
    table.specificType('author', types.name(255)).notNullable();
    table.specificType('meta', types.text).notNullable();
  });

  await createTable('revisions', (table) => {
    table.integer('page_key').notNullable();
    describeChange(table, types);
    // Last, so that listing a history does not read through the texts.
    table.specificType('text', types.text);
    table.primary(['page_key', 'revision']);
  });

  await createTable('changes', (table) => {
    table.integer('position').notNullable().primary();
    table.specificType('kind', types.name(8)).notNullable();
    table.specificType('id', types.name(255)).notNullable();
    describeChange(table, types);
  });

  await createTable('page_locks', (table) => {
    table.specificType('id', types.name(255)).notNullable().primary();
    table.specificType('holder', types.name(300)).notNullable();
    table.bigInteger('expires_at').notNullable();
  });

  await createTable('page_templates', (table) => {
    table.specificType('namespace', types.name(255)).notNullable();
    table.integer('inherited').notNullable();
    table.specificType('text', types.text).notNullable();
    table.primary(['namespace', 'inherited']);
  });

  await createTable('stored_settings', (table) => {
    table.specificType('name', types.name(64)).notNullable().primary();
    table.specificType('value', types.text).notNullable();
  });

  // The users and rules that an import has brought, so that running it again does not undo later changes.
  await createTable('imported', (table) => {
    table.specificType('digest', types.name(64)).notNullable().primary();
  });

  await createTable('wiki_state', (table) => {
    table.integer('id').notNullable().primary();
    table.bigInteger('last_change').notNullable().defaultTo(0);
    table.integer('last_page_key').notNullable().defaultTo(0);
    table.bigInteger('access_epoch').notNullable().defaultTo(0);
    table.bigInteger('link_epoch').notNullable().defaultTo(0);
    table.bigInteger('index_epoch').notNullable().defaultTo(0);
    table.integer('active_index').notNullable().defaultTo(1);
    table.bigInteger('active_version').notNullable().defaultTo(0);
    table.integer('building_index').notNullable().defaultTo(0);
    table.bigInteger('building_version').notNullable().defaultTo(0);
    table.integer('built_up_to').notNullable().defaultTo(0);
  });
  await knex('wiki_state').insert({ id: 1 });
};

import type { Knex } from 'knex';
import type { Migration } from './migration.js';

export const up: Migration = async ({ knex, types, createTable }) => {
  const describeChange = (table: Knex.CreateTableBuilder): void => {
    table.bigInteger('revision').notNullable();
    table.bigInteger('time').notNullable();
    table.specificType('type', types.name(1)).notNullable();
    table.specificType('author', types.name(255)).notNullable();
    table.specificType('address', types.name(64)).notNullable();
    table.specificType('summary', types.text).notNullable();
    table.bigInteger('size').notNullable();
    table.bigInteger('size_change').notNullable();
  };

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
    describeChange(table);
    // Last, so that listing a history does not read through the texts.
    table.specificType('text', types.text);
    table.primary(['page_key', 'revision']);
  });

  await createTable('changes', (table) => {
    table.integer('position').notNullable().primary();
    table.specificType('kind', types.name(8)).notNullable();
    table.specificType('id', types.name(255)).notNullable();
    describeChange(table);
  });

  await createTable('wiki_state', (table) => {
    table.integer('id').notNullable().primary();
    table.bigInteger('last_change').notNullable().defaultTo(0);
    table.integer('last_page_key').notNullable().defaultTo(0);
    table.bigInteger('access_epoch').notNullable().defaultTo(0);
    table.bigInteger('link_epoch').notNullable().defaultTo(0);
    table.bigInteger('index_epoch').notNullable().defaultTo(0);
    table.integer('active_index').notNullable().defaultTo(1);
    table.integer('building_index').notNullable().defaultTo(0);
  });
  await knex('wiki_state').insert({ id: 1 });
};

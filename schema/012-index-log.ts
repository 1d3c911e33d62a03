import type { Migration } from './migration.js';

export const up: Migration = async ({ types, createTable }) => {
  // The latest changes of the index, in a ring, from which processes bring their caches up to date.
  await createTable('index_log', (table) => {
    table.integer('slot').primary();
    table.bigInteger('epoch').notNullable();
    table.specificType('changes', types.text).notNullable();
  });
};

import type { Migration } from './migration.js';

export const up: Migration = async ({ types, createTable, addColumn }) => {
  // Pages that are saved, but whose entry was too much to write in the same transaction.
  await createTable('index_backlog', (table) => {
    table.integer('generation').notNullable();
    table.integer('page_key').notNullable();
    table.specificType('owner', types.name(32)).notNullable();
    table.bigInteger('claimed_at').notNullable();
    table.primary(['generation', 'page_key']);
  });

  // The parts of such an entry that have been written so far. They apply to the page's row in `index_pages`.
  await createTable('index_patches', (table) => {
    table.integer('generation').notNullable();
    table.integer('page_key').notNullable();
    table.integer('serial').notNullable();
    table.specificType('changes', types.text).notNullable();
    table.primary(['generation', 'page_key', 'serial']);
  });

  await addColumn('wiki_state', 'has_backlog', (table, name) =>
    table.integer(name).notNullable().defaultTo(0),
  );
};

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

  // Texts that were written before their save took the write lock. Their revisions have the key in place of a text.
  await createTable('staged_texts', (table) => {
    table.specificType('text_key', types.name(64)).notNullable().primary();
    table.specificType('content', types.text).notNullable();
  });
  await addColumn('revisions', 'text_key', (table, name) => table.specificType(name, types.name(64)));

  // The saves that are still staging, or that ended before they were committed.
  await createTable('stagings', (table) => {
    table.specificType('staging', types.name(32)).notNullable().primary();
    table.bigInteger('started_at').notNullable();
  });

  await addColumn('wiki_state', 'has_backlog', (table, name) =>
    table.integer(name).notNullable().defaultTo(0),
  );
};

import type { Migration } from './migration.js';

export const up: Migration = async ({ types, createTable }) => {
  // From a page's id to the pages that link to it, and the words that they call it by.
  await createTable(
    'index_labels',
    (table) => {
      table.integer('generation').notNullable();
      table.specificType('target', types.name(80)).notNullable();
      table.integer('page_key').notNullable();
      table.specificType('words', types.name(255)).notNullable();
      table.primary(['generation', 'target', 'page_key', 'words']);
    },
    true,
  );
};

import type { Migration } from './migration.js';

export const up: Migration = async ({ types, createTable, addColumn, addIndex }) => {
  // One row for each purged revision. `history_key` is the `page_key` or `media_key` that it was filed under.
  await createTable('purges', (table) => {
    table.bigInteger('number').notNullable();
    table.bigInteger('revision').notNullable();
    table.specificType('kind', types.name(8)).notNullable();
    table.specificType('id', types.name(255)).notNullable().index();
    table.specificType('history_key', types.name(32)).notNullable().index();
    table.specificType('author', types.name(255)).notNullable();
    table.bigInteger('time').notNullable();
    table.primary(['number', 'revision']);
  });
  await addColumn('wiki_state', 'last_purge', (table, name) =>
    table.bigInteger(name).notNullable().defaultTo(0),
  );
  await addIndex('changes', 'revision');
  await addIndex('media_revisions', 'sha256');
};

import type { Migration } from './migration.js';

const ROWS_PER_STATEMENT = 100;

export const up: Migration = async ({ knex, types, createTable, addColumn, addIndex }) => {
  // The file's number in the index. 0 if it has never been there.
  await addColumn('media', 'doc_key', (table, name) => table.integer(name).notNullable().defaultTo(0));
  // From when its text is to be indexed, or null once that is done, and how often that has failed.
  await addColumn('media', 'text_due_at', (table, name) => table.bigInteger(name));
  await addColumn('media', 'text_failures', (table, name) => table.integer(name).notNullable().defaultTo(0));
  for (const column of ['doc_key', 'text_due_at']) await addIndex('media', column);
  for (const column of ['last_file_key', 'file_epoch'])
    await addColumn('wiki_state', column, (table, name) => table.bigInteger(name).notNullable().defaultTo(0));

  // What was extracted from a content, read as one format. Empty if it is damaged or has no text.
  await createTable('file_texts', (table) => {
    table.specificType('sha256', types.name(64)).notNullable();
    table.specificType('format', types.name(16)).notNullable();
    table.specificType('text', types.bytes).notNullable();
    table.primary(['sha256', 'format']);
  });

  // Work that one process at a time does.
  await createTable('leases', (table) => {
    table.specificType('name', types.name(32)).notNullable().primary();
    table.specificType('holder', types.name(32)).notNullable();
    table.bigInteger('ends_at').notNullable();
  });

  const files = await knex('media')
    .where({ live: 1 })
    .select<object[]>('id', 'media_key', 'live', 'revision');
  const numbered = files.map((file, at) => ({ ...file, doc_key: at + 1 }));
  for (let start = 0; start < numbered.length; start += ROWS_PER_STATEMENT)
    await knex('media')
      .insert(numbered.slice(start, start + ROWS_PER_STATEMENT))
      .onConflict('media_key')
      .merge(['doc_key']);
  // An index that lacks the files must not answer.
  await knex('wiki_state').update({ last_file_key: files.length, active_version: 0, building_index: 0 });
};

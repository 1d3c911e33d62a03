import type { Knex } from 'knex';
import type { Migration } from './migration.js';

// Their content is derived from the pages, from which the wiki builds the new index before it opens.
const REPLACED = [
  'index_words',
  'index_spellings',
  'index_postings',
  'index_keys',
  'index_labels',
  'index_pages',
  'index_backlog',
  'index_patches',
  'index_log',
];

export const up: Migration = async ({ knex, types, createTable, addColumn }) => {
  // `kind` is `page` or `media`. A new generation is built beside the one that answers.
  const nameIndex = (table: Knex.CreateTableBuilder): void => {
    table.specificType('kind', types.name(8)).notNullable();
    table.integer('generation').notNullable();
  };

  // All that the index holds about one document. A removed one keeps an empty row, so that every process hears of it.
  await createTable('index_entries', (table) => {
    nameIndex(table);
    table.integer('doc_key').notNullable();
    table.bigInteger('serial').notNullable();
    table.integer('size').notNullable();
    table.specificType('meta', types.text).notNullable();
    table.specificType('shown', types.bytes).notNullable();
    table.specificType('terms', types.bytes).notNullable();
    table.primary(['kind', 'generation', 'doc_key']);
    table.index(['kind', 'generation', 'serial', 'doc_key', 'size'], 'index_entries_in_order');
  });

  // The entries of one range of keys up to a serial, merged. Its bytes are the chunks that have its token.
  await createTable('index_segments', (table) => {
    nameIndex(table);
    table.integer('key_range').notNullable();
    table.bigInteger('serial').notNullable();
    table.specificType('token', types.name(32)).notNullable();
    table.bigInteger('size').notNullable();
    table.bigInteger('crc').notNullable();
    table.primary(['kind', 'generation', 'key_range']);
  });

  await createTable('index_chunks', (table) => {
    nameIndex(table);
    table.integer('key_range').notNullable();
    table.specificType('token', types.name(32)).notNullable();
    table.integer('position').notNullable();
    table.specificType('bytes', types.bytes).notNullable();
    table.primary(['kind', 'generation', 'key_range', 'token', 'position']);
  });

  await addColumn('wiki_state', 'segment_epoch', (table, name) =>
    table.bigInteger(name).notNullable().defaultTo(0),
  );
  for (const unused of ['has_backlog', 'link_epoch'])
    if (await knex.schema.hasColumn('wiki_state', unused))
      await knex.raw('alter table wiki_state drop column ??', [unused]);
  for (const table of REPLACED) await knex.schema.dropTableIfExists(table);

  // No indexer has the version 0.
  await knex('wiki_state').update({ active_version: 0, building_index: 0 });
};

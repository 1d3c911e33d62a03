import type { Migration } from './migration.js';

// Every table has a generation, so that a new index can be built beside the one that answers.
export const up: Migration = async ({ types, createTable }) => {
  const clustered = true;

  // The vocabulary, for wildcards and the histogram.
  await createTable(
    'index_words',
    (table) => {
      table.integer('generation').notNullable();
      table.specificType('term', types.name(200)).notNullable();
      table.bigInteger('occurrences').notNullable();
      table.primary(['generation', 'term']);
    },
    clustered,
  );

  // From a word to its pages. A row packs the postings of one segment of pages, and the segment leads the
  // key so that a save writes to one small region however large the wiki is.
  await createTable(
    'index_postings',
    (table) => {
      table.integer('generation').notNullable();
      table.integer('segment').notNullable();
      table.specificType('term', types.name(200)).notNullable();
      table.specificType('postings', types.bytes).notNullable();
      table.primary(['generation', 'segment', 'term']);
    },
    clustered,
  );

  // From a metadata value to its pages. `folded` is the value without regard to case.
  await createTable(
    'index_keys',
    (table) => {
      table.integer('generation').notNullable();
      table.specificType('name', types.name(64)).notNullable();
      table.specificType('folded', types.name(255)).notNullable();
      table.integer('page_key').notNullable();
      table.specificType('value', types.name(255)).notNullable();
      table.primary(['generation', 'name', 'folded', 'page_key', 'value']);
    },
    clustered,
  );

  // From a page to its words and metadata, so that a save writes only what changed.
  await createTable('index_pages', (table) => {
    table.integer('generation').notNullable();
    table.integer('page_key').notNullable();
    table.specificType('meta', types.text).notNullable();
    table.specificType('terms', types.text).notNullable();
    table.primary(['generation', 'page_key']);
  });
};

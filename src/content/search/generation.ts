import type { Knex } from 'knex';

export const INDEX_TABLES = ['index_postings', 'index_words', 'index_keys', 'index_pages'] as const;

/** A table of the index that answers. Each statement looks that up itself, so none reads a retired one. */
export function active(knex: Knex, table: (typeof INDEX_TABLES)[number]): Knex.QueryBuilder {
  return knex(table).whereRaw('generation = (select active_index from wiki_state where id = 1)');
}

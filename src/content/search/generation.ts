import type { Knex } from 'knex';
import type { WikiState } from '../../foundation/db/state.js';

export const INDEX_TABLES = [
  'index_postings',
  'index_words',
  'index_spellings',
  'index_keys',
  'index_labels',
  'index_pages',
  'index_patches',
  'index_backlog',
] as const;

export type InGeneration = Record<'generation', number>;

/** A table of the index that answers. Each statement looks that up itself, so none reads a retired one. */
export function active(knex: Knex, table: (typeof INDEX_TABLES)[number]): Knex.QueryBuilder {
  return knex(table).whereRaw('generation = (select active_index from wiki_state where id = 1)');
}

/** Those that a save must write to: the one that answers, and one being built. */
export function liveGenerations({ activeIndex, buildingIndex }: WikiState): number[] {
  return [activeIndex, buildingIndex].filter(Boolean);
}

import type { Knex } from 'knex';
import { dialectOf } from './dialects/index.js';

// LIKE is avoided throughout: it reads "_" as a wildcard, and ignores case on SQLite alone.

export function startingWith(column: string, prefix: string): (query: Knex.QueryBuilder) => void {
  return (query) => {
    if (prefix) void query.where(column, '>=', prefix).where(column, '<', `${prefix}\u{10ffff}`);
  };
}

/** Looks only at what follows `prefix`, which the column is known to start with. */
export function containing(knex: Knex, column: string, part: string, prefix = ''): Knex.Raw {
  return knex.raw(`${dialectOf(knex).functions.position}(substr(??, ${lengthOf(prefix) + 1}), ?) > 0`, [
    column,
    part,
  ]);
}

export function endingWith(knex: Knex, column: string, suffix: string): Knex.Raw {
  const start = `${dialectOf(knex).functions.length}(??) - ${lengthOf(suffix) - 1}`;
  return knex.raw(`substr(??, ${start}) = ?`, [column, column, suffix]);
}

function lengthOf(text: string): number {
  return Array.from(text).length;
}

import type { Knex } from 'knex';
import { dialectOf } from './dialects/index.js';

// LIKE is avoided throughout: it reads "_" as a wildcard, and ignores case on SQLite alone.

export function startingWith(column: string, prefix: string): (query: Knex.QueryBuilder) => void {
  return (query) => {
    if (prefix) void query.where(column, '>=', prefix).where(column, '<', `${prefix}\u{10ffff}`);
  };
}

export function containing(knex: Knex, column: string, part: string): Knex.Raw {
  return knex.raw(`${dialectOf(knex).functions.position}(??, ?) > 0`, [column, part]);
}

import type { Knex } from 'knex';
import type { Dialect } from './dialect.js';
import { mysql } from './mysql.js';
import { postgres } from './postgres.js';
import { sqlite } from './sqlite.js';

/** Takes a URL or Knex's name for a dialect; both start with the same word. */
export function dialectNamed(name: string): Dialect {
  if (/^sqlite/i.test(name)) return sqlite;
  return /^postgres/i.test(name) ? postgres : mysql;
}

export function dialectOf(knex: Knex): Dialect {
  return dialectNamed((knex.client as Knex.Client).dialect);
}

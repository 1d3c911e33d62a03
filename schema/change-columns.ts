import type { Knex } from 'knex';
import type { MigrationTools } from './migration.js';

/** Part of the migrations that call it, and as frozen as they are. */
export function describeChange(table: Knex.CreateTableBuilder, types: MigrationTools['types']): void {
  table.bigInteger('revision').notNullable();
  table.bigInteger('time').notNullable();
  table.specificType('type', types.name(1)).notNullable();
  table.specificType('author', types.name(255)).notNullable();
  table.specificType('address', types.name(64)).notNullable();
  table.specificType('summary', types.text).notNullable();
  table.bigInteger('size').notNullable();
  table.bigInteger('size_change').notNullable();
}

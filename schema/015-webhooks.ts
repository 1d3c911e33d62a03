import type { Migration } from './migration.js';

export const up: Migration = async ({ types, createTable }) => {
  await createTable('webhooks', (table) => {
    table.specificType('webhook_id', types.name(32)).notNullable().primary();
    table.specificType('url', types.text).notNullable();
    // As it is, since signing needs it.
    table.specificType('secret', types.name(64)).notNullable();
    table.specificType('namespace', types.name(255)).notNullable();
    table.specificType('kinds', types.name(64)).notNullable();
    // A login, or empty for the operator.
    table.specificType('owner', types.name(255)).notNullable();
    table.bigInteger('created_at').notNullable();
    // The database in which it was added or resumed. In any other, the row is a copy.
    table.specificType('place', types.text).notNullable();
    // Why it waits to be resumed, or empty.
    table.specificType('stopped_by', types.name(16)).notNullable();

    // The last entry of the change log that has been delivered or passed over.
    table.bigInteger('position').notNullable();
    // In a row, for the entry after that.
    table.integer('failures').notNullable();
    table.specificType('last_error', types.text).notNullable();
    table.bigInteger('failed_at').notNullable();
    // The lease of whoever is delivering, or empty.
    table.specificType('holder', types.name(32)).notNullable();
    // When that lease ends, or else the pause after a failure.
    table.bigInteger('free_at').notNullable();
  });
};

import type { Migration } from './migration.js';

export const up: Migration = async ({ knex, types, createTable, addColumn }) => {
  // An old revision has these in place of a text: how to make it from that of a later one, or with no base from nothing.
  await addColumn('revisions', 'base_revision', (table, name) => table.bigInteger(name));
  await addColumn('revisions', 'packed', (table, name) => table.specificType(name, types.bytes));
  // While it is the current one: the weight of the older revisions that are made from it, one after another.
  await addColumn('revisions', 'chain', (table, name) => table.integer(name).notNullable().defaultTo(0));

  // The pages that may have old revisions with whole texts.
  await createTable('history_backlog', (table) => {
    table.integer('page_key').notNullable().primary();
  });
  const withHistory = knex('revisions').select('page_key').groupBy('page_key').havingRaw('count(*) > 1');
  await knex.into(knex.raw('?? (??)', ['history_backlog', 'page_key'])).insert(withHistory);
};

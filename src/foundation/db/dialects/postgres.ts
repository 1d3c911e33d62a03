import createKnex, { type Knex } from 'knex';
import type { Client } from 'pg';
import { AMONG, marks, standardOnDuplicate, type Dialect } from './dialect.js';
import { postgresDriver, query, schemaOf } from './postgres-connection.js';
import { serverConfig, stopWatching } from './server-pool.js';

const MIGRATION_LOCK = 0x77696b69;
const NO_WAIT_LIMITS = 'set local statement_timeout = 0; set local lock_timeout = 0';

export const postgres: Dialect = {
  connect(url, base) {
    const knex = createKnex({ ...base, ...serverConfig(postgresDriver(url, 'own')) });
    return Promise.resolve({ reader: knex, writer: knex });
  },

  execute(connection, { sql, values, name }) {
    let position = 0;
    const text = sql.replace(/\?/g, () => `$${++position}`);
    return query(connection as Client, { text, values: [...values], name });
  },

  foreignConfig: (url) => serverConfig(postgresDriver(url, 'foreign')),

  executeForeign(connection, parts, values) {
    const text = parts.reduce((sql, part, position) => `${sql}$${position}${part}`);
    return query(connection as Client, { text, values: [...values] });
  },

  functions: {
    position: 'strpos',
    utf8Of: (text) => `convert_to(${text}, 'UTF8')`,
  },
  snapshot: { isolationLevel: 'repeatable read' },
  lockState: 'select * from wiki_state for update',
  // A table keeps its number on a replica and through pg_upgrade, and gets another from a dump.
  selectPlace: "select current_database() || ' ' || 'wiki_state'::regclass::oid as place",

  async liftDeadlines(transaction) {
    await transaction.raw(`${NO_WAIT_LIMITS}; set local idle_in_transaction_session_timeout = 0`);
    await stopWatching(transaction);
  },

  // Unlike information_schema, pg_class also lists what this role may not read.
  takenNames: (knex) =>
    knex('pg_class')
      .join('pg_namespace', 'pg_namespace.oid', 'relnamespace')
      .whereRaw('nspname = current_schema()')
      .pluck<string[]>('relname'),

  adviceOnClash: 'give the wiki a schema of its own by adding ?schema=wiki to the URL',

  // The lock belongs to the transaction, since a pooler keeps no session.
  exclusively: (knex, work) =>
    knex.transaction(async (holder) => {
      await holder.raw(NO_WAIT_LIMITS);
      const connection = (await stopWatching(holder)) as Client;
      await holder.raw('select pg_advisory_xact_lock(?)', [MIGRATION_LOCK]);
      await createSchema(holder, connection);
      await work(holder);
    }),

  onDuplicate: standardOnDuplicate,

  // One look-up for each value. Given IN, the planner reads through all of a segment or generation that its
  // statistics do not know yet. OFFSET 0 keeps it from making a join of this.
  among({ sql, values }, list) {
    const array = `array[${marks(list.length)}]::${typeof list[0] === 'number' ? 'bigint' : 'text'}[]`;
    const forEach = (select: string): string =>
      `select found.* from unnest(${array}) as among(item), ` +
      `lateral (${select.replace(AMONG, 'among.item')} offset 0) as found`;
    const [, table, where] = /^delete from (\S+) (.*)/s.exec(sql) ?? [];
    return {
      sql: table
        ? `delete from ${table} where ctid = any(array(${forEach(`select ctid from ${table} ${where}`)}))`
        : forEach(sql),
      values: [...list, ...values],
    };
  },

  async columnTypes(knex) {
    const { rows } = await knex.raw<{ rows: { server_encoding: string }[] }>('show server_encoding');
    const encoding = rows[0]?.server_encoding;
    if (encoding !== 'UTF8') {
      throw new Error(`its encoding is ${encoding}; create it with ENCODING 'UTF8' TEMPLATE template0`);
    }
    return { name: (length) => `varchar(${length}) collate "C"`, text: 'text', bytes: 'bytea' };
  },

  async createTable(knex, name, define) {
    await knex.schema.createTable(name, define);
  },
};

/** Creates the schema that the URL names, if it is missing. */
async function createSchema(transaction: Knex, connection: Client): Promise<void> {
  const schema = schemaOf(connection);
  if (schema === undefined || (await transaction.schema.hasTable('wiki_state'))) return;

  // 0.1.0 ignored ?schema=. Its wiki must not seem to have lost every page.
  await transaction.raw('set local search_path to default');
  if (
    (await transaction.schema.hasTable('wiki_state')) &&
    !(await transaction.schema.hasColumn('wiki_state', 'last_purge'))
  ) {
    throw new Error(
      'its default schema holds a wiki of release 0.1.0, which ignored ?schema=; take that out of the URL to open it',
    );
  }
  await query(connection, { text: `set local search_path to ${schema}` });

  // IF NOT EXISTS would need the right to create schemas even where there is nothing to create.
  const [current] = await query<{ name: string | null }>(connection, {
    text: 'select current_schema() as name',
  });
  if (!current?.name) await query(connection, { text: `create schema ${schema}` });
}

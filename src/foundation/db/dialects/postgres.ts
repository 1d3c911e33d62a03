import createKnex, { type Knex } from 'knex';
import type { Client } from 'pg';
import { AMONG, marks, standardOnDuplicate, type Dialect } from './dialect.js';

const MIGRATION_LOCK = 0x77696b69;

export const postgres: Dialect = {
  async connect(url, base) {
    const { TypeOverrides, types: builtIn } = await import('pg');
    // Per pool rather than through pg's global table, which belongs to the embedding program.
    const types = new TypeOverrides();
    types.setTypeParser(builtIn.builtins.INT8, Number);
    types.setTypeParser(builtIn.builtins.NUMERIC, Number);
    const connection = { connectionString: url, types, keepAlive: true, connectionTimeoutMillis: 5000 };
    const knex = createKnex({ ...base, client: 'pg', connection: connection as Knex.PgConnectionConfig });
    return { reader: knex, writer: knex };
  },

  async execute(connection, { sql, values, name }) {
    let position = 0;
    const text = sql.replace(/\?/g, () => `$${++position}`);
    const result = await (connection as Client).query<object>({ text, values: [...values], name });
    return result.rows;
  },

  foreignConfig: (url) => ({
    client: 'pg',
    connection: { connectionString: url, connectionTimeoutMillis: 5000 },
  }),

  async executeForeign(connection, parts, values) {
    const text = parts.reduce((sql, part, position) => `${sql}$${position}${part}`);
    return (await (connection as Client).query<object>({ text, values: [...values] })).rows;
  },

  functions: { position: 'strpos', length: 'length' },
  snapshot: { isolationLevel: 'repeatable read' },
  lockState: ['select * from wiki_state for update'],

  exclusively: (knex, work) =>
    knex.transaction(async (holder) => {
      await holder.raw('select pg_advisory_xact_lock(?)', [MIGRATION_LOCK]);
      await work(knex);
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

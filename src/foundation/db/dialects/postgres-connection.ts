import type { Client, ClientConfig, QueryConfig } from 'pg';
import { messageOf } from '../../base/fault.js';
import { CONNECT_MS, type Deadlines } from '../deadlines.js';
import { requireChannelBinding } from '../tls/channel-binding.js';
import { postgresTls } from '../tls/postgres-tls.js';
import { explained, tlsOptions } from '../tls/tls.js';
import { queryOf } from '../tls/url-options.js';
import { adaptToPooler } from './postgres-pooler.js';
import type { Driver, Ownership } from './server-pool.js';

const ADVICE =
  "name the server's authority with sslrootcert=FILE, or add uselibpqcompat=true for libpq's weaker checks";

interface Session {
  readonly pid: number;
  readonly isolation: string;
  readonly schema: string | null;
}

const schemas = new WeakMap<Client, string>();

/** The schema that the connection's URL names, quoted. */
export function schemaOf(connection: Client): string | undefined {
  return schemas.get(connection);
}

export function postgresDriver(url: string, ownership: Ownership): Driver<Client> {
  // Now, so that a wrong option stops the start. Each connection reads the files anew, since certificates rotate.
  postgresTls(url);
  const schema = new URLSearchParams(queryOf(url)).get('schema') ?? '';
  return {
    client: 'pg',
    senders: ['query'],
    socketOf: (client) => client.connection.stream,
    open: () => open(url, ownership),
    configure: (client, deadlines) =>
      ownership === 'own' ? configure(client, schema, deadlines) : Promise.resolve(),
  };
}

/** With a callback, as Knex sends its statements, so that the deadline applies. */
export function query<Row extends object>(client: Client, statement: QueryConfig): Promise<Row[]> {
  return new Promise((resolve, reject) => {
    client.query<Row>(statement, (error: Error | null, result) =>
      error ? reject(error) : resolve(result.rows),
    );
  });
}

async function open(url: string, ownership: Ownership): Promise<Client> {
  const { Client, TypeOverrides, types: builtIn } = await import('pg');
  // Per connection rather than through pg's global table, which belongs to the embedding program.
  const types = new TypeOverrides();
  if (ownership === 'own')
    for (const type of [builtIn.builtins.INT8, builtIn.builtins.NUMERIC]) types.setTypeParser(type, Number);
  const { rest, tls, channelBinding, sslnegotiation } = postgresTls(url);

  const connect = async (ssl: ClientConfig['ssl']): Promise<Client> => {
    const client = new Client({
      connectionString: rest,
      ssl,
      sslnegotiation,
      types,
      enableChannelBinding: Boolean(ssl) && channelBinding !== 'disable',
      keepAlive: true,
      keepAliveInitialDelayMillis: CONNECT_MS,
      connectionTimeoutMillis: CONNECT_MS,
    });
    client.on('error', () => undefined);
    try {
      await (channelBinding === 'require' ? requireChannelBinding(client) : client.connect());
      return client;
    } catch (error) {
      client.connection.stream.destroy();
      throw error;
    }
  };

  try {
    return await connect(tls && tls.level !== 'off' && tlsOptions(tls));
  } catch (error) {
    if (tls?.level === 'preferred' && messageOf(error).includes('does not support SSL'))
      return connect(false);
    throw explained(error, ADVICE);
  }
}

/** Sets what the wiki relies on, whatever the server's defaults are. Poolers refuse these as start-up parameters. */
async function configure(client: Client, schema: string, { lockMs, idleMs }: Deadlines): Promise<void> {
  const settings = [`lock_timeout = ${lockMs}`, `idle_in_transaction_session_timeout = ${idleMs}`];
  if (schema) {
    schemas.set(client, client.escapeIdentifier(schema));
    settings.push(`search_path = ${client.escapeIdentifier(schema)}`);
  }
  const [session] = await query<Session>(client, {
    text:
      "select pg_backend_pid() as pid, current_setting('default_transaction_isolation') as isolation, " +
      'current_schema() as schema',
  });

  // A pooler makes up the process id that it announces, since it has no one server process to name.
  if (session?.pid !== (client as Client & { processID: number }).processID) {
    return adaptToPooler(client, settings, {
      reads: schema !== '' && session?.schema !== schema,
      writes: session?.isolation !== 'read committed',
    });
  }
  settings.push(
    "default_transaction_isolation = 'read committed'",
    // These find a process that vanished in the middle of a statement, when the server does not count it as idle.
    `tcp_keepalives_idle = ${Math.ceil(idleMs / 3000)}`,
    `tcp_keepalives_interval = ${Math.ceil(idleMs / 6000)}`,
    'tcp_keepalives_count = 4',
  );
  await query(client, { text: settings.map((setting) => `set ${setting}`).join('; ') });
}

import { isIP, type Socket } from 'node:net';
import type { Connection, ConnectionOptions, QueryOptions } from 'mysql2';
import { CONNECT_MS, type Deadlines } from '../deadlines.js';
import { codeOf, StatementTooLong } from '../errors.js';
import { mysqlTls } from '../tls/mysql-tls.js';
import { explained, tlsOptions, type Tls } from '../tls/tls.js';
import type { Driver, Ownership } from './server-pool.js';
import type { Send } from './watch.js';

// Without these a connection stays in one transaction, and reads the same old rows for ever.
const ENDING_TRANSACTIONS = "autocommit = 1, completion_type = 'NO_CHAIN'";
// Longer than the pool keeps an idle connection.
const SILENT_SECONDS = 60;
/** The capability by which a server offers TLS. */
const CLIENT_SSL = 0x800;
/** What a packet holds besides its statement, generously. */
const PACKET_OVERHEAD = 16;
const ADVICE =
  "name the server's authority with ssl-ca=FILE, or choose a weaker check with ssl-mode=VERIFY_CA or REQUIRED";

export function mysqlDriver(url: string, ownership: Ownership): Driver<Connection> {
  const uri = url.replace(/^mariadb:/i, 'mysql:');
  // Now, so that a wrong option stops the start. Each connection reads the files anew, since certificates rotate.
  mysqlTls(uri);
  return {
    client: 'mysql2',
    senders: ['query', 'execute'],
    socketOf,
    async open() {
      const { rest, tls } = mysqlTls(uri);
      try {
        return await connect(rest, tls);
      } catch (error) {
        if (codeOf(error) !== 'HANDSHAKE_SSL_ERROR') throw error;
        // An old server may offer only versions of TLS that Node.js refuses.
        if (tls.level === 'preferred') return connect(rest, { ...tls, level: 'off' });
        throw explained(error, ADVICE);
      }
    },
    async configure(connection, deadlines) {
      await run(connection, ownership === 'own' ? ownSettings(deadlines) : `set ${ENDING_TRANSACTIONS}`);
      if (ownership === 'foreign') return;
      await run(connection, 'set session transaction isolation level repeatable read');
      await refuseLongStatements(connection);
    },
  };
}

/** Whatever the server's defaults are. */
function ownSettings({ lockMs, idleMs }: Deadlines): string {
  const [lock, idle] = [Math.floor(lockMs / 1000), Math.ceil(idleMs / 1000)];
  return [
    'set names utf8mb4 collate utf8mb4_general_ci',
    ENDING_TRANSACTIONS,
    // Never cut a value silently, and keep the escapes that the driver relies on.
    "sql_mode = 'STRICT_ALL_TABLES,NO_ENGINE_SUBSTITUTION'",
    'sql_safe_updates = 0, sql_big_selects = 1, sql_select_limit = 18446744073709551615',
    `innodb_lock_wait_timeout = ${lock}, lock_wait_timeout = ${lock}`,
    // These free the locks of a process that has vanished. Only MariaDB has the second.
    `wait_timeout = ${Math.max(SILENT_SECONDS, idle)} /*M! , idle_transaction_timeout = ${idle} */`,
  ].join(', ');
}

/** The server hangs up on a statement that is too long for it, which would look like an outage. */
async function refuseLongStatements(connection: Connection): Promise<void> {
  const [{ most }] = (await run(connection, 'select @@max_allowed_packet as most')) as [{ most: number }];
  const send = connection.query.bind(connection) as Send;
  const query: Send = (...parameters) => {
    const done = parameters.pop() as (error: Error) => void;
    const [given, values] = parameters as [string | QueryOptions, unknown[] | undefined];
    const options = typeof given === 'string' ? { sql: given } : given;
    const sql = connection.format(options.sql, values ?? []);
    const bytes = Buffer.byteLength(sql) + PACKET_OVERHEAD;
    if (bytes <= most) return send({ ...options, sql }, done);
    return process.nextTick(done, new StatementTooLong(bytes, most));
  };
  Object.assign(connection, { query });
}

async function connect(uri: string, tls: Tls): Promise<Connection> {
  const { createConnection } = await import('mysql2');
  const ssl = await sslOf(tls);
  const connection = createConnection({
    uri,
    ssl,
    charset: 'utf8mb4',
    decimalNumbers: true,
    connectTimeout: CONNECT_MS,
    keepAliveInitialDelay: CONNECT_MS,
  });
  // mysql2 reads this after the server's greeting. To break off and connect again would count as an error there.
  if (tls.level === 'preferred')
    Object.defineProperty(connection.config, 'ssl', { get: () => offersTls(connection) && ssl });
  // Given an IP address, mysql2 names no host to Node.js, which would check the certificate against "localhost".
  const { host = '' } = connection.config;
  if (isIP(host)) Object.assign(socketOf(connection), { _host: host });
  return new Promise((resolve, reject) => {
    connection.on('error', reject).connect((error) => (error ? reject(error) : resolve(connection)));
  }).then(
    () => connection,
    (error: unknown) => {
      socketOf(connection).destroy();
      throw error;
    },
  );
}

async function sslOf(tls: Tls): Promise<ConnectionOptions['ssl']> {
  if (tls.level === 'off') return undefined;
  const { default: driver } = await import('mysql2');
  const { ConnectionConfig } = driver as unknown as {
    ConnectionConfig: { getSSLProfile(name: string): object };
  };
  const profile = tls.profile === undefined ? {} : ConnectionConfig.getSSLProfile(tls.profile);
  return { ...profile, ...(tlsOptions(tls) as object), verifyIdentity: tls.level === 'identity' };
}

function offersTls(connection: Connection): boolean {
  return Boolean(
    (connection as Connection & { serverCapabilityFlags: number }).serverCapabilityFlags & CLIENT_SSL,
  );
}

function socketOf(connection: Connection): Socket {
  return (connection as Connection & { stream: Socket }).stream;
}

function run(connection: Connection, sql: string): Promise<unknown> {
  return new Promise((resolve, reject) => {
    connection.query(sql, (error, rows) => (error ? reject(error) : resolve(rows)));
  });
}

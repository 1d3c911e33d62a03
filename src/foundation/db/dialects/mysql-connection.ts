import { isIP, type Socket } from 'node:net';
import type { Connection, ConnectionOptions } from 'mysql2';
import { CONNECT_MS, type Deadlines } from '../deadlines.js';
import { codeOf } from '../errors.js';
import { mysqlTls } from '../tls/mysql-tls.js';
import { explained, tlsOptions, type Tls } from '../tls/tls.js';
import type { Driver, Ownership } from './server-pool.js';

// Without these a connection stays in one transaction, and reads the same old rows for ever.
const ENDING_TRANSACTIONS = "autocommit = 1, completion_type = 'NO_CHAIN'";
// Longer than the pool keeps an idle connection.
const SILENT_SECONDS = 60;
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
        if (tls?.level === 'preferred' && codeOf(error) === 'HANDSHAKE_NO_SSL_SUPPORT') return connect(rest);
        throw codeOf(error) === 'HANDSHAKE_SSL_ERROR' ? explained(error, ADVICE) : error;
      }
    },
    async configure(connection, deadlines) {
      await run(connection, ownership === 'own' ? ownSettings(deadlines) : `set ${ENDING_TRANSACTIONS}`);
      if (ownership === 'own')
        await run(connection, 'set session transaction isolation level repeatable read');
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

async function connect(uri: string, tls?: Tls): Promise<Connection> {
  const { createConnection } = await import('mysql2');
  const connection = createConnection({
    uri,
    ssl: await sslOf(tls),
    charset: 'utf8mb4',
    decimalNumbers: true,
    connectTimeout: CONNECT_MS,
    keepAliveInitialDelay: CONNECT_MS,
  });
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

async function sslOf(tls: Tls | undefined): Promise<ConnectionOptions['ssl']> {
  if (!tls || tls.level === 'off') return undefined;
  const { default: driver } = await import('mysql2');
  const { ConnectionConfig } = driver as unknown as {
    ConnectionConfig: { getSSLProfile(name: string): object };
  };
  const profile = tls.profile === undefined ? {} : ConnectionConfig.getSSLProfile(tls.profile);
  return { ...profile, ...(tlsOptions(tls) as object), verifyIdentity: tls.level === 'identity' };
}

function socketOf(connection: Connection): Socket {
  return (connection as Connection & { stream: Socket }).stream;
}

function run(connection: Connection, sql: string): Promise<void> {
  return new Promise((resolve, reject) => {
    connection.query(sql, (error) => (error ? reject(error) : resolve()));
  });
}

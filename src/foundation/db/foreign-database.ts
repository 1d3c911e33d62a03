import createKnex, { type Knex } from 'knex';
import { quote } from '../base/fault.js';
import type { Log } from '../base/log.js';
import { refuseAfterStalls } from './breaker.js';
import { poolConfig } from './database.js';
import type { SqlValue } from './dialects/dialect.js';
import { dialectNamed, dialectOf } from './dialects/index.js';
import { isTlsOption } from './tls/url-options.js';
import { withConnection } from './statement.js';

export type ForeignRow = Readonly<Record<string, unknown>>;
export type RunSql = (sql: string, values: ForeignRow) => Promise<ForeignRow[]>;

// Quoted text, quoted names, comments and casts are matched too, so that a colon inside them is left alone.
const QUOTED = {
  standard: String.raw`\b[eE]'(?:[^'\\]|\\.)*'|'[^']*'|"[^"]*"|\$(?<tag>\w*)\$.*?\$\k<tag>\$`,
  mysql: String.raw`'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|#[^\n]*`,
};
const SHARED = String.raw`\x60[^\x60]*\x60|--[^\n]*|/\*.*?\*/|::+|:(?<name>[a-zA-Z_]\w*)`;

/** Another program's database, on which statements from the settings run with `:named` values bound. */
export class ForeignDatabase {
  private readonly knex: Knex;
  private readonly tokens: RegExp;

  constructor(url: string, log: Log, timeoutSeconds?: number) {
    const config = dialectNamed(url).foreignConfig(url);
    this.knex = createKnex({ ...poolConfig(4, log, timeoutSeconds), ...config });
    refuseAfterStalls(this.knex);
    this.tokens = new RegExp(
      `${/^(mysql|mariadb)/i.test(url) ? QUOTED.mysql : QUOTED.standard}|${SHARED}`,
      'gs',
    );
  }

  readonly run: RunSql = (sql, values) => this.runOn(this.knex, sql, values);

  transaction<Result>(work: (run: RunSql) => Promise<Result>): Promise<Result> {
    return this.knex.transaction((transaction) =>
      work((sql, values) => this.runOn(transaction, sql, values)),
    );
  }

  close(): Promise<void> {
    return this.knex.destroy();
  }

  private async runOn(knex: Knex, sql: string, named: ForeignRow): Promise<ForeignRow[]> {
    const parts: string[] = [];
    const values: SqlValue[] = [];
    let partStart = 0;
    for (const { groups, index, 0: token } of sql.matchAll(this.tokens)) {
      if (!groups?.name) continue;
      if (!Object.hasOwn(named, groups.name)) throw new Error(`there is no value for ${quote(token)}`);
      parts.push(sql.slice(partStart, index));
      values.push(named[groups.name] as SqlValue);
      partStart = index + token.length;
    }
    parts.push(sql.slice(partStart));
    return withConnection(knex, (connection) =>
      dialectOf(knex).executeForeign(connection, parts, values),
    ) as Promise<ForeignRow[]>;
  }
}

/** Takes a URL, or a data source name as PHP's PDO writes it: `pgsql:host=localhost;dbname=forum`. */
export function urlOfDsn(dsn: string, user: string, password: string): string {
  if (/^sqlite/i.test(dsn)) return dsn;
  const [, driver, list] = /^(mysql|pgsql):(?!\/\/)(.*)$/is.exec(dsn) ?? [];
  const options = new Map(
    Array.from(list?.matchAll(/(\w+)\s*=\s*([^;\s]*)/g) ?? [], ([, name, value]) => [name, value]),
  );
  const url = new URL(driver ? `${driver.toLowerCase().replace('pgsql', 'postgres')}://localhost` : dsn);
  for (const [name = '', value = ''] of options) {
    if (name === 'unix_socket') url.searchParams.set('socketPath', value);
    else if (isTlsOption(name) || (name === 'host' && value.startsWith('/')))
      url.searchParams.set(name, value);
    else if (name === 'host') url.host = value;
    else if (name === 'dbname') url.pathname = encodeURIComponent(value);
  }
  url.port = options.get('port') ?? url.port;
  url.username = encodeURIComponent(user || (options.get('user') ?? '')) || url.username;
  url.password = encodeURIComponent(password || (options.get('password') ?? '')) || url.password;
  return url.href;
}

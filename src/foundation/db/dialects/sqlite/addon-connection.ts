import { LRUCache } from 'lru-cache';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { PACKAGE_ROOT } from '../../../base/package-info.js';
import type { SqlText } from '../dialect.js';
import { KEPT_STATEMENTS, type Connection, type Effect } from './connection.js';
import { scriptOf } from './script.js';
import type * as Addon from 'sqlite3';

type Callback<Result> = (error: Error | null, result: Result) => void;

/** A connection through the package sqlite3, which works on Node's thread pool. */
export class AddonConnection implements Connection {
  isOpen = true;
  private readonly statements = new LRUCache<string, Addon.Statement>({
    max: KEPT_STATEMENTS,
    dispose: (statement) => statement.finalize(),
  });

  private constructor(private readonly database: Addon.Database) {}

  static open(filename: string): Promise<Connection> {
    return new Promise((resolve, reject) => {
      const { Database, OPEN_CREATE, OPEN_FULLMUTEX, OPEN_READWRITE } = loadAddon();
      const database = new Database(filename, OPEN_READWRITE | OPEN_CREATE | OPEN_FULLMUTEX, (error) =>
        error ? reject(error) : resolve(new AddonConnection(database)),
      );
    });
  }

  all(sql: string, values: readonly unknown[] = []): Promise<unknown[]> {
    return this.use(sql, (statement, done: Callback<unknown[]>) => statement.all(values, done));
  }

  run(sql: string, values: readonly unknown[] = []): Promise<Effect> {
    return this.use(sql, (statement, done: Callback<Effect>) =>
      statement.run(values, function (error) {
        done(error, { changes: this.changes, lastID: this.lastID });
      }),
    );
  }

  /** The package waits for the event loop between prepared statements. Only a script runs through by itself. */
  async runAll(statements: readonly SqlText[]): Promise<void> {
    // A large statement comes alone, and its values would double in a script.
    const [only, second] = statements;
    if (only && !second) return this.run(only.sql, only.values).then(() => undefined);
    return new Promise((resolve, reject) => {
      this.database.exec(scriptOf(statements), (error) => (error ? reject(error) : resolve()));
    });
  }

  close(): Promise<void> {
    this.isOpen = false;
    // SQLite refuses to close a connection that still has prepared statements.
    this.statements.clear();
    return promisify(this.database.close.bind(this.database))();
  }

  private async use<Result>(
    sql: string,
    start: (statement: Addon.Statement, done: Callback<Result>) => void,
  ): Promise<Result> {
    const statement = this.statements.get(sql) ?? (await this.prepare(sql));
    return new Promise((resolve, reject) => {
      start(statement, (error, result) => {
        if (!error) return resolve(result);
        // A statement that found the database busy counts as still running, and would make every commit fail.
        this.statements.delete(sql);
        reject(error);
      });
    });
  }

  private prepare(sql: string): Promise<Addon.Statement> {
    return new Promise((resolve, reject) => {
      const statement = this.database.prepare(sql, (error: Error | null) => {
        if (error) return reject(error);
        // Two calls in one transaction can prepare the same text at once. The cache owns only one of them.
        const known = this.statements.get(sql);
        if (known) statement.finalize();
        else this.statements.set(sql, statement);
        resolve(known ?? statement);
      });
    });
  }
}

function loadAddon(): typeof Addon {
  try {
    const require = createRequire(import.meta.url);
    // The second is where tools/postinstall.js puts it.
    return require(
      require.resolve('sqlite3', { paths: [PACKAGE_ROOT, join(PACKAGE_ROOT, 'vendor')] }),
    ) as typeof Addon;
  } catch (cause) {
    throw new Error(
      `SQLite on Node.js ${process.versions.node} needs the package sqlite3, which is missing or not built. ` +
        'Use Node.js 24, which has SQLite built in, or allow the install script of sqlite3 and run ' +
        '`npm install sqlite3@6 && npm rebuild sqlite3`, which may need Python, make and a C++ compiler',
      { cause },
    );
  }
}

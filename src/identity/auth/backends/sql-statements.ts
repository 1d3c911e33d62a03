import { Fault, messageOf, quote } from '../../../foundation/base/fault.js';
import type { Log } from '../../../foundation/base/log.js';
import type { ForeignRow, RunSql } from '../../../foundation/db/foreign-database.js';
import type { SqlAuthSettings, SqlStatement } from '../../../foundation/settings/accounts.js';

/** Runs the SQL backend's statements by name. A row that one returns gives the placeholders of the next. */
export class SqlStatements {
  constructor(
    private readonly settings: SqlAuthSettings,
    private readonly runSql: RunSql,
    private readonly log: Log,
  ) {}

  async run(statement: SqlStatement, values: ForeignRow = {}): Promise<ForeignRow[]> {
    try {
      const rows = await this.runSql(this.settings[statement], values);
      // Names only: the values include passwords.
      if (this.settings.debug)
        this.log.info({ statement, given: Object.keys(values), rows: rows.length }, 'sqlAuth');
      return rows;
    } catch (cause) {
      throw new Error(`${statement}: ${messageOf(cause)}`, { cause });
    }
  }

  async user(login: string): Promise<ForeignRow | undefined> {
    const rows = await this.run('select-user', { user: login });
    if (rows.length > 1) throw new Error(`select-user: ${rows.length} rows for one user`);
    return rows[0];
  }

  async existingUser(login: string): Promise<ForeignRow> {
    const row = await this.user(login);
    if (!row) throw new Fault('userMissing', quote(login));
    return row;
  }

  async groupsOf(user: ForeignRow): Promise<string[]> {
    return (await this.run('select-user-groups', user)).map((row) => textOf(row, 'group'));
  }

  async setGroups(user: ForeignRow, wanted: readonly string[]): Promise<void> {
    const current = await this.groupsOf(user);
    let known = await this.allGroups();
    for (const group of current.filter((name) => !wanted.includes(name))) {
      await this.run('leave-group', { ...user, group, ...known.get(group) });
    }
    for (const group of wanted.filter((name) => !current.includes(name))) {
      if (!known.has(group)) {
        await this.run('insert-group', { group });
        known = await this.allGroups();
      }
      await this.run('join-group', { ...user, group, ...known.get(group) });
    }
  }

  private async allGroups(): Promise<Map<string, ForeignRow>> {
    return new Map((await this.run('select-groups')).map((row) => [textOf(row, 'group'), row]));
  }
}

export function textOf(row: ForeignRow, column: string): string {
  if (!(column in row)) throw new Error(`a statement must return the column ${quote(column)}`);
  return (row[column] as string | number | Buffer | null)?.toString() ?? '';
}

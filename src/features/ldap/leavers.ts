import type { Knex } from 'knex';
import type { Job } from '../../foundation/base/jobs.js';
import { audit } from '../../foundation/changes/audit-log.js';
import { insertRows } from '../../foundation/db/bulk.js';
import type { Transaction } from '../../foundation/db/write-queue.js';
import { marksOf, setMark } from '../../identity/auth/user-marks.js';
import { endCredentials } from '../../identity/auth/user-references.js';
import type { Domain } from '../../wiki/domain.js';
import type { People, Person } from './people.js';

/**
 * A credential stops working as soon as the directory no longer lists its user. This also removes it, so that it
 * does not work again if the account is reopened, or the login goes to someone else.
 */
export class Leavers implements Job {
  readonly name = 'looking for people who have left the directory';
  readonly everySeconds = 15;

  constructor(
    private readonly wiki: Pick<Domain, 'database' | 'userReferences' | 'backends'>,
    private readonly people: People,
  ) {}

  /** Also without anyone to look for, so that the log tells of a directory that cannot be used. */
  async run(): Promise<void> {
    const { database, backends } = this.wiki;
    const holders = await database
      .reader('directory_entries')
      .whereIn('login', database.reader('tokens').select('login'))
      .pluck<string[]>('login');
    const present = await this.people.connector.use((connection) => this.people.findAll(connection, holders));
    const logins = new Set(present.map(({ login }) => login));
    for (const login of holders.filter((each) => !logins.has(each))) {
      // A local account may have taken the login over.
      if (await backends.find(login)) continue;
      await database.write((transaction) =>
        leave(transaction, login, 'removed or disabled in the directory'),
      );
    }
  }

  /** Before a person is let in: makes sure that all which the wiki keeps under their login is theirs. */
  async recognise({ login, entryId }: Person): Promise<void> {
    const { database, userReferences } = this.wiki;
    if ((await entryIdOf(database.reader, login)) === entryId) return;
    await database.write(async (transaction) => {
      const { knex } = transaction;
      const known = await entryIdOf(knex, login);
      if (known === entryId) return;
      await leave(transaction, login, 'the login belongs to another entry of the directory now');
      if (known !== undefined) {
        const isSuspended = (await marksOf(knex, login)).includes('suspended');
        await userReferences.clear(transaction, 'directory', login);
        // A directory that is rebuilt gives everyone a new entry.
        await setMark(transaction, login, 'suspended', isSuspended);
      }
      await insertRows(knex, 'directory_entries', [{ login, entry_id: entryId }]);
    });
  }
}

async function entryIdOf(knex: Knex, login: string): Promise<string | undefined> {
  return (await knex('directory_entries').where({ login }).pluck<string[]>('entry_id'))[0];
}

async function leave(transaction: Transaction, login: string, reason: string): Promise<void> {
  if (!(await transaction.knex('tokens').where({ login }).first<unknown>('token_id'))) return;
  await audit(transaction, 'directory', { action: 'user.leave', target: login, reason });
  await endCredentials(transaction, 'directory', login);
}

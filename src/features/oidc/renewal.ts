import type { Knex } from 'knex';
import { Fault } from '../../foundation/base/fault.js';
import type { Job } from '../../foundation/base/jobs.js';
import { withLease } from '../../foundation/db/lease.js';
import type { Domain } from '../../wiki/domain.js';
import { identityOf } from './claims.js';
import { lapse, type Identities } from './identities.js';
import { links, readLink } from './link-table.js';
import type { Provider } from './provider.js';

const LONGEST_REFRESH_PAUSE_MS = 3_600_000;

/** Asks the provider about the users for whom it gave a refresh token, and lets the others lapse in time. */
export class Renewal implements Job {
  readonly name = 'renewing single sign-on';
  readonly everySeconds: number;
  private readonly lapseMs: number;

  constructor(
    private readonly wiki: Domain,
    private readonly provider: Provider,
    private readonly identities: Identities,
  ) {
    this.lapseMs = provider.settings.lapseSeconds * 1000;
    this.everySeconds = Math.min(15, provider.settings.lapseSeconds / 4);
  }

  async run(signal: AbortSignal): Promise<void> {
    // A refresh token may work only once, so one process does it.
    const refreshAll = async (isHeld: () => boolean): Promise<void> => {
      for (const identity of await this.due()) if (isHeld() && !signal.aborted) await this.refresh(identity);
    };
    try {
      if ((await this.due()).length > 0) await withLease(this.wiki.database, 'single sign-on', refreshAll);
    } finally {
      await this.lapseAll();
    }
  }

  private due(): Promise<string[]> {
    const before = Date.now() - Math.min(LONGEST_REFRESH_PAUSE_MS, this.lapseMs / 4);
    return links(this.wiki.database.reader)
      .whereNotNull('refresh_token')
      .where('vouched_at', '<', before)
      .pluck('identity');
  }

  private async refresh(identity: string): Promise<void> {
    const { database } = this.wiki;
    const { refreshToken } = (await readLink(database.reader, { identity })) ?? {};
    if (!refreshToken) return;
    try {
      const vouched = await this.provider.refresh(refreshToken);
      if (identityOf(vouched.claims) !== identity)
        throw new Fault('badCredentials', 'it is for another user');
      await this.identities.signedIn(vouched, '');
    } catch (error) {
      if (!(error instanceof Fault && error.status < 500)) throw error;
      // The provider does not say whether the user has left or only signed out, so the account lapses in its own time.
      await database.write(async ({ knex }) =>
        links(knex).where({ identity, refresh_token: refreshToken }).update({ refresh_token: null }),
      );
    }
  }

  private async lapseAll(): Promise<void> {
    const { database } = this.wiki;
    const overdue = (knex: Knex): Promise<string[]> =>
      links(knex)
        // One that has never been vouched for is just being made.
        .whereBetween('vouched_at', [1, Date.now() - this.lapseMs])
        .whereNotIn('login', knex('user_marks').select('login').where({ mark: 'lapsed' }))
        .limit(100)
        .pluck('login');
    while ((await overdue(database.reader)).length > 0) {
      await database.write(async (transaction) => {
        for (const login of await overdue(transaction.knex))
          await lapse(transaction, login, 'the provider has not vouched for them in time');
      });
    }
  }
}

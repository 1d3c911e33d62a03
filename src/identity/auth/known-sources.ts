import { sha256 } from '../../foundation/base/secrets.js';
import type { Database } from '../../foundation/db/database.js';

/** Bounded, since each source has its own allowance of wrong passwords, which a former insider could multiply. */
const KEPT_PER_ACCOUNT = 32;
const RENEW_AFTER_MS = 86_400_000;
export const KNOWN_SOURCE_SECONDS = 365 * 86_400;

/** The browsers and addresses from which each account has signed in with its password. */
export class KnownSources {
  constructor(private readonly database: Database) {}

  async has(login: string, source: string): Promise<boolean> {
    return (await this.lastSignIn(login, source)) > 0;
  }

  async add(login: string, source: string): Promise<void> {
    if ((await this.lastSignIn(login, source)) > Date.now() - RENEW_AFTER_MS) return;
    const account = sha256(login);
    await this.database.write(async ({ knex }) => {
      await knex('sign_in_sources')
        .insert({ account, source: sha256(source), signed_in_at: Date.now() })
        .onConflict(['account', 'source'])
        .merge();
      const own = knex('sign_in_sources').where({ account });
      const newestFirst = await own.clone().orderBy('signed_in_at', 'desc').pluck<string[]>('source');
      await own.whereIn('source', newestFirst.slice(KEPT_PER_ACCOUNT)).delete();
    });
  }

  async removeExpired(): Promise<void> {
    await this.database
      .writer('sign_in_sources')
      .where('signed_in_at', '<', Date.now() - KNOWN_SOURCE_SECONDS * 1000)
      .delete();
  }

  private async lastSignIn(login: string, source: string): Promise<number> {
    const row = await this.database
      .reader('sign_in_sources')
      .where({ account: sha256(login), source: sha256(source) })
      .first<{ signed_in_at: number } | undefined>('signed_in_at');
    return row?.signed_in_at ?? 0;
  }
}

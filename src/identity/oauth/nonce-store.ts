import { Batcher, type Job } from '../../foundation/base/batcher.js';
import { sha256 } from '../../foundation/base/secrets.js';
import { insertRows } from '../../foundation/db/bulk.js';
import type { Database } from '../../foundation/db/database.js';
import { classifyError } from '../../foundation/db/errors.js';

export const CLOCK_WINDOW_SECONDS = 300;

type Claim = Job<{ timestamp: number; digest: string }, boolean>;

/** Lets each signed request through once, on any process. The table's primary key decides who was first. */
export class NonceStore {
  private readonly claims = new Batcher((claims: readonly Claim[]) => this.insert(claims), 500);

  constructor(private readonly database: Database) {}

  /** RFC 5849 §3.3: a nonce is unique for one timestamp, consumer and token. False if it was used before. */
  claim(timestamp: number, consumerKey: string, token: string, nonce: string): Promise<boolean> {
    const digest = sha256(JSON.stringify([consumerKey, token, nonce])).slice(0, 32);
    return this.claims.add({ timestamp, digest });
  }

  /** Keeps twice the window, so that a server whose clock is behind still finds what it would accept. */
  async removeExpired(): Promise<void> {
    const oldest = Math.floor(Date.now() / 1000) - 2 * CLOCK_WINDOW_SECONDS;
    await this.database.writer('oauth_nonces').where('timestamp', '<', oldest).delete();
  }

  private async insert(claims: readonly Claim[]): Promise<void> {
    try {
      const rows = claims.map((claim) => claim.input);
      await insertRows(this.database.writer, 'oauth_nonces', rows);
      for (const claim of claims) claim.resolve(true);
    } catch (error) {
      const errorClass = classifyError(error);
      if (claims.length === 1 && errorClass === 'duplicate') return claims[0]?.resolve(false);
      if (claims.length === 1 || (errorClass !== 'duplicate' && errorClass !== 'conflict')) throw error;
      // The statement stored nothing, so each claim gets its own try.
      for (const claim of claims) await this.insert([claim]);
    }
  }
}

import { hash, verify } from '@node-rs/argon2';
import pLimit from 'p-limit';

// OWASP's recommendation for Argon2id, which is the library's default algorithm.
const COST = { memoryCost: 19_456, timeCost: 2, parallelism: 1 };

/** Hashes on the thread pool, and on at most half of it: SQLite's queries need the rest. */
export class PasswordHasher {
  private readonly inTurn = pLimit(2);

  hash(password: string): Promise<string> {
    return this.inTurn(() => hash(password, COST));
  }

  /** Takes as long without a stored hash as with one, so that timing does not reveal who has an account. */
  async verify(stored: string | undefined, password: string): Promise<boolean> {
    if (stored) return this.inTurn(() => verify(stored, password));
    await this.hash(password);
    return false;
  }
}

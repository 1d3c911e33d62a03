import { FairSemaphore } from '../../../foundation/base/fair-semaphore.js';
import { MissingBinary } from '../../../foundation/base/native.js';
import { secretsMatch } from '../../../foundation/base/secrets.js';
import { cryptSchemes } from './crypt-schemes.js';
import { digestSchemes } from './digest-schemes.js';
import type { Scheme } from './scheme.js';

/** By the names that DokuWiki's `passcrypt` setting gives them. */
export const SCHEMES: ReadonlyMap<string, Scheme> = new Map(
  Object.entries({ ...cryptSchemes, ...digestSchemes }),
);

const STRONG: Scheme = cryptSchemes.argon2id;

export function schemeOf(stored: string): Scheme | undefined {
  return [...SCHEMES.values()].find(({ shape }) => shape.test(stored));
}

export function isWeak(stored: string): boolean {
  return !STRONG.shape.test(stored);
}

/** Hashes on libuv's thread pool, and on at most half of it: SQLite's queries need the rest. */
export class PasswordHasher {
  private readonly semaphore = new FairSemaphore('password checks', { running: 2, waiting: 256 });

  hash(password: string, scheme = STRONG): Promise<string> {
    return this.semaphore.run(() => scheme.hash(password));
  }

  /** A refusal takes no less time without a stored hash, or with a quick one, so timing reveals no account. */
  async verify(stored: string | undefined, password: string): Promise<boolean> {
    if (stored && (await this.semaphore.run(() => matches(stored, password)))) return true;
    if (!stored || isWeak(stored)) await this.hash(password);
    return false;
  }
}

async function matches(stored: string, password: string): Promise<boolean> {
  const scheme = schemeOf(stored);
  if (!scheme) return false;
  try {
    return await (scheme.verify?.(password, stored) ??
      secretsMatch(await scheme.hash(password, stored), stored));
  } catch (error) {
    if (error instanceof MissingBinary) throw error;
    // A hash that is damaged matches no password.
    return false;
  }
}

import { randomInt } from 'node:crypto';

/** One way of hashing passwords. */
export interface Scheme {
  /** What its hashes look like. */
  readonly shape: RegExp;
  /** With `like`, one of its hashes, uses the same salt and cost. Otherwise picks its own. */
  hash(password: string, like?: string): string | Promise<string>;
  /** For a scheme whose library compares by itself. */
  verify?(password: string, stored: string): Promise<boolean>;
}

export const CRYPT_ALPHABET = './0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz';

export function newSalt(length: number): string {
  return Array.from({ length }, () => CRYPT_ALPHABET.charAt(randomInt(2, CRYPT_ALPHABET.length))).join('');
}

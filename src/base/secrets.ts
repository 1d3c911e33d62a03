import { hash, randomBytes, timingSafeEqual } from 'node:crypto';

/** Hexadecimal, so that it needs no escaping in a URL, a cookie or a command line. */
export function randomSecret(bytes = 24): string {
  return randomBytes(bytes).toString('hex');
}

export function sha256(text: string): string {
  return hash('sha256', text, 'hex');
}

/** Compares in constant time. Hashing first hides the length as well. */
export function secretsMatch(a: string, b: string): boolean {
  return timingSafeEqual(hash('sha256', a, 'buffer'), hash('sha256', b, 'buffer'));
}

import { hash, randomBytes, timingSafeEqual } from 'node:crypto';

/** Hexadecimal, so that it needs no escaping in a URL, a cookie or a command line. */
export function randomSecret(bytes = 24): string {
  return randomBytes(bytes).toString('hex');
}

export function sha256(text: string): string {
  return hash('sha256', text, 'hex');
}

/** Compares in constant time. A wrong length takes as long as a wrong character. */
export function secretsMatch(a: string, b: string): boolean {
  const [left, right] = [Buffer.from(a), Buffer.from(b)];
  const isSameLength = left.length === right.length;
  return timingSafeEqual(left, isSameLength ? right : left) && isSameLength;
}

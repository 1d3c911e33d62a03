import { secretsMatch } from '../../../foundation/base/secrets.js';
import type { Scheme } from './scheme.js';

type Sum = bigint | number;
type Add = (a: Sum, b: bigint) => Sum;

const wrapped = (value: Sum): bigint => BigInt.asIntN(64, BigInt(value));
const exactly: Add = (a, b) => wrapped(wrapped(a) + b);

/** PHP goes over to floating point when a sum overflows, so DokuWiki's hashes differ from MySQL's own. */
const asInPhp: Add = (a, b) =>
  typeof a === 'bigint' && wrapped(a + b) === a + b ? a + b : Number(a) + Number(b);

/** MySQL's OLD_PASSWORD(): two 31-bit sums over the bytes, leaving out blanks. */
function sums(password: string, add: Add): string {
  let [first, total] = [1345345333n, 7n];
  let second: Sum = 0x12345671n;
  for (const byte of Array.from(Buffer.from(password.replace(/[ \t]/g, '')), BigInt)) {
    first ^= wrapped(add(((first & 63n) + total) * byte, wrapped(first << 8n)));
    second = add(second, wrapped(wrapped(second) << 8n) ^ first);
    total += byte;
  }
  return [first, second].map((half) => (wrapped(half) & 0x7fffffffn).toString(16).padStart(8, '0')).join('');
}

export const oldMysql: Scheme = {
  shape: /^[\da-f]{16}$/,
  hash: (password) => sums(password, exactly),
  verify: (password, stored) =>
    Promise.resolve([exactly, asInPhp].some((add) => secretsMatch(sums(password, add), stored))),
};

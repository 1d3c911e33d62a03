import { hash } from 'node:crypto';
import { runPaced, type Steps } from '../../../foundation/base/steps.js';
import { CRYPT_ALPHABET, newSalt, type Scheme } from './scheme.js';

/** Openwall's portable hashes: a prefix, the logarithm of the rounds, eight characters of salt, the digest. */
export function phpass(letter: string, algorithm: string, length: number): Scheme {
  return {
    shape: new RegExp(`^\\$${letter}\\$[5-9A-K].{${length - 4}}$`),
    async hash(password, like = `$${letter}$D${newSalt(8)}`) {
      const rounds = 2 ** CRYPT_ALPHABET.indexOf(like.charAt(3));
      const digest = await runPaced(stretch(algorithm, Buffer.from(password), like.slice(4, 12), rounds));
      return (like.slice(0, 12) + encode(digest)).slice(0, length);
    },
  };
}

function* stretch(algorithm: string, password: Buffer, salt: string, rounds: number): Steps<Buffer> {
  let digest: Buffer = Buffer.from(salt);
  for (let round = 0; round <= rounds; round++) {
    digest = hash(algorithm, Buffer.concat([digest, password]), 'buffer');
    if (round % 256 === 0) yield;
  }
  return digest;
}

/** Six bits to a character, lowest bits first. */
function encode(bytes: Buffer): string {
  return Array.from({ length: Math.ceil((bytes.length * 8) / 6) }, (_unused, index) => {
    const [byte, bit] = [(index * 6) >> 3, (index * 6) & 7];
    return CRYPT_ALPHABET.charAt((((bytes[byte] ?? 0) | ((bytes[byte + 1] ?? 0) << 8)) >> bit) & 63);
  }).join('');
}

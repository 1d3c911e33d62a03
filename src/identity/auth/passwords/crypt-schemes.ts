import type { Algorithm } from '@node-rs/argon2';
import apacheMd5 from 'apache-md5';
import desCrypt from 'unix-crypt-td-js';
import { encrypt as shaCrypt } from 'unixcrypt';
import { nativePackage } from '../../../foundation/base/native.js';
import { phpass } from './phpass.js';
import { newSalt, type Scheme } from './scheme.js';

const argon2 = nativePackage('@node-rs/argon2', () => import('@node-rs/argon2'));
const bcrypt = nativePackage('@node-rs/bcrypt', () => import('@node-rs/bcrypt'));

// OWASP's recommendation for Argon2id.
const ARGON2_COST = { memoryCost: 19_456, timeCost: 2, parallelism: 1 };
const BCRYPT_COST = 10;

function argon2Variant(name: string, algorithm: Algorithm | undefined): Scheme {
  return {
    shape: new RegExp(`^\\$${name}\\$`),
    hash: async (password) => (await argon2()).hash(password, { ...ARGON2_COST, algorithm }),
    verify: async (password, stored) => (await argon2()).verify(stored, password),
  };
}

function md5Crypt(id: string): Scheme {
  const crypt = apacheMd5 as unknown as (password: string, like: string) => string;
  return {
    shape: new RegExp(`^\\$${id}\\$`),
    // The library takes each character for one byte.
    hash: (password, like) =>
      crypt(Buffer.from(password).toString('latin1'), like ?? `$${id}$${newSalt(8)}$`),
  };
}

function shaCryptVariant(id: number): Scheme {
  return {
    shape: new RegExp(`^\\$${id}\\$`),
    hash: (password, like) =>
      shaCrypt(password, like?.slice(0, like.lastIndexOf('$')) ?? `$${id}$${newSalt(16)}`),
  };
}

/** The programs that share these hashes expect PHP's version mark. 2b and 2y are the same algorithm. */
async function phpBcrypt(password: string): Promise<string> {
  return `$2y${(await (await bcrypt()).hash(password, BCRYPT_COST)).slice('$2b'.length)}`;
}

/** Schemes in the style of crypt(3). */
export const cryptSchemes = {
  argon2id: argon2Variant('argon2id', undefined),
  // eslint-disable-next-line @typescript-eslint/no-unsafe-enum-assignment -- a const enum cannot be imported
  argon2i: argon2Variant('argon2i', 1),
  bcrypt: {
    shape: /^\$2[abxy]\$/,
    hash: phpBcrypt,
    verify: async (password, stored) => (await bcrypt()).verify(password, stored),
  },
  woltlab: {
    shape: /^Bcrypt:\$2/,
    hash: async (password) => `Bcrypt:${await phpBcrypt(password)}`,
    verify: async (password, stored) => (await bcrypt()).verify(password, stored.slice('Bcrypt:'.length)),
  },
  smd5: md5Crypt('1'),
  apr1: md5Crypt('apr1'),
  sha256: shaCryptVariant(5),
  sha512: shaCryptVariant(6),
  pmd5: phpass('P', 'md5', 34),
  hmd5: phpass('H', 'md5', 34),
  drupal_sha512: phpass('S', 'sha512', 55),
  crypt: {
    shape: /^[./\da-z]{13}$/i,
    hash: (password, like) => desCrypt(Buffer.from(password), like?.slice(0, 2) ?? newSalt(2)),
  },
} satisfies Record<string, Scheme>;

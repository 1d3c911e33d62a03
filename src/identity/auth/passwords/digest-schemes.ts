import { hash, pbkdf2 } from 'node:crypto';
import { promisify } from 'node:util';
import { oldMysql } from './old-mysql.js';
import { newSalt, type Scheme } from './scheme.js';

const md5 = (text: string): string => hash('md5', text);

/** LDAP's `{NAME}base64(digest + salt)`. */
function ldap(name: string, algorithm: string, digestBytes: number): Scheme {
  return {
    shape: new RegExp(`^\\{${name}\\}`),
    hash(password, like) {
      const salt = like
        ? Buffer.from(like.slice(name.length + 2), 'base64').subarray(digestBytes)
        : Buffer.from(newSalt(8));
      const digest = hash(algorithm, Buffer.concat([Buffer.from(password), salt]), 'buffer');
      return `{${name}}${Buffer.concat([digest, salt]).toString('base64')}`;
    },
  };
}

function django(algorithm: string): Scheme {
  return {
    shape: new RegExp(`^${algorithm}\\$`),
    hash(password, like) {
      const salt = like?.split('$')[1] ?? newSalt(12);
      return `${algorithm}$${salt}$${hash(algorithm, salt + password)}`;
    },
  };
}

function djangoPbkdf2(algorithm: string, bytes: number): Scheme {
  return {
    shape: new RegExp(`^pbkdf2_${algorithm}\\$[1-9]\\d{0,6}\\$`),
    async hash(password, like) {
      const [, rounds = '600000', salt = newSalt(22)] = like?.split('$') ?? [];
      const key = await promisify(pbkdf2)(password, salt, Number(rounds), bytes, algorithm);
      return `pbkdf2_${algorithm}$${rounds}$${salt}$${key.toString('base64')}`;
    },
  };
}

/** Schemes that are a formula over Node.js's own digests. */
export const digestSchemes: Readonly<Record<string, Scheme>> = {
  md5: { shape: /^[\da-f]{32}$/, hash: md5 },
  sha1: { shape: /^[\da-f]{40}$/, hash: (password) => hash('sha1', password) },
  lsmd5: ldap('SMD5', 'md5', 16),
  ssha: ldap('SSHA', 'sha1', 20),
  mysql: oldMysql,
  my411: {
    shape: /^\*[\dA-F]{40}$/,
    hash: (password) => `*${hash('sha1', hash('sha1', password, 'buffer')).toUpperCase()}`,
  },
  djangomd5: django('md5'),
  djangosha1: django('sha1'),
  djangopbkdf2_sha1: djangoPbkdf2('sha1', 20),
  djangopbkdf2_sha256: djangoPbkdf2('sha256', 32),
  mediawiki: {
    shape: /^:B:/,
    hash(password, like) {
      const salt = like?.split(':')[2] ?? newSalt(8);
      return `:B:${salt}:${md5(`${salt}-${md5(password)}`)}`;
    },
  },
};

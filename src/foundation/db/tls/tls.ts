import { readFileSync } from 'node:fs';
import type { ConnectionOptions, SecureContextOptions, SecureVersion } from 'node:tls';
import { messageOf } from '../../base/fault.js';
import type { TlsUrlOptions } from './url-options.js';

/** From weakest to strongest. `preferred` falls back to clear text, and `authority` checks no host name. */
const LEVELS = ['off', 'preferred', 'encrypted', 'authority', 'identity'] as const;
export type Level = (typeof LEVELS)[number];

export interface Tls {
  readonly level: Level;
  readonly context: SecureContextOptions;
  /** The name of a set of authorities that comes with mysql2. */
  readonly profile?: string | undefined;
}

/** libpq's words and MySQL's. */
export const MODES: Readonly<Record<string, Level>> = {
  disable: 'off',
  disabled: 'off',
  prefer: 'preferred',
  preferred: 'preferred',
  require: 'encrypted',
  required: 'encrypted',
  'no-verify': 'encrypted',
  'verify-ca': 'authority',
  'verify-full': 'identity',
  'verify-identity': 'identity',
};

export const SWITCH: Readonly<Record<string, Level>> = {
  true: 'identity',
  1: 'identity',
  false: 'off',
  0: 'off',
};

const VERSIONS: readonly SecureVersion[] = ['TLSv1', 'TLSv1.1', 'TLSv1.2', 'TLSv1.3'];

/** Where options differ, the one that asks for most holds. */
export function strongest(...levels: readonly (Level | undefined)[]): Level | undefined {
  return LEVELS.findLast((level) => levels.includes(level));
}

/** Prisma's option. Read it after `readContext`, since it changes what `sslcert` means. */
export function readAccept(options: TlsUrlOptions): Level | undefined {
  return options.choice<Level>('sslaccept', { strict: 'identity', 'accept-invalid-certs': 'encrypted' });
}

/** The certificates, keys and protocol versions that the URL names. */
export function readContext(options: TlsUrlOptions): SecureContextOptions {
  const file = (...keys: string[]): Buffer | undefined => options.take(keys, (path) => readFileSync(path));
  const isPrisma = options.peek('sslaccept') !== undefined && options.peek('sslkey') === undefined;
  const allowed = options.take(['tlsversion', 'tlsversions', 'enabledtlsprotocols'], (list) =>
    list.split(',').map(versionOf).sort(),
  );
  const context: SecureContextOptions = {
    ca: file('sslrootcert', 'sslca', ...(isPrisma ? ['sslcert'] : [])),
    cert: file('sslcert'),
    key: file('sslkey'),
    pfx: file('sslidentity'),
    crl: file('sslcrl'),
    passphrase: options.take(['sslpassword'], String),
    ciphers: options.take(['sslcipher'], String),
    minVersion: options.take(['sslminprotocolversion'], versionOf) ?? allowed?.[0],
    maxVersion: options.take(['sslmaxprotocolversion'], versionOf) ?? allowed?.at(-1),
  };
  return Object.fromEntries(Object.entries(context).filter(([, value]) => value !== undefined));
}

/** `ssl={…}`, which holds options of Node.js. */
export function readJson(
  options: TlsUrlOptions,
): (ConnectionOptions & { verifyIdentity?: boolean }) | undefined {
  if (!options.peek('ssl')?.trimStart().startsWith('{')) return undefined;
  return options.take(['ssl'], (text) => {
    try {
      return JSON.parse(text) as object;
    } catch {
      // The parser's own message would quote the text, which can hold a key.
      throw new Error('it is not valid JSON');
    }
  });
}

export function tlsOptions({ level, context }: Tls): ConnectionOptions {
  return {
    ...context,
    rejectUnauthorized: level === 'authority' || level === 'identity',
    ...(level === 'authority' && { checkServerIdentity: () => undefined }),
  };
}

/** Adds what to do next to an error about the server's certificate. */
export function explained(error: unknown, advice: string): unknown {
  const message = messageOf(error);
  if (!/self.signed certificate|unable to (verify|get)|does not match certificate/.test(message))
    return error;
  return new Error(`${message}; ${advice}`, { cause: error });
}

function versionOf(name: string): SecureVersion {
  const version = VERSIONS.find((known) => known.toLowerCase() === name.trim().toLowerCase());
  if (!version) throw new Error(`expected ${VERSIONS.join(', ')}`);
  return version;
}

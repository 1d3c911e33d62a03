import { Client, ResultCodeError, type SearchOptions } from 'ldapts';
import { readFileSync } from 'node:fs';
import { connect, isIP, type Socket } from 'node:net';
import { connect as connectTls, type ConnectionOptions } from 'node:tls';
import pLimit from 'p-limit';
import { messageOf } from '../../foundation/base/fault.js';
import { hostOf, isLoopback } from '../../foundation/base/hosts.js';
import { Entry } from './entry.js';
import type { LdapSettings } from './settings.js';

const CONNECTIONS_AT_ONCE = 8;
/** OpenLDAP's default limit for a search is 500, and Active Directory's 1,000. */
const PAGE_SIZE = 250;
const BINARY = ['objectGUID', 'objectSid'];
/** What servers answer to a wrong password, or to one for a locked account (RFC 4511 §4.1.9). */
const REFUSALS = [19, 48, 49, 53];
const NO_SUCH_OBJECT = 32;

/** A connection that is bound as the wiki. */
export class Connection {
  constructor(private readonly client: Client) {}

  async search(
    base: string,
    scope: SearchOptions['scope'],
    filter: string,
    attributes: string[],
  ): Promise<Entry[]> {
    const options = {
      scope,
      filter,
      attributes,
      explicitBufferAttributes: BINARY,
      paged: { pageSize: PAGE_SIZE },
    };
    try {
      return (await this.client.search(base, options)).searchEntries.map((entry) => new Entry(entry));
    } catch (cause) {
      const isMissing = cause instanceof ResultCodeError && cause.code === NO_SUCH_OBJECT;
      if (isMissing && scope === 'base') return [];
      throw new Error(
        `searching ${base} failed: ${isMissing ? 'it does not exist, or bindDn may not read it' : reasonOf(cause)}`,
        { cause },
      );
    }
  }

  /** From then on the connection is that user's, so this comes last. */
  async accepts(dn: string, password: string): Promise<boolean> {
    // RFC 4513 §5.1.2: a bind without a password succeeds, as anonymous.
    if (password === '') return false;
    try {
      await this.client.bind(dn, password);
      return true;
    } catch (error) {
      if (error instanceof ResultCodeError && REFUSALS.includes(error.code)) return false;
      throw error;
    }
  }
}

/** Opens a connection for each piece of work. Answers are cached, so there are few, and none can go stale. */
export class Connector {
  private readonly limit = pLimit(CONNECTIONS_AT_ONCE);
  private readonly ca: Buffer | undefined;
  /** The one that answered last comes first. */
  private urls: readonly string[];

  constructor(private readonly settings: LdapSettings) {
    this.ca = settings.caFile ? readFileSync(settings.caFile) : undefined;
    this.urls = settings.url;
  }

  use<Result>(work: (connection: Connection) => Promise<Result>): Promise<Result> {
    const latest = performance.now() + this.settings.timeoutSeconds * 1000;
    return this.limit(async () => {
      if (performance.now() > latest) throw new Error('the directory is too slow to keep up');
      const problems: string[] = [];
      for (const url of this.urls) {
        const sockets: Socket[] = [];
        try {
          const client = await this.open(new URL(url), sockets).catch((error: unknown) => {
            problems.push(`${url}: ${messageOf(error)}`);
          });
          if (!client) continue;
          this.urls = [url, ...this.urls.filter((other) => other !== url)];
          return await work(new Connection(client)).finally(() => client.unbind().catch(() => undefined));
        } finally {
          for (const socket of sockets) socket.destroy();
        }
      }
      throw new Error(problems.join('; '));
    });
  }

  private async open(url: URL, sockets: Socket[]): Promise<Client> {
    const { tls, bindDn, bindPassword, timeoutSeconds } = this.settings;
    const [host, isSecure, timeout] = [hostOf(url), url.protocol === 'ldaps:', timeoutSeconds * 1000];
    const port = Number(url.port || (isSecure ? 636 : 389));
    const tlsOptions: ConnectionOptions = { host, servername: isIP(host) ? undefined : host, ca: this.ca };
    // The client would connect again by itself, unbound and without StartTLS, and then find that nobody exists.
    const once = <Made extends Socket>(make: () => Made): Made => {
      if (sockets.length > 0) throw new Error('the directory closed the connection');
      const socket = make().setNoDelay();
      sockets.push(socket);
      return socket;
    };
    const client = new Client({
      ...{ url: url.href, timeout, connectTimeout: timeout },
      ...(isSecure
        ? { createSecureConnection: () => once(() => connectTls({ ...tlsOptions, port })) }
        : { createConnection: () => once(() => connect(port, host)) }),
    });
    if (!isSecure && (tls === 'required' || (tls === 'auto' && !isLoopback(url)))) {
      await within(timeout, client.startTLS(tlsOptions)).catch((cause: unknown) => {
        const advice =
          cause instanceof ResultCodeError
            ? '; give the directory a certificate, or set ldap.tls to off'
            : '';
        throw new Error(`StartTLS failed: ${reasonOf(cause)}${advice}`, { cause });
      });
    }
    await client.bind(bindDn, bindPassword).catch((cause: unknown) => {
      throw cause instanceof ResultCodeError
        ? new Error(`it refused bindDn and bindPassword: ${reasonOf(cause)}`, { cause })
        : cause;
    });
    return client;
  }
}

/** The client sets no deadline for a TLS handshake. */
function within<Result>(milliseconds: number, work: Promise<Result>): Promise<Result> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(new Error('no answer in time')), milliseconds);
    work.finally(() => clearTimeout(timer)).then(resolve, reject);
  });
}

function reasonOf(error: unknown): string {
  return error instanceof ResultCodeError ? `${error.name} (${error.message.trim()})` : messageOf(error);
}

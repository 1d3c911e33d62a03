import { toBase64, utf8 } from './bytes.js';
import { bodyHash, signedHeader, type OAuthCredentials } from './oauth.js';

export interface TransportOptions {
  /** The wiki's base URL. */
  readonly url: string;
  readonly user?: string | undefined;
  readonly password?: string | undefined;
  readonly token?: string | undefined;
  readonly oauth?: OAuthCredentials | undefined;
  /** A login. Requests are refused with 401 unless they sign in as this user, which a browser's cookies may no longer do. */
  readonly signedInAs?: string | undefined;
  /** How often to try again where that is safe. By default 3. */
  readonly retries?: number;
  readonly fetch?: typeof fetch;
}

export interface Request {
  readonly method: string;
  readonly path: string;
  readonly headers?: Readonly<Record<string, string>>;
  readonly body?: string | Blob | Uint8Array<ArrayBuffer>;
  /** Whether sending it twice does no more than sending it once. */
  readonly repeatable: boolean;
}

const LONGEST_WAIT_MS = 10_000;

/** Sends signed-in requests. Without credentials a browser sends its cookies. */
export class Transport {
  constructor(private readonly options: TransportOptions) {}

  async send({ method, path, headers, body, repeatable }: Request): Promise<Response> {
    const { url: base, oauth, signedInAs, retries = 3, fetch: send = fetch } = this.options;
    const url = new URL(
      base.replace(/\/$/, '') + path,
      (globalThis as { location?: { href: string } }).location?.href,
    );
    const extra: Record<string, string> =
      oauth && body !== undefined ? { oauth_body_hash: await bodyHash(body) } : {};
    const expectation = signedInAs && { 'wikiwire-user': encodeURIComponent(signedInAs) };
    for (let attempt = 0; ; attempt++) {
      const mayRepeat = repeatable && attempt < retries;
      // Signed anew each time, since a nonce works once.
      const authorization = oauth ? signedHeader(oauth, method, url, extra) : this.secret();
      const init = {
        method,
        body,
        headers: { ...headers, ...expectation, ...(authorization && { authorization }) },
      };
      // Node.js keeps a copy of the body in memory for as long as a redirect could need it.
      const response = await send(url, {
        ...init,
        credentials: authorization ? 'omit' : 'include',
        redirect: 'error',
      }).catch((error: unknown) => {
        if (!mayRepeat) throw error;
        return undefined;
      });
      // A 429 comes before any work is done. After a 503, a write may have been stored.
      const isPassing =
        !response ||
        (response.status === 429
          ? attempt < retries
          : mayRepeat && [502, 503, 504].includes(response.status));
      const waitMs = Math.max(
        Number(response?.headers.get('retry-after')) * 1000 || 0,
        100 * 2 ** attempt * (1 + Math.random()),
      );
      if (response && (!isPassing || waitMs > LONGEST_WAIT_MS)) return response;
      await response?.body?.cancel();
      await sleep(waitMs);
    }
  }

  private secret(): string {
    const { token, user, password = '' } = this.options;
    if (token) return `Bearer ${token}`;
    return user ? `Basic ${toBase64(utf8(`${user}:${password}`))}` : '';
  }
}

export function sleep(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}

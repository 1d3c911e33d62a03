import { quote } from '../../base/fault.js';
import { splitOnce } from '../../base/text.js';

export function queryOf(url: string): string {
  return splitOnce(url, '?')[1] ?? '';
}

/** Any option that could be a wish for protection, which must never be passed over in silence. */
export function isTlsOption(name: string): boolean {
  return /ssl|tls|cert|trust|keystore|encrypt|channel.?binding|gssenc|require.?auth/i.test(name);
}

/** The TLS options of a database's URL. `ssl-mode`, `ssl_mode` and `sslMode` are all read as `sslmode`. */
export class TlsUrlOptions {
  /** The URL without them, and otherwise exactly as it was written. */
  readonly rest: string;
  private readonly unread = new Map<string, { name: string; value: string }>();

  constructor(url: string) {
    const kept = queryOf(url)
      .split('&')
      .filter((pair) => {
        const [[name, value] = ['', '']] = new URLSearchParams(pair);
        if (!isTlsOption(name)) return pair !== '';
        if (value) this.unread.set(name.toLowerCase().replace(/[-_]/g, ''), { name, value });
        return false;
      });
    this.rest = splitOnce(url, '?')[0] + (kept.length > 0 ? `?${kept.join('&')}` : '');
  }

  peek(key: string): string | undefined {
    return this.unread.get(key)?.value;
  }

  /** Reads an option that has one of several names. If `parse` throws, the message names the option. */
  take<Value>(keys: readonly string[], parse: (value: string) => Value): Value | undefined {
    const key = keys.find((each) => this.unread.has(each)) ?? '';
    const option = this.unread.get(key);
    if (!option) return undefined;
    this.unread.delete(key);
    try {
      return parse(option.value);
    } catch (cause) {
      throw new Error(`cannot honour ${option.name}: ${(cause as Error).message}`, { cause });
    }
  }

  /** What the option's value stands for in `meanings`, whose words are in lower case with hyphens. */
  choice<Meaning>(key: string, meanings: Readonly<Record<string, Meaning>>): Meaning | undefined {
    return this.take([key], (value) => {
      const word = value.toLowerCase().replaceAll('_', '-');
      if (Object.hasOwn(meanings, word)) return meanings[word];
      throw new Error(`expected ${Object.keys(meanings).join(', ')}, not ${quote(value)}`);
    });
  }

  refuseUnread(): void {
    const names = Array.from(this.unread.values(), ({ name }) => name);
    if (names.length > 0)
      throw new Error(`cannot honour ${names.join(', ')}; docs/production.md lists the options for TLS`);
  }
}

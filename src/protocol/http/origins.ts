import type { Context } from 'koa';
import proxyAddress from 'proxy-addr';
import { messageOf } from '../../foundation/base/fault.js';
import { splitOnce } from '../../foundation/base/text.js';
import type { Settings } from '../../foundation/settings/settings.js';

/** Where a request came from and which URL it was sent to. Forwarded headers count only from trusted proxies. */
export class Origins {
  private readonly isProxy: ((address: string, hop: number) => boolean) | undefined;
  /** What a request's path may start with: the mount point, or the public URL's path if a proxy leaves it on. */
  private readonly prefix: string;

  constructor(
    private readonly settings: Settings,
    private readonly mountPath: string,
  ) {
    const { trustedProxies, publicUrl } = settings;
    this.prefix = mountPath || (publicUrl ? new URL(publicUrl).pathname.replace(/\/$/, '') : '');
    try {
      this.isProxy = trustedProxies.length > 0 ? proxyAddress.compile(trustedProxies) : undefined;
    } catch (cause) {
      throw new Error(`Invalid setting: trustedProxies: ${messageOf(cause)}`, { cause });
    }
  }

  address(ctx: Context): string {
    const address = this.isProxy ? proxyAddress(ctx.req, this.isProxy) : ctx.socket.remoteAddress;
    return address?.replace(/^::ffff:/, '').slice(0, 64) ?? '';
  }

  /** Where clients reach this wiki, without a trailing slash, in the normal form of RFC 5849 §3.4.1.2. */
  baseUrl(ctx: Context): string {
    if (this.settings.publicUrl) return this.settings.publicUrl;
    const isForwarded = this.isProxy?.(ctx.socket.remoteAddress ?? '', 0) ?? false;
    const forwarded = (name: string): string =>
      isForwarded ? splitOnce(ctx.get(`x-forwarded-${name}`), ',')[0].trim() : '';
    const protocol = (forwarded('proto') || ctx.protocol).toLowerCase() === 'https' ? 'https' : 'http';
    const host = (forwarded('host') || ctx.get('host') || `localhost:${ctx.socket.localPort}`).toLowerCase();
    const prefix = forwarded('prefix').replace(/\/$/, '') + this.mountPath;
    return `${protocol}://${host.replace(protocol === 'https' ? /:443$/ : /:80$/, '')}${prefix}`;
  }

  /** The path part of that, for links and cookies. */
  basePath(ctx: Context): string {
    return this.baseUrl(ctx).replace(/^\w+:\/\/[^/]*/, '');
  }

  /** A request's path below the wiki's own. */
  innerPath(path: string): string {
    const isPrefixed = this.prefix && (path === this.prefix || path.startsWith(`${this.prefix}/`));
    return isPrefixed ? path.slice(this.prefix.length) || '/' : path;
  }
}

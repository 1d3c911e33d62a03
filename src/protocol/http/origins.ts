import type { Context } from 'koa';
import { isIP } from 'node:net';
import proxyAddress from 'proxy-addr';
import { messageOf } from '../../foundation/base/fault.js';
import type { Settings } from '../../foundation/settings/settings.js';

const HOST = /^[\w.:[\]-]+$/;
const PATH = /^\/[^/\\]/;

/**
 * Where a request came from and which URL it was sent to. Forwarded headers count only from the proxies that are
 * listed, or if none is, from this machine. A URL made from them is for that caller alone, and must not be stored.
 */
export class Origins {
  private readonly isListed: ((address: string, hop: number) => boolean) | undefined;
  /** What a request's path may start with: the mount point, or the public URL's path if a proxy leaves it on. */
  private readonly prefix: string;

  constructor(
    private readonly settings: Settings,
    private readonly mountPath: string,
  ) {
    const { trustedProxies, publicUrl } = settings;
    this.prefix = mountPath || (publicUrl ? new URL(publicUrl).pathname.replace(/\/$/, '') : '');
    try {
      this.isListed = trustedProxies.length > 0 ? proxyAddress.compile(trustedProxies) : undefined;
    } catch (cause) {
      throw new Error(`Invalid setting: trustedProxies: ${messageOf(cause)}`, { cause });
    }
  }

  address(ctx: Context): string {
    const address = this.isListed
      ? proxyAddress(ctx.req, this.isListed)
      : (this.claimedAddress(ctx) ?? ctx.socket.remoteAddress);
    return address?.replace(/^::ffff:/, '').slice(0, 64) ?? '';
  }

  /** What a proxy that nobody has listed says. It may have passed on a header that the client wrote. */
  claimedAddress(ctx: Context): string | undefined {
    if (this.isListed || !this.isFromProxy(ctx)) return undefined;
    const address = this.forwarded(ctx, 'for') || ctx.get('x-real-ip');
    return isIP(address) ? address : undefined;
  }

  /** Where clients reach this wiki, without a trailing slash, in the normal form of RFC 5849 §3.4.1.2. */
  baseUrl(ctx: Context): string {
    if (this.settings.publicUrl) return this.settings.publicUrl;
    const page = this.isFromProxy(ctx) ? ownPageOf(ctx) : null;
    const scheme = this.forwarded(ctx, 'proto') || page?.protocol.slice(0, -1) || ctx.protocol;
    const protocol = scheme.toLowerCase() === 'https' ? 'https' : 'http';
    const hosts = [this.forwarded(ctx, 'host'), page?.host ?? '', ctx.get('host')];
    const host = (hosts.find((each) => HOST.test(each)) ?? `localhost:${ctx.socket.localPort}`).toLowerCase();
    const prefix = this.forwarded(ctx, 'prefix');
    const path = (PATH.test(prefix) ? prefix.replace(/\/$/, '') : '') + this.mountPath;
    return `${protocol}://${host.replace(protocol === 'https' ? /:443$/ : /:80$/, '')}${path}`;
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

  private isFromProxy({ socket: { remoteAddress = '', localAddress = '' } }: Context): boolean {
    return this.isListed ? this.isListed(remoteAddress, 0) : remoteAddress === localAddress;
  }

  /** Each proxy appends its value. Without a list only the nearest one is believed. */
  private forwarded(ctx: Context, name: string): string {
    const values = this.isFromProxy(ctx) ? ctx.get(`x-forwarded-${name}`).split(',') : [];
    return values.at(this.isListed ? 0 : -1)?.trim() ?? '';
  }
}

/** The wiki's own page from which a browser calls. It shows the public origin where a proxy says nothing of it. */
function ownPageOf(ctx: Context): URL | null {
  return ctx.get('sec-fetch-site') === 'same-origin'
    ? URL.parse(ctx.get('origin') || ctx.get('referer'))
    : null;
}

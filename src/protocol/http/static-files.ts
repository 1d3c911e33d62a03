import type { Context } from 'koa';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { PACKAGE_ROOT } from '../../foundation/base/package-info.js';
import { staticAsset, type StaticAsset } from '../../foundation/base/static-asset.js';
import { namesTag } from './conditions.js';

/** What is the same for every caller, prepared on first use. */
export class StaticFiles {
  private readonly made = new Map<string, Promise<StaticAsset>>();

  once(name: string, make: () => Promise<string | Buffer>): Promise<StaticAsset> {
    const making = this.made.get(name) ?? make().then(staticAsset);
    this.made.set(name, making);
    return making;
  }

  /** A file of the build. The name must not come from a caller unchecked. */
  built(name: string): Promise<StaticAsset> {
    return this.once(name, () => readFile(join(PACKAGE_ROOT, 'dist', name)));
  }
}

export function sendStatic(ctx: Context, type: string, { plain, gzipped, etag }: StaticAsset): void {
  ctx.status = 200;
  ctx.set({ 'Content-Type': `${type}; charset=utf-8`, 'Cache-Control': 'no-cache', ETag: `W/"${etag}"` });
  ctx.vary('Accept-Encoding');
  if (namesTag(ctx, etag)) return void (ctx.status = 304);
  const isGzipped = ctx.get('accept-encoding') !== '' && ctx.acceptsEncodings('gzip') === 'gzip';
  if (isGzipped) ctx.set('Content-Encoding', 'gzip');
  ctx.body = isGzipped ? gzipped : plain;
}

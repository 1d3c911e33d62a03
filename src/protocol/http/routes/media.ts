import type Router from '@koa/router';
import type { RouterContext } from '@koa/router';
import type { Context } from 'koa';
import type { z } from 'zod';
import { Fault } from '../../../foundation/base/fault.js';
import { isSigned } from '../../../identity/auth/signed-links.js';
import { admit, admitLink, queryNumber, queryValue } from '../caller.js';
import type { Claim } from '../capacity.js';
import { modifiedIn, uploadPrecondition } from '../conditions.js';
import { sendFile, wantedPicture } from '../file-reply.js';
import { contentEncoding, streamedFile } from '../request-body.js';
import { pathsOf, type uploaded } from '../route-table.js';
import type { Site } from '../site.js';
import { uploadMany } from './many-files.js';

export function addMediaRoutes(router: Router, site: Site): void {
  const serve = (action: typeof upload, idOf: (ctx: RouterContext) => string) => (ctx: RouterContext) =>
    site.capacity.during(ctx.res, (claim) => action(site, ctx, idOf(ctx), claim));
  const inPath = (ctx: RouterContext): string => ctx.params.id ?? '';
  router.get(pathsOf('media'), serve(download, inPath));
  router.get(
    pathsOf('fetch'),
    serve(download, (ctx) => queryValue(ctx, 'media')),
  );
  router.put(pathsOf('upload'), serve(upload, inPath));
  router.put(pathsOf('uploadMany'), (ctx) =>
    site.capacity.during(ctx.res, (claim) => uploadMany(site, ctx, claim)),
  );
}

async function upload(site: Site, ctx: Context, id: string, claim: Claim): Promise<void> {
  const { actor, bodyDigest } = await admit(site, ctx, 'media', claim);
  if (contentEncoding(ctx.req) || ctx.get('content-range') || ctx.is('multipart')) {
    throw new Fault('invalidRequest', 'send the whole file as it is: not compressed, in parts or as a form');
  }
  const content = streamedFile(site, ctx.req, bodyDigest, claim);
  const { created, md5, ...stored } = await site.wiki.uploader.save(
    actor,
    id,
    content,
    uploadPrecondition(ctx),
    { modified: modifiedIn(queryValue(ctx, 'modified')) },
  );
  ctx.status = created ? 201 : 200;
  ctx.etag = md5;
  ctx.body = { ...stored, hash: md5 } satisfies z.output<typeof uploaded>;
}

async function download(site: Site, ctx: Context, id: string, claim: Claim): Promise<void> {
  const query = new URLSearchParams(ctx.querystring);
  const isLink = isSigned(query);
  const { actor } = await (isLink ? admitLink(site, ctx, id, claim) : admit(site, ctx, 'read', claim));
  const wanted = wantedPicture(query);
  const { media, access, ids } = site.wiki;
  const revision = queryNumber(ctx, 'rev', 0);
  const { item: file } = await (revision ? media.existing(actor, id, revision) : media.linked(actor, id));
  const isShared =
    !isLink &&
    query.get('cache') !== 'nocache' &&
    file.id === ids.media(id) &&
    (await access.isPublic('media', file.id));
  if (isLink) {
    // The link is the credential, so any page that has it may show the file and read its bytes.
    ctx.set('Cross-Origin-Resource-Policy', 'cross-origin');
    if (!ctx.res.hasHeader('access-control-allow-origin')) ctx.set('Access-Control-Allow-Origin', '*');
  }
  await sendFile(site, ctx, { actor, file, wanted, claim });
  // Last, so that no cache keeps a fault.
  ctx.set('Cache-Control', isShared ? sharedCaching(site) : 'private, no-cache');
}

/** Browsers ask each time, so that whoever replaces a file sees the new one. */
function sharedCaching({ wiki: { settings } }: Site): string {
  const seconds = settings.mediaCacheSeconds;
  return seconds > 0 ? `public, s-maxage=${seconds}, max-age=0` : 'public, no-cache';
}

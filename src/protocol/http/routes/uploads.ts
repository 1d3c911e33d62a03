import type Router from '@koa/router';
import type { RouterContext } from '@koa/router';
import type { Context } from 'koa';
import type { z } from 'zod';
import type { Resumable } from '../../../content/media/resumable-table.js';
import { Fault, quote } from '../../../foundation/base/fault.js';
import type { Authentication } from '../../../identity/auth/authenticator.js';
import { admit } from '../caller.js';
import type { Claim } from '../capacity.js';
import { uploadPrecondition } from '../conditions.js';
import { contentEncoding, mediaTypeOfBody, streamedFile } from '../request-body.js';
import { CONDITIONS, pathsOf, type openUploads } from '../route-table.js';
import type { Site } from '../site.js';
import { announcedFile, byteCount, PART_TYPE, requireTusVersion, TUS_VERSION } from '../tus-headers.js';

// tus 1.0.0. Its own server library reads the body itself, past the limits, signatures and stall checks of this one.

interface Exchange extends Authentication {
  readonly site: Site;
  readonly ctx: Context;
  readonly key: string;
  readonly claim: Claim;
}

type Action = (exchange: Exchange) => Promise<void>;

const BY_VERB = new Map<string, Action>([
  ['HEAD', tellOffset],
  ['PATCH', append],
  ['DELETE', terminate],
]);

export function addUploadRoutes(router: Router, site: Site): void {
  const serve = (action: Action) => (ctx: RouterContext) =>
    site.capacity.during(ctx.res, async (claim) => {
      ctx.set('Tus-Resumable', TUS_VERSION);
      const authentication = await admit(site, ctx, 'media', claim);
      if (action !== list) requireTusVersion(ctx);
      await action({ ...authentication, site, ctx, key: ctx.params.key ?? '', claim });
    });
  router.options(pathsOf('uploadTerms'), (ctx) => describeServer(site, ctx));
  router.get(pathsOf('openUploads'), serve(list));
  router.post(pathsOf('beginUpload'), serve(create));
  router.register(pathsOf('resumable'), [...BY_VERB.keys(), 'POST'], serve(byVerb) as never);
}

function describeServer({ wiki }: Site, ctx: Context): void {
  ctx.status = 204;
  ctx.set({
    'Tus-Resumable': TUS_VERSION,
    'Tus-Version': TUS_VERSION,
    'Tus-Extension': 'creation,creation-with-upload,expiration,termination',
    'Tus-Max-Size': String(wiki.settings.maxMediaBytes),
  });
}

/** Some clients and proxies know no PATCH, and name the verb in a header of a POST. */
function byVerb(exchange: Exchange): Promise<void> {
  const { ctx } = exchange;
  const verb = ctx.get('x-http-method-override').toUpperCase() || ctx.method;
  const action = BY_VERB.get(verb);
  if (action) return action(exchange);
  const allow = [...BY_VERB.keys()].join(', ');
  throw new Fault('wrongVerb', `an upload takes ${allow}, not ${quote(verb)}`, { data: { allow } });
}

async function list({ site, ctx, actor }: Exchange): Promise<void> {
  const uploads = (await site.wiki.resumables.unfinished(actor)).map((upload) => {
    const { key, id, size, received: offset, md5, replaces, expiresAt } = upload;
    return { key, id, size, offset, md5, replaces, expires: Math.floor(expiresAt / 1000) };
  });
  ctx.body = { uploads } satisfies z.output<typeof openUploads>;
}

async function create(exchange: Exchange): Promise<void> {
  const { site, ctx, actor } = exchange;
  const hasPart = ctx.request.length > 0 || ctx.get('transfer-encoding') !== '';
  const size = byteCount(ctx, 'Upload-Length');
  if (hasPart) checkPart(ctx, size);
  const metadata = ctx.get('upload-metadata');
  const precondition = CONDITIONS.some((name) => ctx.get(name)) ? uploadPrecondition(ctx) : undefined;
  let upload = await site.wiki.resumables.begin(actor, {
    ...announcedFile(metadata),
    size,
    metadata,
    precondition,
  });
  ctx.set('Location', `${site.origins.baseUrl(ctx)}/uploads/${upload.key}`);
  if (hasPart) upload = await addPart(exchange, upload, 0);
  answer(ctx, 201, upload);
}

async function tellOffset({ site, ctx, actor, key }: Exchange): Promise<void> {
  const upload = await site.wiki.resumables.find(actor, key);
  ctx.set({ 'Upload-Length': String(upload.size), 'Upload-Metadata': upload.metadata });
  answer(ctx, 200, upload);
}

async function append(exchange: Exchange): Promise<void> {
  const { site, ctx, actor, key } = exchange;
  const upload = await site.wiki.resumables.find(actor, key);
  const offset = byteCount(ctx, 'Upload-Offset');
  checkPart(ctx, offset === upload.received ? upload.size - offset : Infinity);
  answer(ctx, 204, await addPart(exchange, upload, offset));
}

async function terminate({ site, ctx, actor, key }: Exchange): Promise<void> {
  await site.wiki.resumables.cancel(actor, key);
  ctx.status = 204;
}

function checkPart(ctx: Context, room: number): void {
  if (mediaTypeOfBody(ctx) !== PART_TYPE || contentEncoding(ctx.req))
    throw new Fault('wrongBodyType', `send the bytes as they are, with Content-Type ${PART_TYPE}`);
  if (ctx.request.length > room)
    throw new Fault('limitExceeded', `the upload has room for ${room} more bytes`);
}

function addPart(
  { site, ctx, actor, bodyDigest, claim }: Exchange,
  upload: Resumable,
  offset: number,
): Promise<Resumable> {
  const content = streamedFile(site, ctx.req, bodyDigest, claim);
  return site.wiki.resumables.append(actor, upload, {
    offset,
    content,
    isAllOrNothing: bodyDigest !== undefined,
  });
}

function answer(ctx: Context, status: number, { received, size, expiresAt }: Resumable): void {
  ctx.body = null;
  ctx.status = status;
  ctx.set('Upload-Offset', String(received));
  if (received < size) ctx.set('Upload-Expires', new Date(expiresAt).toUTCString());
}

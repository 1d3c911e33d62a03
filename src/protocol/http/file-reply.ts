import { create as contentDisposition } from 'content-disposition';
import type { Context } from 'koa';
import { Readable } from 'node:stream';
import { z } from 'zod';
import type { StoredFile } from '../../content/media/file-table.js';
import { mediaTypeOf } from '../../content/media/file-types.js';
import { Unscalable } from '../../content/media/pictures/jobs.js';
import type { Wanted } from '../../content/media/pictures/thumbnails.js';
import { callerOf, type Actor } from '../../foundation/base/actor.js';
import { Fault } from '../../foundation/base/fault.js';
import { describeIssue } from '../../foundation/base/loose.js';
import { baseName } from '../../foundation/ids/namespace.js';
import { spelledId } from '../../foundation/ids/spelling.js';
import { scaling } from '../api/params.js';
import type { Claim } from './capacity.js';
import { isKnownToCaller, requestedRange, requireUnchanged } from './conditions.js';
import { HELD_WHILE_STREAMING } from './request-body.js';
import type { Site } from './site.js';
import { sendWarning } from './warning.js';

interface Download {
  readonly actor: Actor;
  readonly file: StoredFile;
  readonly wanted: Wanted | undefined;
  readonly claim: Claim;
}

// Whatever a file holds, a browser gives it an origin of its own and runs none of its script.
const SANDBOX = "sandbox; default-src 'none'; style-src 'unsafe-inline'; img-src data:; media-src 'self'";

const scalingQuery = z.object(scaling);

/** Undefined if the query asks for the file as it is. */
export function wantedPicture(query: URLSearchParams): Wanted | undefined {
  const given = Object.keys(scaling).map((name) => [name, query.get(name) || undefined]);
  const parsed = scalingQuery.safeParse(Object.fromEntries(given));
  if (!parsed.success) throw new Fault('invalidParams', parsed.error.issues.map(describeIssue).join('; '));
  const { w, h, format } = parsed.data;
  return w || h || format ? parsed.data : undefined;
}

export async function sendFile(site: Site, ctx: Context, download: Download): Promise<void> {
  try {
    if (download.wanted) return await sendPicture(site, ctx, download, download.wanted);
  } catch (error) {
    if (!(error instanceof Unscalable)) throw error;
    sendWarning(ctx, `the file is sent as it is, because it cannot be scaled: ${error.message}`);
  }
  sendOriginal(site, ctx, download);
}

async function sendPicture({ wiki }: Site, ctx: Context, download: Download, wanted: Wanted): Promise<void> {
  const { actor, file, claim } = download;
  const variant = await wiki.thumbnails.variant(file, wanted, callerOf(actor));
  const tagged = { time: file.time, md5: `${file.md5}-${variant.name}` };
  requireUnchanged(ctx, tagged);
  if (isKnownToCaller(ctx, tagged)) return begin(ctx, 304, tagged);
  const { type, bytes } = await variant.get();
  claim.reserve(bytes.length);
  begin(ctx, 200, tagged);
  const name = baseName(spelledId(file.id, file.spelling, wiki.settings));
  describeContent(
    ctx,
    type,
    type === mediaTypeOf(file.id) ? name : name.replace(/[^.]*$/, type.slice('image/'.length)),
  );
  ctx.body = bytes;
}

function sendOriginal({ wiki }: Site, ctx: Context, { file, claim }: Download): void {
  requireUnchanged(ctx, file);
  claim.reserve(Math.min(file.size, HELD_WHILE_STREAMING));
  ctx.set('Accept-Ranges', 'bytes');
  // If-Modified-Since is ignored, because two uploads can have the same second.
  if (isKnownToCaller(ctx, file)) return begin(ctx, 304, file);
  begin(ctx, 200, file);
  const [start, end] = requestedRange(ctx, file) ?? [0, file.size];
  const name = baseName(spelledId(file.id, file.spelling, wiki.settings));
  describeContent(ctx, mediaTypeOf(file.id, wiki.settings.mediaTypes), name, file.modified);
  if (ctx.method !== 'HEAD')
    ctx.body = Readable.from(wiki.media.blobs.read(file, start, end), { objectMode: false });
  ctx.length = end - start;
}

function begin(ctx: Context, status: number, { md5, time }: Pick<StoredFile, 'md5' | 'time'>): void {
  ctx.status = status;
  ctx.etag = md5;
  ctx.lastModified = new Date(time);
  ctx.set('Content-Security-Policy', SANDBOX);
}

function describeContent(ctx: Context, type: string, name: string, modified?: number | null): void {
  const isShown = /^(image|audio|video)\//.test(type);
  ctx.set('Content-Type', type);
  const date =
    typeof modified === 'number' ? `; modification-date="${new Date(modified).toUTCString()}"` : '';
  ctx.set(
    'Content-Disposition',
    contentDisposition(name, { type: isShown ? 'inline' : 'attachment' }) + date,
  );
}

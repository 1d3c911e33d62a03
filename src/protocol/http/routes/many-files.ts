import type { Context } from 'koa';
import pLimit from 'p-limit';
import type { z } from 'zod';
import { type Uploaded } from '../../../content/media/uploader.js';
import { Fault, quote } from '../../../foundation/base/fault.js';
import type { IdReader } from '../../../foundation/ids/id-reader.js';
import { admit, queryValue } from '../caller.js';
import type { Claim } from '../capacity.js';
import { modifiedIn, uploadPrecondition } from '../conditions.js';
import { formFiles, type FormFile } from '../form-files.js';
import { bodyLimitFor, mediaTypeOfBody, readBody } from '../request-body.js';
import { ROUTES, type uploadedFiles } from '../route-table.js';
import type { Site } from '../site.js';

const FILES_AT_ONCE = 16;

/** A request costs more than a small file does. It is a PUT, because another site's page could post a form unasked. */
export async function uploadMany(site: Site, ctx: Context, claim: Claim): Promise<void> {
  const { uploader, settings, ids } = site.wiki;
  const { actor, bodyDigest: digest } = await admit(site, ctx, 'media', claim);
  if (mediaTypeOfBody(ctx) !== ROUTES.uploadMany.body)
    throw new Fault('wrongBodyType', `send ${ROUTES.uploadMany.body}, or one file to /media/ID`);
  const body = await readBody(site, ctx.req, { limit: bodyLimitFor(site, actor), digest }, claim);
  const parts = await formFiles(body, ctx.get('content-type'), settings.maxBatchCalls);
  site.capacity.rate.charge(actor, parts.length - 1);
  requireDistinctIds(ids, parts);

  const precondition = uploadPrecondition(ctx);
  const dates = queryValue(ctx, 'modified').split(',').map(modifiedIn);
  const save = ({ name, content }: FormFile, at: number): Promise<Uploaded> => {
    const size = content.reduce((sum, { length }) => sum + length, 0);
    return uploader.save(actor, name, content, precondition, { size, modified: dates[at] });
  };
  const files: z.output<typeof uploadedFiles>['files'] = [];
  const refused: { name: string; error: unknown }[] = [];
  const outcomes = await pLimit(FILES_AT_ONCE).map(parts, (part, at) =>
    save(part, at).catch((error: unknown) => void refused.push({ name: part.name, error })),
  );
  for (const stored of outcomes)
    if (stored) files.push({ id: stored.id, size: stored.size, revision: stored.revision, hash: stored.md5 });
  if (refused[0]) throw partialFailure(refused[0], files);
  ctx.body = { files };
}

function requireDistinctIds(ids: IdReader, parts: readonly FormFile[]): void {
  const names = new Map<string, string>();
  for (const { name } of parts) {
    // A name that gives no id is refused when its turn comes.
    const id = ids.cleanIfShort(name);
    if (!id) continue;
    const twin = names.get(id);
    if (twin !== undefined)
      throw new Fault(
        'invalidRequest',
        `${quote(twin)} and ${quote(name)} would both be ${id}; rename one. No file was stored`,
      );
    names.set(id, name);
  }
}

function partialFailure(
  { name, error }: { name: string; error: unknown },
  files: readonly object[],
): unknown {
  if (!(error instanceof Fault)) return error;
  const detail = [error.detail, `this is ${quote(name)}, and ${files.length} other files were stored`];
  return new Fault(error.kind, detail.filter(Boolean).join('; '), { data: { ...error.data, files } });
}

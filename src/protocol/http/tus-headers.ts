import type { Context } from 'koa';
import { isUtf8 } from 'node:buffer';
import { decodeBase64 } from '../../foundation/base/binary.js';
import { Fault, quote } from '../../foundation/base/fault.js';
import { unstorableReason } from '../../foundation/base/text.js';
import { modifiedIn } from './conditions.js';

export const TUS_VERSION = '1.0.0';
export const PART_TYPE = 'application/offset+octet-stream';

/** What a page on another origin has to be able to read. */
export const TUS_REPLY_HEADERS = [
  ...['Location', 'Tus-Resumable', 'Tus-Version', 'Tus-Extension', 'Tus-Max-Size'],
  ...['Upload-Offset', 'Upload-Length', 'Upload-Metadata', 'Upload-Expires'],
];

/** No form can send this header, so it also keeps cookies safe from forgery. */
export function requireTusVersion(ctx: Context): void {
  if (ctx.get('tus-resumable') === TUS_VERSION) return;
  ctx.set('Tus-Version', TUS_VERSION);
  throw new Fault('preconditionFailed', `this path speaks tus; send Tus-Resumable: ${TUS_VERSION}`);
}

export function byteCount(ctx: Context, header: string): number {
  const value = ctx.get(header);
  if (!/^\d{1,15}$/.test(value)) throw new Fault('invalidRequest', `${header} must be a number of bytes`);
  return Number(value);
}

/** What `Upload-Metadata` says of the file. */
export function announcedFile(metadata: string): {
  id: string;
  md5: string | null;
  modified: number | undefined;
} {
  const values = new Map<string, string>();
  for (const pair of metadata.split(',').filter((each) => each.trim())) {
    const [name = '', encoded = '', excess] = pair.trim().split(/\s+/);
    const value = decodeBase64(encoded);
    if (!value || excess !== undefined || values.has(name))
      throw new Fault('invalidRequest', `Upload-Metadata must give ${quote(name)} once, in base64`);
    values.set(name, value.toString(isUtf8(value) ? 'utf8' : 'latin1'));
  }
  const [name, md5] = [values.get('id') || idByName(values), values.get('md5')];
  if (!name || unstorableReason(name))
    throw new Fault('noMediaId', 'Upload-Metadata must name the file as `id`');
  if (md5 && !/^[\da-f]{32}$/i.test(md5))
    throw new Fault('invalidRequest', '`md5` in Upload-Metadata must have 32 hexadecimal digits');
  return { id: name, md5: md5?.toLowerCase() || null, modified: modifiedIn(values.get('modified')) };
}

/** Uppy gives a file from a folder a `relativePath`, which ends in the name that it had before any renaming. */
function idByName(values: ReadonlyMap<string, string>): string | undefined {
  const folders = values.get('relativePath')?.split('/').slice(0, -1) ?? [];
  const name = values.get('filename');
  return name && [values.get('namespace') ?? '', ...folders, name].filter(Boolean).join(':');
}

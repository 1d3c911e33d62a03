import { z } from 'zod';
import { mediaTypeOf } from '../../../content/media/file-types.js';
import type { Thumbnail } from '../../../content/media/pictures/jobs.js';
import { Unscalable } from '../../../content/media/pictures/jobs.js';
import { callerOf } from '../../../foundation/base/actor.js';
import { decodeText } from '../../../foundation/base/decode-text.js';
import { Fault } from '../../../foundation/base/fault.js';
import type { CallContext } from '../../../protocol/api/method.js';
import { coreGetMediaInfo, coreListMedia, wikiGetAttachments } from '../../../protocol/api/methods/media.js';
import { coreSaveMedia, wikiPutAttachment } from '../../../protocol/api/methods/uploads.js';
import { integerOr } from '../../../protocol/api/params.js';
import { cursor, goingOn, pageOf, pagingParams, partOf } from '../paging.js';
import { answer, defineTool, optionsOf, READING, strictFlag } from '../tool.js';

const [USUAL_SIDE, LONGEST_SIDE] = [1024, 2048];
/** PNG keeps the text in a screenshot sharp. One larger than this is a photo. */
const MOST_PNG_BYTES = 2 ** 19;
const MOST_TEXT_BYTES = 4 * 2 ** 20;

export const listFiles = defineTool({
  name: 'list_files',
  title: 'List files',
  description: 'The pictures and other files in a namespace and below it.',
  params: { namespace: coreListMedia.params.namespace, ...pagingParams(100) },
  ...READING,
  async run({ call }, { namespace, ...paging }) {
    const all = await call(wikiGetAttachments, { namespace });
    const { items, next } = pageOf(`files ${namespace}`, all, ({ id }) => id, paging);
    return answer({
      total: all.length,
      files: items.map(({ id, size }) => ({ id, bytes: size })),
      ...goingOn(next),
    });
  },
});

export const viewImage = defineTool({
  name: 'view_image',
  title: 'View a picture',
  description:
    "Shows an uploaded picture, scaled down. In a page's source, an id without a colon is in the page's namespace.",
  params: {
    id: coreGetMediaInfo.params.media,
    size: integerOr(USUAL_SIDE, z.int().min(1).max(LONGEST_SIDE)).describe(
      'The most pixels on its longer side.',
    ),
  },
  ...READING,
  async run({ call, request }, { id: written, size }) {
    const { id, revision, width, height } = await call(coreGetMediaInfo, { media: written });
    const { type, bytes } = await pictureOf(request, id, revision, size);
    request.reply.reserve(bytes.length);
    return [
      ...answer({ id, width, height }),
      { type: 'image', mimeType: type, data: bytes.toString('base64') },
    ];
  },
});

export const readFile = defineTool({
  name: 'read_file',
  title: 'Read a text file',
  description: 'The content of an uploaded text file, such as CSV, JSON or a log. A long one comes in parts.',
  params: { id: coreGetMediaInfo.params.media, cursor },
  ...READING,
  async run({ call, request: { wiki, actor, reply } }, { id: written, cursor }) {
    const { id, revision, size } = await call(coreGetMediaInfo, { media: written });
    if (size > MOST_TEXT_BYTES)
      throw new Fault('invalidParams', `${id} has ${size} bytes, and at most ${MOST_TEXT_BYTES} can be read`);
    const bytes = await wiki.media.bytes(actor, id, revision, (length) => reply.reserve(length));
    const { part, facts } = partOf(textIn(id, bytes), cursor);
    return answer({ id, revision, ...facts }, part);
  },
});

export const uploadFile = defineTool({
  name: 'upload_file',
  title: 'Upload a file',
  description:
    "Stores a picture or other file. Its id must end in the file's extension, and its content goes in base64.",
  params: {
    id: coreSaveMedia.params.media,
    base64: coreSaveMedia.params.base64,
    overwrite: strictFlag(optionsOf(wikiPutAttachment).ow),
  },
  effect: 'destroys',
  scopes: ['media'],
  run: async ({ call }, { id, base64, overwrite }) =>
    answer({ id: await call(wikiPutAttachment, { id, data: base64, options: { ow: overwrite } }) }),
});

function textIn(id: string, bytes: Buffer): string {
  try {
    const text = decodeText(bytes);
    if (text.includes('\0')) throw new Error('it has NUL bytes');
    return text;
  } catch (cause) {
    throw new Fault('invalidParams', `${id} is not text in UTF-8 or UTF-16; view_image shows pictures`, {
      cause,
    });
  }
}

/** In the two formats that every client shows. */
async function pictureOf(
  { wiki, actor }: CallContext,
  id: string,
  revision: number,
  side: number,
): Promise<Thumbnail> {
  const { item: file } = await wiki.media.existing(actor, id, revision);
  const scaledAs = async (format: 'png' | 'jpeg'): Promise<Thumbnail> =>
    (await wiki.thumbnails.variant(file, { w: side, h: side, fit: true, format }, callerOf(actor))).get();
  try {
    const png = mediaTypeOf(id) === 'image/jpeg' ? undefined : await scaledAs('png');
    return png && png.bytes.length <= MOST_PNG_BYTES ? png : await scaledAs('jpeg');
  } catch (cause) {
    if (!(cause instanceof Unscalable)) throw cause;
    const kind = cause.isPassing ? 'unavailable' : 'invalidParams';
    throw new Fault(kind, `${id} cannot be shown as a picture, because ${cause.message}`, { cause });
  }
}

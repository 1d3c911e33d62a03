import { z } from 'zod';
import { modifiedAt, type StoredFile } from '../../../content/media/file-table.js';
import { isImage, mediaTypeOf } from '../../../content/media/file-types.js';
import { withVersion } from '../../../content/media/media-urls.js';
import { photoFactsOf } from '../../../content/media/photo-facts.js';
import { callerOf } from '../../../foundation/base/actor.js';
import { Base64Text, Binary } from '../../../foundation/base/binary.js';
import { type Size } from '../../../foundation/base/picture-size.js';
import { baseName, depthOf } from '../../../foundation/ids/namespace.js';
import { spelledId } from '../../../foundation/ids/spelling.js';
import { type Settings } from '../../../foundation/settings/settings.js';
import type { Permitted } from '../../../identity/access/access.js';
import { defineMethod } from '../method.js';
import { flag, integerOr, mediaId, namespace, options, revision, scaling, text } from '../params.js';
import { authorOrAddress, binary, dateOf } from '../results.js';
import { linkSeconds, mediaUrlsFor } from '../signed-media.js';

const mediaInfo = z.object({
  id: z.string(),
  revision: z.int(),
  size: z.int(),
  permission: z.int(),
  isimage: z.boolean(),
  hash: z.string().describe('The MD5 of the content, if asked for.'),
  author: z.string(),
  mime: z.string(),
  width: z.int().optional().describe('Of a picture, as it is shown.'),
  height: z.int().optional(),
});

function describe(
  { item, level }: Permitted<StoredFile>,
  picture: Size | undefined,
  { mediaTypes }: Settings,
  asked: { hash: boolean; author: string },
): z.output<typeof mediaInfo> {
  const { id, revision, size } = item;
  return {
    id,
    revision,
    size,
    permission: level,
    isimage: isImage(id),
    hash: asked.hash ? item.md5 : '',
    author: asked.author,
    mime: mediaTypeOf(id, mediaTypes),
    ...picture,
  };
}

export const coreListMedia = defineMethod({
  name: 'core.listMedia',
  description: 'The files of a namespace, in id order.',
  params: {
    namespace,
    pattern: text.default('').describe('A regular expression for their ids, such as `/\\.pdf$/i`.'),
    depth: integerOr(1).describe('How many levels to list; 0 for all.'),
    hash: flag.default(false),
  },
  result: z.array(mediaInfo),
  scope: 'read',
  async run({ wiki, actor }, { namespace, pattern, depth, hash }) {
    const listed = await wiki.media.list(actor, namespace, pattern, depth);
    const sizes = await wiki.measurer.sizesOf(
      listed.map(({ item }) => item),
      callerOf(actor),
    );
    return listed.map((file) => describe(file, sizes.get(file.item.id), wiki.settings, { hash, author: '' }));
  },
});

export const coreGetMedia = defineMethod({
  name: 'core.getMedia',
  description: "A file's content, as base64 in a string.",
  params: { media: mediaId, rev: revision.default(0) },
  result: z.custom<Base64Text>().meta({ type: 'string' }),
  scope: 'read',
  faults: ['noMediaId', 'mediaMissing'],
  run: async ({ wiki, actor, reply }, { media, rev }) =>
    new Base64Text(await wiki.media.bytes(actor, media, rev, (size) => reply.reserve(size))),
});

export const coreGetMediaInfo = defineMethod({
  name: 'core.getMediaInfo',
  description: 'Details of a file. `author` and `hash` are filled in only if asked for.',
  params: {
    media: mediaId,
    rev: revision.default(0),
    author: flag.default(false),
    hash: flag.default(false),
  },
  result: mediaInfo.extend({
    name: z.string().describe('The name that it was uploaded with.'),
    modified: z.date().describe('The date that it was uploaded with, or else that of the upload.'),
    taken: z
      .string()
      .optional()
      .describe("Of a photo, by the camera's clock, such as `2026-03-01T14:05:00`."),
    caption: z.string().optional(),
    camera: z.string().optional(),
  }),
  scope: 'read',
  faults: ['noMediaId', 'mediaMissing'],
  async run({ wiki, actor }, { media, rev, ...asked }) {
    const file = await wiki.media.existing(actor, media, rev);
    const author = asked.author ? authorOrAddress(file.item) : '';
    const picture = await wiki.measurer.sizeOf(file.item, callerOf(actor));
    return {
      ...describe(file, picture, wiki.settings, { ...asked, author }),
      name: baseName(spelledId(file.item.id, file.item.spelling, wiki.settings)),
      modified: new Date(modifiedAt(file.item)),
      ...(await photoFactsOf(wiki.media.blobs, file.item)),
    };
  },
});

export const wikiGetMediaUrl = defineMethod({
  name: 'wiki.getMediaUrl',
  description:
    "An absolute URL for a file at one size, which works without signing in, on the caller's rights.",
  params: {
    id: mediaId,
    options: options({
      ...scaling,
      expiresIn: linkSeconds,
    }),
  },
  result: z.string(),
  scope: 'read',
  givesSecret: true,
  faults: ['noMediaId', 'mediaMissing'],
  async run(context, { id, options: { expiresIn, fit, ...wanted } }) {
    const { item: file } = await context.wiki.media.existing(context.actor, id);
    const query = new URLSearchParams();
    for (const [name, value] of Object.entries({ ...wanted, fit: Number(fit) }))
      if (value) query.set(name, String(value));
    return (await mediaUrlsFor(context, expiresIn))(file.id, withVersion(query, file.md5));
  },
});

export const wikiGetAttachments = defineMethod({
  name: 'wiki.getAttachments',
  description: 'The files of a namespace, in id order.',
  params: {
    namespace,
    options: options({
      depth: integerOr(0).describe("Levels counted from the namespace's first part; 0 for all."),
      hash: flag.default(false),
      pattern: text.default('').describe('A regular expression for their ids.'),
    }),
  },
  result: z.array(
    z.object({
      id: z.string(),
      file: z.string(),
      size: z.int(),
      mtime: z.int(),
      writable: z.boolean(),
      isimg: z.boolean(),
      hash: z.string().optional(),
      perms: z.int(),
      lastModified: z.date(),
    }),
  ),
  scope: 'read',
  async run({ wiki, actor }, { namespace, options: { depth, hash, pattern } }) {
    const root = wiki.ids.clean(namespace);
    // DokuWiki counts so, and the sync plugin takes a file that is not listed for deleted.
    const levels = depth && Math.max(depth - depthOf(root) + 1, 1);
    return (await wiki.media.list(actor, root, pattern, levels)).map(({ item, level }) => ({
      id: item.id,
      file: baseName(item.id),
      size: item.size,
      mtime: item.revision,
      writable: true,
      isimg: isImage(item.id),
      hash: hash ? item.md5 : undefined,
      perms: level,
      lastModified: dateOf(item),
    }));
  },
});

export const wikiGetAttachment = defineMethod({
  name: 'wiki.getAttachment',
  description: "A file's content.",
  params: { id: mediaId },
  result: binary,
  scope: 'read',
  faults: ['mediaMissing'],
  run: async ({ wiki, actor, reply }, { id }) =>
    new Binary(await wiki.media.bytes(actor, id, 0, (size) => reply.reserve(size))),
});

export const wikiGetAttachmentInfo = defineMethod({
  name: 'wiki.getAttachmentInfo',
  description: "A file's time and size. Both are zero if there is no such file.",
  params: { id: mediaId },
  result: z.object({ lastModified: z.date(), size: z.int() }),
  scope: 'read',
  async run({ wiki, actor }, { id }) {
    const file = (await wiki.media.find(actor, id))?.item ?? { revision: 0, size: 0 };
    return { lastModified: dateOf(file), size: file.size };
  },
});

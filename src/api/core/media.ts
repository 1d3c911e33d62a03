import { z } from 'zod';
import type { Permitted } from '../../access/access.js';
import { Fault } from '../../base/fault.js';
import type { StoredFile } from '../../files/file-table.js';
import { isWithinDepth } from '../../ids/namespace.js';
import { isImage } from '../../media/file-types.js';
import { overwriting } from '../../media/uploader.js';
import { defineMethod } from '../method.js';
import { base64, bytesOf, flag, mediaId, namespace, natural, revision, text } from '../params.js';
import { authorOrAddress, done, ids } from '../results.js';
import { UPLOAD_FAULTS } from '../save-faults.js';

const mediaInfo = z.object({
  id: z.string(),
  revision: z.int(),
  size: z.int(),
  permission: z.int(),
  isimage: z.boolean(),
  hash: z.string().describe('The MD5 of the content, if asked for.'),
  author: z.string(),
});

function describe(
  { item, level }: Permitted<StoredFile>,
  withHash: boolean,
  withAuthor: boolean,
): z.output<typeof mediaInfo> {
  const { id, revision, size } = item;
  return {
    id,
    revision,
    size,
    permission: level,
    isimage: isImage(id),
    hash: withHash ? item.md5 : '',
    author: withAuthor ? authorOrAddress(item) : '',
  };
}

export const listMedia = defineMethod({
  name: 'core.listMedia',
  description: 'The files of a namespace, in id order.',
  params: {
    namespace,
    pattern: text.default('').describe('A regular expression for their ids, such as `/\\.pdf$/i`.'),
    depth: natural.default(1).describe('How many levels to list; 0 for all.'),
    hash: flag.default(false),
  },
  result: z.array(mediaInfo),
  scope: 'read',
  async run({ wiki, actor }, { namespace, pattern, depth, hash }) {
    const root = wiki.ids.clean(namespace);
    const files = await wiki.media.list(actor, root, pattern);
    return files
      .filter(({ item }) => isWithinDepth(item.id, root, depth))
      .map((file) => describe(file, hash, false));
  },
});

export const getMedia = defineMethod({
  name: 'core.getMedia',
  description: "A file's content, as base64 in a string.",
  params: { media: mediaId, rev: revision.default(0) },
  result: z.string(),
  scope: 'read',
  faults: ['noMediaId', 'mediaMissing'],
  run: async ({ wiki, actor }, { media, rev }) =>
    (await wiki.media.bytes(actor, media, rev)).toString('base64'),
});

export const getMediaInfo = defineMethod({
  name: 'core.getMediaInfo',
  description: 'Details of a file. `author` and `hash` are filled in only if asked for.',
  params: {
    media: mediaId,
    rev: revision.default(0),
    author: flag.default(false),
    hash: flag.default(false),
  },
  result: mediaInfo,
  scope: 'read',
  faults: ['noMediaId', 'mediaMissing'],
  run: async ({ wiki, actor }, { media, rev, author, hash }) =>
    describe(await wiki.media.existing(actor, media, rev), hash, author),
});

export const getMediaUsage = defineMethod({
  name: 'core.getMediaUsage',
  description: 'The pages that use a file.',
  params: { media: mediaId },
  result: ids,
  scope: 'read',
  faults: ['noMediaId'],
  run: ({ wiki, actor }, { media }) => wiki.metadata.mediaUsage(actor, media),
});

export const saveMedia = defineMethod({
  name: 'core.saveMedia',
  description: 'Uploads a file. `PUT /media/ID` streams larger ones.',
  params: { media: mediaId, base64, overwrite: flag.default(false) },
  result: z.boolean(),
  scope: 'media',
  faults: UPLOAD_FAULTS,
  run: ({ wiki, actor }, { media, base64, overwrite }) =>
    done(wiki.uploader.save(actor, media, [bytesOf(base64)], overwriting(overwrite))),
});

export const deleteMedia = defineMethod({
  name: 'core.deleteMedia',
  description: 'Deletes a file that no page uses. Its history stays.',
  params: { media: mediaId },
  result: z.boolean(),
  scope: 'media',
  faults: ['noMediaId', 'mediaMissing', 'mediaInUse', 'vetoed'],
  async run({ wiki, actor }, { media }) {
    if (await wiki.uploader.remove(actor, media)) return true;
    throw new Fault('mediaMissing', wiki.ids.media(media));
  },
});

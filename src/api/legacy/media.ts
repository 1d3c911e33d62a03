// Clients read these structs by position, so the order of their members is part of the contract.
import { z } from 'zod';
import { Binary } from '../../base/binary.js';
import { Fault } from '../../base/fault.js';
import { baseName, isWithinDepth } from '../../ids/namespace.js';
import { isImage } from '../../media/file-types.js';
import { overwriting } from '../../media/uploader.js';
import { defineMethod } from '../method.js';
import { base64, bytesOf, flag, mediaId, namespace, natural, options, text } from '../params.js';
import { binary, dateOf } from '../results.js';
import { UPLOAD_FAULTS } from '../save-faults.js';

export const getAttachments = defineMethod({
  name: 'wiki.getAttachments',
  description: 'The files of a namespace, in id order.',
  params: {
    namespace,
    options: options({
      depth: natural.default(0).describe("Levels counted from the wiki's root; 0 for all."),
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
  run: async ({ wiki, actor }, { namespace, options: { depth, hash, pattern } }) =>
    (await wiki.media.list(actor, namespace, pattern))
      .filter(({ item }) => isWithinDepth(item.id, '', depth))
      .map(({ item, level }) => ({
        id: item.id,
        file: baseName(item.id),
        size: item.size,
        mtime: item.revision,
        writable: true,
        isimg: isImage(item.id),
        hash: hash ? item.md5 : undefined,
        perms: level,
        lastModified: dateOf(item),
      })),
});

export const getAttachment = defineMethod({
  name: 'wiki.getAttachment',
  description: "A file's content.",
  params: { id: mediaId },
  result: binary,
  scope: 'read',
  faults: ['mediaMissing'],
  run: async ({ wiki, actor }, { id }) => new Binary(await wiki.media.bytes(actor, id)),
});

export const getAttachmentInfo = defineMethod({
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

export const putAttachment = defineMethod({
  name: 'wiki.putAttachment',
  description: 'Uploads a file, and gives its clean id.',
  params: {
    id: mediaId,
    data: base64,
    options: options({ ow: flag.default(false).describe('Whether to overwrite.') }),
  },
  result: z.string(),
  scope: 'media',
  faults: UPLOAD_FAULTS,
  run: async ({ wiki, actor }, { id, data, options }) =>
    (await wiki.uploader.save(actor, id, [bytesOf(data)], overwriting(options.ow))).id,
});

export const deleteAttachment = defineMethod({
  name: 'wiki.deleteAttachment',
  description: 'Deletes a file that no page uses. Gives 0, as DokuWiki does.',
  params: { id: mediaId },
  result: z.int(),
  scope: 'media',
  faults: ['mediaInUse', 'mediaNotDeleted', 'vetoed'],
  async run({ wiki, actor }, { id }) {
    if (await wiki.uploader.remove(actor, id)) return 0;
    throw new Fault('mediaNotDeleted', `there is no ${wiki.ids.media(id)}`);
  },
});

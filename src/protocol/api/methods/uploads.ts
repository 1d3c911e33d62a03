import { z } from 'zod';
import { modifiedAt } from '../../../content/media/file-table.js';
import { overwriting } from '../../../content/media/uploader.js';
import type { FaultKind } from '../../../foundation/base/fault-catalogue.js';
import { Fault } from '../../../foundation/base/fault.js';
import { spelledId } from '../../../foundation/ids/spelling.js';
import { defineMethod } from '../method.js';
import { base64, bytesOf, flag, mediaId, natural, options, revision } from '../params.js';
import { done } from '../results.js';

const UPLOAD_FAULTS: readonly FaultKind[] = [
  'noMediaId',
  'badBase64',
  'emptyFile',
  'mediaExists',
  'uploadDenied',
  'extensionForbidden',
  'contentMismatch',
  'vetoed',
];

export const coreSaveMedia = defineMethod({
  name: 'core.saveMedia',
  description: 'Uploads a file. `PUT /media/ID` streams larger ones.',
  params: { media: mediaId, base64, overwrite: flag.default(false) },
  result: z.boolean(),
  scope: 'media',
  faults: UPLOAD_FAULTS,
  run: ({ wiki, actor }, { media, base64, overwrite }) =>
    done(wiki.uploader.save(actor, media, [bytesOf(base64)], overwriting(overwrite))),
});

export const wikiCheckUploads = defineMethod({
  name: 'wiki.checkUploads',
  description: 'What would become of each of these uploads. Nothing is stored.',
  params: {
    files: z
      .array(
        z.object({
          id: mediaId,
          size: natural.optional(),
          head: base64.optional().describe("The content's first 64 bytes, to check against its extension."),
        }),
      )
      .max(1000),
  },
  result: z.array(
    z.object({
      id: z.string().describe('The clean id; empty if there is none.'),
      exists: z.boolean(),
      hash: z.string().describe('The MD5 of the present file, if the caller may read it.'),
      refusal: z.string().describe('Why it would be refused; empty if it would not.'),
      modified: z.date().optional().describe('The date of the present file, if the caller may read it.'),
    }),
  ),
  scope: 'media',
  safe: true,
  faults: ['badBase64'],
  run: ({ wiki, actor }, { files }) =>
    wiki.uploadCheck.prospects(
      actor,
      files.map(({ head, ...file }) => ({ ...file, head: head === undefined ? undefined : bytesOf(head) })),
    ),
});

export const coreDeleteMedia = defineMethod({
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

export const wikiRevertMedia = defineMethod({
  name: 'wiki.revertMedia',
  description:
    'Makes an old revision of a file the current one, also after a deletion. Needs the scope `read` too.',
  params: { id: mediaId, rev: revision },
  result: z.object({ id: z.string(), revision: z.int() }),
  scope: 'media',
  faults: ['noMediaId', 'mediaMissing', 'uploadDenied', 'extensionForbidden', 'vetoed'],
  async run({ wiki: { media, uploader, settings }, actor }, { id: rawId, rev }) {
    const { item: old } = await media.existing(actor, await uploader.admit(actor, rawId), rev);
    const { id, revision } = await uploader.save(
      actor,
      spelledId(old.id, old.spelling, settings),
      media.blobs.read(old),
      overwriting(true),
      { size: old.size, modified: modifiedAt(old) },
    );
    return { id, revision };
  },
});

export const wikiPutAttachment = defineMethod({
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

export const wikiDeleteAttachment = defineMethod({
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

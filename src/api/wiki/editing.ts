import { z } from 'zod';
import { defineMethod } from '../method.js';
import { flag, mediaId, natural, options, pageId, text } from '../params.js';
import { done, ids } from '../results.js';
import { SAVE_FAULTS } from '../save-faults.js';

const note = {
  sum: text.default('').describe('A summary of the change.'),
  minor: flag.default(false).describe('Whether the edit is minor.'),
};

const baseRev = natural
  .optional()
  .describe(
    'The revision that the edit started from, or 0 if the page must not exist yet. Later changes are merged.',
  );

export const putPage = defineMethod({
  name: 'wiki.putPage',
  description: 'Saves a page. Blank text deletes it, and unchanged text adds no revision.',
  params: { id: pageId, text, options: options({ ...note, baseRev }) },
  result: z.boolean(),
  scope: 'write',
  faults: [...SAVE_FAULTS, 'conflict'],
  run: ({ wiki, actor }, { id, text, options: { sum, minor, baseRev } }) =>
    done(wiki.editor.save(actor, { id, text, baseRev }, { summary: sum, minor })),
});

export const edit = defineMethod({
  name: 'wiki.edit',
  description: 'Saves several pages, all or nothing.',
  params: { edits: z.array(z.object({ id: pageId, text, baseRev })), options: options(note) },
  result: z.array(z.object({ id: z.string(), revision: z.int(), merged: z.boolean() })),
  scope: 'write',
  faults: [...SAVE_FAULTS, 'conflict'],
  run: ({ wiki, actor }, { edits, options: { sum, minor } }) =>
    wiki.editor.saveAll(actor, edits, { summary: sum, minor }),
});

export const revert = defineMethod({
  name: 'wiki.revert',
  description: "Saves an old revision's text as a new one. That also restores a deleted page.",
  params: { id: pageId, rev: natural },
  result: z.object({ id: z.string(), revision: z.int() }),
  scope: 'write',
  faults: [...SAVE_FAULTS, 'pageMissing'],
  async run({ wiki, actor }, { id: rawId, rev }) {
    const { id, revision } = await wiki.editor.revert(actor, rawId, rev);
    return { id, revision };
  },
});

const moved = z.object({
  id: z.string(),
  rewritten: ids.describe('The other pages whose links were changed.'),
  skipped: ids.describe(
    'Pages that still link to the old id, because they are locked or the caller may only read them.',
  ),
});

export const movePage = defineMethod({
  name: 'wiki.movePage',
  description: 'Moves a page with its history, and rewrites the links to it and its own relative ones.',
  params: { from: pageId, to: pageId },
  result: moved,
  scope: 'write',
  faults: ['noPageId', 'pageMissing', 'targetExists', 'pageLocked', 'vetoed'],
  run: ({ wiki, actor }, { from, to }) => wiki.mover.movePage(actor, from, to),
});

export const moveMedia = defineMethod({
  name: 'wiki.moveMedia',
  description:
    'Moves a file with its history, and rewrites the pages that use it. Needs the right to delete it.',
  params: { from: mediaId, to: mediaId },
  result: moved,
  scope: 'media',
  faults: ['noMediaId', 'mediaMissing', 'targetExists', 'extensionForbidden', 'contentMismatch', 'vetoed'],
  run: ({ wiki, actor }, { from, to }) => wiki.mover.moveMedia(actor, from, to),
});

import { z } from 'zod';
import { defineMethod } from '../method.js';
import { flag, mediaId, options, pageId, text } from '../params.js';
import { done, ids } from '../results.js';

const moved = z.object({
  id: z.string(),
  rewritten: ids.describe('The other pages whose links were changed.'),
  skipped: ids.describe(
    'Pages that still link to the old id: they are locked or busy, the caller may only read them, or they have readers who may not read the new id.',
  ),
});

const moveOptions = options({ dryRun: flag.default(false).describe('Only says what the move would do.') });

export const wikiMovePage = defineMethod({
  name: 'wiki.movePage',
  description:
    'Moves a page with its history, its own access rules and its comments, and rewrites the links to it and its own relative ones. Needs the scope `read` too.',
  params: { from: pageId, to: pageId, options: moveOptions },
  result: moved,
  scope: 'write',
  faults: ['noPageId', 'pageMissing', 'targetExists', 'pageLocked', 'vetoed'],
  run: ({ wiki, actor }, { from, to, options }) => wiki.pageMover.move(actor, from, to, options),
});

export const wikiMoveMedia = defineMethod({
  name: 'wiki.moveMedia',
  description:
    'Moves a file with its history, and rewrites the pages that use it. Needs the right to delete it, and the scope `read` too.',
  params: { from: mediaId, to: mediaId, options: moveOptions },
  result: moved,
  scope: 'media',
  faults: ['noMediaId', 'mediaMissing', 'targetExists', 'extensionForbidden', 'contentMismatch', 'vetoed'],
  run: ({ wiki, actor }, { from, to, options }) => wiki.fileMover.move(actor, from, to, options),
});

export const wikiMoveNamespace = defineMethod({
  name: 'wiki.moveNamespace',
  description:
    'Moves the pages, files, templates and rules of a namespace, and rewrites the links. One with rules or templates needs an administrator. The same call finishes a move that was broken off.',
  params: { from: text, to: text, options: moveOptions },
  result: moved.extend({
    pages: ids.describe('Those that moved, by their old ids.'),
    media: ids,
    templates: z.int(),
    rules: z.int(),
    left: z
      .array(z.object({ kind: z.enum(['page', 'media']), id: z.string(), reason: z.string() }))
      .describe('What could not move now, such as a locked page. Call again for it.'),
  }),
  scope: 'write',
  faults: ['targetExists'],
  run: ({ wiki, actor }, { from, to, options }) => wiki.namespaceMover.move(actor, from, to, options),
});

export const moveRenamePage = defineMethod({
  name: 'plugin.move.renamePage',
  description: "`wiki.movePage` under the name that DokuWiki's move plugin gives it.",
  params: { fromId: pageId, toId: pageId },
  result: z.boolean(),
  scope: 'write',
  faults: wikiMovePage.faults,
  run: ({ wiki, actor }, { fromId, toId }) => done(wiki.pageMover.move(actor, fromId, toId)),
});

export const moveRenameMedia = defineMethod({
  name: 'plugin.move.renameMedia',
  description: "`wiki.moveMedia` under the name that DokuWiki's move plugin gives it.",
  params: { fromId: mediaId, toId: mediaId },
  result: z.boolean(),
  scope: 'media',
  faults: wikiMoveMedia.faults,
  run: ({ wiki, actor }, { fromId, toId }) => done(wiki.fileMover.move(actor, fromId, toId)),
});

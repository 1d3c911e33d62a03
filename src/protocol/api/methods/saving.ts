import { z } from 'zod';
import { defineMethod } from '../method.js';
import { flag, natural, options, pageId, syntax, text } from '../params.js';
import { done, saved } from '../results.js';
import { baseRev, note, SAVE_FAULTS } from '../save-params.js';

export const wikiPutPage = defineMethod({
  name: 'wiki.putPage',
  description: 'Saves a page. Blank text deletes it, and unchanged text adds no revision.',
  params: { id: pageId, text, options: options({ ...note, baseRev, syntax }) },
  result: z.boolean(),
  scope: 'write',
  faults: [...SAVE_FAULTS, 'conflict'],
  run: ({ wiki, actor }, { id, text, options: { sum, minor, baseRev, syntax } }) =>
    done(wiki.editor.save(actor, { id, text, baseRev, syntax }, { summary: sum, minor })),
});

const origin = z
  .enum(['folder', 'vault'])
  .optional()
  .describe(
    'For a new page that is a file: it keeps its name as `id` spells it, and from a vault it is a note.',
  );

export const wikiEdit = defineMethod({
  name: 'wiki.edit',
  description: 'Saves several pages, all or nothing.',
  params: { edits: z.array(z.object({ id: pageId, text, baseRev, syntax, origin })), options: options(note) },
  result: z.array(saved),
  scope: 'write',
  faults: [...SAVE_FAULTS, 'conflict'],
  run: ({ wiki, actor }, { edits, options: { sum, minor } }) =>
    wiki.editor.saveAll(actor, edits, { summary: sum, minor }),
});

export const wikiRevert = defineMethod({
  name: 'wiki.revert',
  description:
    "Saves an old revision's text as a new one. That also restores a deleted page, for anyone who may edit it.",
  params: {
    id: pageId,
    rev: natural,
    options: options({
      baseRev: baseRev.describe(
        'The latest revision that the caller has seen. If there is a later one, nothing is saved.',
      ),
    }),
  },
  result: z.object({ id: z.string(), revision: z.int() }),
  scope: 'write',
  faults: [...SAVE_FAULTS, 'pageMissing', 'conflict'],
  async run({ wiki, actor }, { id: rawId, rev, options }) {
    const { id, revision } = await wiki.editor.revert(actor, rawId, rev, options.baseRev);
    return { id, revision };
  },
});

const saving = {
  params: { page: pageId, text, summary: text.default(''), isminor: flag.default(false) },
  result: z.boolean(),
  scope: 'write',
  faults: SAVE_FAULTS,
} as const;

export const coreSavePage = defineMethod({
  name: 'core.savePage',
  description: 'Saves a page. Blank text deletes it.',
  ...saving,
  run: ({ wiki, actor }, { page, text, summary, isminor }) =>
    done(wiki.editor.save(actor, { id: page, text }, { summary, minor: isminor })),
});

export const coreAppendPage = defineMethod({
  name: 'core.appendPage',
  description: 'Adds text to the end of a page, or creates it. Simultaneous calls all land.',
  ...saving,
  run: ({ wiki, actor }, { page, text, summary, isminor }) =>
    done(wiki.editor.append(actor, page, text, { summary, minor: isminor })),
});

export const dokuwikiAppendPage = defineMethod({
  name: 'dokuwiki.appendPage',
  description: 'Adds text to the end of a page, or creates it.',
  params: { id: pageId, text, options: options({ sum: text.default(''), minor: flag.default(false) }) },
  result: z.boolean(),
  scope: 'write',
  faults: SAVE_FAULTS,
  run: ({ wiki, actor }, { id, text, options: { sum, minor } }) =>
    done(wiki.editor.append(actor, id, text, { summary: sum, minor })),
});

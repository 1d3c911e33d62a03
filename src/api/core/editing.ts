import { z } from 'zod';
import { defineMethod } from '../method.js';
import { flag, pageId, text, texts } from '../params.js';
import { done, ids } from '../results.js';
import { SAVE_FAULTS } from '../save-faults.js';

const saving = {
  params: { page: pageId, text, summary: text.default(''), isminor: flag.default(false) },
  result: z.boolean(),
  scope: 'write',
  faults: SAVE_FAULTS,
} as const;

export const savePage = defineMethod({
  name: 'core.savePage',
  description: 'Saves a page. Blank text deletes it.',
  ...saving,
  run: ({ wiki, actor }, { page, text, summary, isminor }) =>
    done(wiki.editor.save(actor, { id: page, text }, { summary, minor: isminor })),
});

export const appendPage = defineMethod({
  name: 'core.appendPage',
  description: 'Adds text to the end of a page, or creates it. Simultaneous calls all land.',
  ...saving,
  run: ({ wiki, actor }, { page, text, summary, isminor }) =>
    done(wiki.editor.append(actor, page, text, { summary, minor: isminor })),
});

const locking = { params: { pages: texts }, result: ids, scope: 'write' } as const;

export const lockPages = defineMethod({
  name: 'core.lockPages',
  description:
    'Keeps others from saving these pages until the caller saves, unlocks or lets the lock expire. Gives those locked.',
  ...locking,
  async run({ wiki, actor }, { pages }) {
    const worked = await wiki.locks.lock(actor, pages);
    return pages.filter((_page, at) => worked[at]).map((page) => wiki.ids.page(page));
  },
});

export const unlockPages = defineMethod({
  name: 'core.unlockPages',
  description: "Ends the caller's locks. Gives the pages that were unlocked.",
  ...locking,
  async run({ wiki, actor }, { pages }) {
    const worked = await wiki.locks.unlock(actor, pages);
    return pages.filter((_page, at) => worked[at]).map((page) => wiki.ids.page(page));
  },
});

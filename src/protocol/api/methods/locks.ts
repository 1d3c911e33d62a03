import { z } from 'zod';
import { defineMethod, FOR_ADMINS } from '../method.js';
import { options, pageId, texts } from '../params.js';
import { ids, wholeSeconds } from '../results.js';

const locking = { params: { pages: texts }, result: ids, scope: 'write' } as const;

export const coreLockPages = defineMethod({
  name: 'core.lockPages',
  description:
    'Keeps others from saving these pages until the caller saves, unlocks or lets the lock expire. Gives those locked.',
  ...locking,
  async run({ wiki, actor }, { pages }) {
    const worked = await wiki.locks.lock(actor, pages);
    return pages.filter((_page, at) => worked[at]).map((page) => wiki.ids.page(page));
  },
});

export const coreUnlockPages = defineMethod({
  name: 'core.unlockPages',
  description: "Ends the caller's locks. Gives the pages that were unlocked.",
  ...locking,
  async run({ wiki, actor }, { pages }) {
    const worked = await wiki.locks.unlock(actor, pages);
    return pages.filter((_page, at) => worked[at]).map((page) => wiki.ids.page(page));
  },
});

export const wikiGetLock = defineMethod({
  name: 'wiki.getLock',
  description: 'Whether a page is locked, and by whom.',
  params: { id: pageId },
  result: z.object({
    locked: z.boolean(),
    holder: z.string().optional().describe('Their login. Empty for someone who is not signed in.'),
    own: z.boolean().optional().describe("Whether it is the caller's."),
    expires: z.date().optional(),
  }),
  scope: 'read',
  faults: ['noPageId'],
  async run({ wiki, actor }, { id }) {
    const lock = await wiki.locks.find(actor, id);
    return lock
      ? { locked: true, holder: lock.login, own: lock.isOwn, expires: wholeSeconds(lock.expiresAt) }
      : { locked: false };
  },
});

export const wikiBreakLocks = defineMethod({
  name: 'wiki.breakLocks',
  description: 'Ends the locks on these pages, whoever holds them. Gives the pages that were locked.',
  params: { ids: texts },
  result: ids,
  ...FOR_ADMINS,
  run: ({ wiki, actor }, { ids }) => wiki.locks.break(actor, ids),
});

const sent = z.array(z.string());

export const dokuwikiSetLocks = defineMethod({
  name: 'dokuwiki.setLocks',
  description: 'Locks and unlocks pages. The result names them as they were sent.',
  params: { set: options({ lock: texts.default([]), unlock: texts.default([]) }) },
  result: z.object({ locked: sent, lockfail: sent, unlocked: sent, unlockfail: sent }),
  scope: 'write',
  async run({ wiki, actor }, { set: { lock, unlock } }) {
    const [locked, unlocked] = [await wiki.locks.lock(actor, lock), await wiki.locks.unlock(actor, unlock)];
    return {
      locked: lock.filter((_id, at) => locked[at]),
      lockfail: lock.filter((_id, at) => !locked[at]),
      unlocked: unlock.filter((_id, at) => unlocked[at]),
      unlockfail: unlock.filter((_id, at) => !unlocked[at]),
    };
  },
});

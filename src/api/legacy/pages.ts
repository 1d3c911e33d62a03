// Clients read these structs by position, so the order of their members is part of the contract.
import { z } from 'zod';
import * as core from '../core/pages.js';
import { alias, defineMethod } from '../method.js';
import { flag, natural, options, pageId, revision, text, texts } from '../params.js';
import { authorOrAddress, changeType, dateOf, done, HISTORY_ENTRIES } from '../results.js';
import { SAVE_FAULTS } from '../save-faults.js';

const atRevision = { id: pageId, rev: revision.default(0) };

export const getPageHTML = defineMethod({
  name: 'wiki.getPageHTML',
  description: 'A page as HTML. Empty if there is no such page or revision.',
  params: atRevision,
  result: z.string(),
  scope: 'read',
  async run({ wiki, actor }, { id, rev }) {
    const version = await wiki.pages.version(actor, id, rev);
    return version ? wiki.rendering.html(actor, version) : '';
  },
});

export const getPageInfo = defineMethod({
  name: 'wiki.getPageInfo',
  description: 'Who changed a page, and when.',
  params: atRevision,
  result: z.object({ name: z.string(), lastModified: z.date(), author: z.string(), version: z.int() }),
  scope: 'read',
  faults: ['pageMissing'],
  async run({ wiki, actor }, { id, rev }) {
    const { page, revision } = await wiki.pages.existing(actor, id, rev);
    const change = await wiki.pages.change(actor, page.id, revision);
    return {
      name: page.id,
      lastModified: dateOf(change),
      author: authorOrAddress(change),
      version: revision,
    };
  },
});

export const getPageHTMLVersion = alias('wiki.getPageHTMLVersion', getPageHTML);
export const getPageInfoVersion = alias('wiki.getPageInfoVersion', getPageInfo);
export const getBackLinks = alias('wiki.getBackLinks', core.getPageBackLinks);

export const getPageVersions = defineMethod({
  name: 'wiki.getPageVersions',
  description: "Twenty entries of a page's history, newest first.",
  params: { id: pageId, first: natural.default(0).describe('How many entries to skip.') },
  result: z.array(
    z.object({
      user: z.string(),
      ip: z.string(),
      type: changeType,
      sum: z.string(),
      modified: z.date(),
      version: z.int(),
    }),
  ),
  scope: 'read',
  run: async ({ wiki, actor }, { id, first }) =>
    (await wiki.pages.history(actor, id, { skip: first, limit: HISTORY_ENTRIES })).map((change) => {
      const { author, address, type, summary, revision } = change;
      return { user: author, ip: address, type, sum: summary, modified: dateOf(change), version: revision };
    }),
});

export const listLinks = defineMethod({
  name: 'wiki.listLinks',
  description: 'The local and external links on a page, in their order.',
  params: { id: pageId },
  result: core.getPageLinks.result,
  scope: 'read',
  async run({ wiki, actor }, { id }) {
    const version = await wiki.pages.version(actor, id);
    return version
      ? (await wiki.rendering.links(actor, version)).filter(({ type }) => type !== 'interwiki')
      : [];
  },
});

export const appendPage = defineMethod({
  name: 'dokuwiki.appendPage',
  description: 'Adds text to the end of a page, or creates it.',
  params: { id: pageId, text, options: options({ sum: text.default(''), minor: flag.default(false) }) },
  result: z.boolean(),
  scope: 'write',
  faults: SAVE_FAULTS,
  run: ({ wiki, actor }, { id, text, options: { sum, minor } }) =>
    done(wiki.editor.append(actor, id, text, { summary: sum, minor })),
});

const sent = z.array(z.string());

export const setLocks = defineMethod({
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

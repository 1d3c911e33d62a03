// Clients read these structs by position, so the order of their members is part of the contract.
import { z } from 'zod';
import type { Permitted } from '../../access/access.js';
import type { Change } from '../../changes/change.js';
import { isWithinDepth } from '../../ids/namespace.js';
import { defineMethod } from '../method.js';
import { flag, namespace, natural, options, since, text, timestamp } from '../params.js';
import { dateOf, listTitle } from '../results.js';

export const getPagelist = defineMethod({
  name: 'dokuwiki.getPagelist',
  description: 'The pages of a namespace, in id order.',
  params: {
    namespace,
    options: options({
      depth: natural.default(0).describe("Levels counted from the wiki's root; 0 for all."),
      hash: flag.default(false),
    }),
  },
  result: z.array(
    z.object({ id: z.string(), rev: z.int(), mtime: z.int(), size: z.int(), hash: z.string().optional() }),
  ),
  scope: 'read',
  run: async ({ wiki, actor }, { namespace, options }) =>
    (await wiki.pages.list(actor, namespace))
      .filter(({ item }) => isWithinDepth(item.id, '', options.depth))
      .map(({ item: { id, revision, size, hash } }) => ({
        id,
        rev: revision,
        mtime: revision,
        size,
        hash: options.hash ? hash : undefined,
      })),
});

export const getAllPages = defineMethod({
  name: 'wiki.getAllPages',
  description: 'Every page, in id order.',
  params: {},
  result: z.array(z.object({ id: z.string(), perms: z.int(), size: z.int(), lastModified: z.date() })),
  scope: 'read',
  run: async ({ wiki, actor }) =>
    (await wiki.pages.list(actor, '')).map(({ item, level }) => ({
      id: item.id,
      perms: level,
      size: item.size,
      lastModified: dateOf(item),
    })),
});

export const search = defineMethod({
  name: 'dokuwiki.search',
  description: 'Every hit for a query, scored by occurrences, with snippets on the first 15.',
  params: { query: text },
  result: z.array(
    z.object({
      id: z.string(),
      score: z.int(),
      rev: z.int(),
      mtime: z.int(),
      size: z.int(),
      snippet: z.string(),
      title: z.string(),
    }),
  ),
  scope: 'read',
  run: async ({ wiki, actor }, { query }) =>
    (await wiki.search.all(actor, query)).map(({ item, score, snippet }) => {
      const { id, revision, size } = item;
      return {
        id,
        score,
        rev: revision,
        mtime: revision,
        size,
        snippet,
        title: listTitle(item, wiki.settings),
      };
    }),
});

const recentChange = z.object({
  name: z.string(),
  lastModified: z.date(),
  author: z.string(),
  version: z.int(),
  perms: z.int(),
  size: z.int(),
});
const recent = {
  params: { timestamp },
  result: z.array(recentChange),
  scope: 'read',
  faults: ['badTimestamp'],
} as const;

function describe({ item, level }: Permitted<Change>): z.output<typeof recentChange> {
  return {
    name: item.id,
    lastModified: dateOf(item),
    author: item.author,
    version: item.revision,
    perms: level,
    size: item.size,
  };
}

export const getRecentChanges = defineMethod({
  name: 'wiki.getRecentChanges',
  description: 'The latest change to each page changed since a time, oldest first.',
  ...recent,
  run: async ({ wiki, actor }, { timestamp }) =>
    (await wiki.pages.recent(actor, since(timestamp))).map(describe),
});

export const getRecentMediaChanges = defineMethod({
  name: 'wiki.getRecentMediaChanges',
  description: 'The latest change to each file changed since a time, oldest first.',
  ...recent,
  run: async ({ wiki, actor }, { timestamp }) =>
    (await wiki.media.recent(actor, since(timestamp))).map(describe),
});

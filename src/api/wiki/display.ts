import { z } from 'zod';
import { limitExceeded } from '../../base/fault.js';
import { namespaceOf } from '../../ids/namespace.js';
import { tableOfContents } from '../../markup/sections.js';
import { defineMethod, FOR_ADMINS } from '../method.js';
import { flag, namespace, options, pageId, revision, text, texts } from '../params.js';
import { done } from '../results.js';

export const preview = defineMethod({
  name: 'wiki.preview',
  description: 'The HTML that a text would have as that page. Nothing is saved.',
  params: { id: pageId, text },
  result: z.string(),
  scope: 'read',
  faults: ['noPageId'],
  run: ({ wiki, actor }, { id, text }) => wiki.rendering.preview(actor, id, text),
});

export const getPageTree = defineMethod({
  name: 'wiki.getPageTree',
  description:
    "A page's syntax tree and table of contents. `start` and `end` are offsets in its text, in UTF-16 units.",
  params: { id: pageId, rev: revision.default(0) },
  result: z.object({
    type: z.string(),
    start: z.int(),
    end: z.int(),
    children: z.array(
      z.object({ type: z.string(), start: z.int(), end: z.int() }).meta({ additionalProperties: true }),
    ),
    toc: z.array(z.object({ level: z.int(), title: z.string(), anchor: z.string() })),
  }),
  scope: 'read',
  faults: ['noPageId', 'pageMissing'],
  async run({ wiki, actor }, { id, rev }) {
    const { text } = await wiki.pages.existing(actor, id, rev);
    return wiki.trees.useAsWritten(text, (tree) => ({ ...tree, toc: tableOfContents(tree) }));
  },
});

export const getJsInfo = defineMethod({
  name: 'wiki.getJsInfo',
  description: "DokuWiki's JSINFO for a page, with what plugins add for this caller.",
  params: { id: pageId.default('') },
  result: z.record(z.string(), z.unknown()),
  scope: 'read',
  async run({ wiki: { ids, settings, access, events }, actor }, { id: rawId }) {
    const id = ids.clean(rawId) || settings.startPage;
    await access.require(actor, 'read', 'page', id);
    const usesHeading = (place: string): number => Number([place, 'always'].includes(settings.useHeading));
    const jsInfo = {
      id,
      namespace: namespaceOf(id),
      ACT: 'show',
      useHeadingNavigation: usesHeading('navigation'),
      useHeadingContent: usesHeading('content'),
    };
    return (await events.filter('DOKUWIKI_STARTED', { actor, jsInfo })).jsInfo;
  },
});

const inherited = flag.default(false).describe('Whether it also serves the namespaces below.');

export const setTemplate = defineMethod({
  name: 'wiki.setTemplate',
  description: 'Sets the text that new pages of a namespace start from. Empty text removes it.',
  params: { namespace, text, options: options({ inherited }) },
  result: z.boolean(),
  ...FOR_ADMINS,
  run: ({ wiki, actor }, { namespace, text, options }) =>
    done(wiki.templates.set(actor, { namespace, text, ...options })),
});

export const listTemplates = defineMethod({
  name: 'wiki.listTemplates',
  description: 'Every namespace template.',
  params: {},
  result: z.array(z.object({ namespace: z.string(), inherited: z.boolean(), text: z.string() })),
  ...FOR_ADMINS,
  safe: true,
  run: ({ wiki, actor }) => wiki.templates.list(actor),
});

export const cleanIds = defineMethod({
  name: 'wiki.cleanIds',
  description: 'The id that this wiki makes of each name. Empty where nothing is left, or too much.',
  params: { names: texts },
  result: z.array(z.string()),
  scope: 'none',
  safe: true,
  run({ wiki: { ids, settings } }, { names }) {
    if (names.length > settings.maxBatchCalls)
      throw limitExceeded('too many names', 'maxBatchCalls', settings.maxBatchCalls);
    return names.map((name) => ids.cleanIfShort(name) ?? '');
  },
});

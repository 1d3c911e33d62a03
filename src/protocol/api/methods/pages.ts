import { z } from 'zod';
import { titleOf } from '../../../content/markup/sections.js';
import { hashOfText } from '../../../content/pages/page.js';
import { sourceOf } from '../../../content/pages/pages.js';
import { callerOf } from '../../../foundation/base/actor.js';
import { SYNTAXES } from '../../../foundation/base/syntax.js';
import { alias, defineMethod } from '../method.js';
import { flag, pageId, revision } from '../params.js';
import { authorOrAddress, dateOf, listTitle, pageInfo } from '../results.js';

export const wikiGetPage = defineMethod({
  name: 'wiki.getPage',
  description:
    "A page's text, now or at a revision. If the page does not exist, its namespace's template or nothing.",
  params: { id: pageId, rev: revision.default(0) },
  result: z.string(),
  scope: 'read',
  faults: ['noPageId'],
  run: ({ wiki, actor }, { id, rev }) => wiki.pages.text(actor, id, rev),
});

export const wikiGetPageVersion = alias('wiki.getPageVersion', wikiGetPage);

export const wikiGetSyntax = defineMethod({
  name: 'wiki.getSyntax',
  description:
    'The markup of a page, now or at a revision. If the page does not exist, the one that it would get.',
  params: { id: pageId, rev: revision.default(0) },
  result: z.enum(SYNTAXES),
  scope: 'read',
  faults: ['noPageId', 'pageMissing'],
  async run({ wiki: { pages, settings }, actor }, { id, rev }) {
    const version = await (rev ? pages.existing(actor, id, rev) : pages.version(actor, id));
    return version ? sourceOf(version).syntax : settings.syntax;
  },
});

export const coreGetPage = defineMethod({
  name: 'core.getPage',
  description: "A page's text. If the page does not exist, its namespace's template or nothing.",
  params: { page: pageId, rev: revision.default(0) },
  result: z.string(),
  scope: 'read',
  faults: ['noPageId'],
  run: ({ wiki, actor }, { page, rev }) => wiki.pages.text(actor, page, rev),
});

export const coreGetPageInfo = defineMethod({
  name: 'core.getPageInfo',
  description: 'Details of a page. `author` and `hash` are filled in only if asked for.',
  params: { page: pageId, rev: revision.default(0), author: flag.default(false), hash: flag.default(false) },
  result: pageInfo,
  scope: 'read',
  faults: ['noPageId', 'pageMissing'],
  async run({ wiki, actor }, { page: rawId, rev, author, hash }) {
    const version = await wiki.pages.existing(actor, rawId, rev);
    const { page, revision, text } = version;
    const { id } = page;
    const title =
      revision === page.revision
        ? page.title
        : await wiki.trees.read(sourceOf(version), titleOf, callerOf(actor));
    return {
      id,
      revision,
      size: Buffer.byteLength(text),
      title: listTitle({ id, title }, wiki.settings),
      permission: await wiki.access.level(actor, 'page', id),
      hash: hash ? hashOfText(text) : '',
      author: author ? authorOrAddress(await wiki.pages.change(actor, id, revision)) : '',
    };
  },
});

export const wikiGetPageInfo = defineMethod({
  name: 'wiki.getPageInfo',
  description: 'Who changed a page, and when.',
  params: { id: pageId, rev: revision.default(0) },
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

export const wikiGetPageInfoVersion = alias('wiki.getPageInfoVersion', wikiGetPageInfo);

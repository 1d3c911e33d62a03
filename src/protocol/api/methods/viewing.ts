import { z } from 'zod';
import { directionOf } from '../../../content/pages/languages.js';
import { TREE_KINDS } from '../../../content/pages/page-tree.js';
import { MOST_BACKLINKS } from '../../../content/rendering/viewer.js';
import { SYNTAXES } from '../../../foundation/base/syntax.js';
import { defineMethod } from '../method.js';
import {
  flag,
  kind,
  namespace,
  options,
  pageId,
  pagingOptions,
  revision,
  since,
  text,
  timestamp,
  withinLimit,
} from '../params.js';
import { heading, metadata, next, titledPages, wholeSeconds } from '../results.js';
import { linkSeconds, mediaUrlsFor } from '../signed-media.js';
import { patternsIn, urlOptions } from '../url-patterns.js';

export const wikiView = defineMethod({
  name: 'wiki.view',
  description:
    'All that a page view needs. It follows moves and redirects as far as the caller may read. A page that does not exist has `exists` false, and may still have backlinks.',
  params: {
    id: text
      .default('')
      .describe('A page, `namespace:` for its start page, or nothing for that of the wiki.'),
    options: options({
      rev: revision.default(0),
      redirect: flag.default(true).describe('Whether to follow moves and redirects.'),
      signMedia: flag
        .default(false)
        .describe(
          "Whether the URLs of files are absolute, and work without signing in, on the caller's rights.",
        ),
      expiresIn: linkSeconds,
      at: timestamp.optional().describe('In place of `rev`: the page as it was at this time.'),
      ...urlOptions,
    }),
  },
  result: z.object({
    id: z.string(),
    exists: z.boolean(),
    title: z.string().describe('The first heading, or else the id.'),
    html: z.string(),
    toc: z
      .array(heading.extend({ page: z.string().optional().describe('The page that it is included from.') }))
      .readonly(),
    revision: z.int().describe('0 if it does not exist.'),
    modified: z.date(),
    author: z.string(),
    permission: z.int(),
    syntax: z.enum(SYNTAXES),
    meta: metadata.describe('As it is now, also for an old revision.'),
    breadcrumbs: titledPages.describe('The start pages of the namespaces around it, outermost first.'),
    backlinks: titledPages.describe(`The first ${MOST_BACKLINKS} by id.`),
    moreBacklinks: z.boolean().describe('Whether there are more, which `core.getPageBackLinks` gives.'),
    currentRevision: z.int(),
    redirectedFrom: z.string().optional(),
    anchor: z.string().optional().describe('The section that a redirect names.'),
    mediaNamespace: z.string().describe('Where a file is hidden from all who may not read this page.'),
    language: z.string().describe('Its metadata `lang`, or else that of its namespace or of the wiki.'),
    direction: z.enum(['ltr', 'rtl']),
    sidebar: z.string().optional().describe('The id of the nearest sidebar page.'),
    deleted: z
      .object({ revision: z.int(), time: z.date(), author: z.string() })
      .optional()
      .describe('If it does not exist now, but has a history.'),
  }),
  scope: 'read',
  faults: ['noPageId', 'pageMissing', 'badTimestamp'],
  async run(context, { id: written, options }) {
    const { rev, redirect, signMedia, expiresIn, at } = options;
    const { wiki, actor } = context;
    const mediaUrl = signMedia ? await mediaUrlsFor(context, expiresIn) : undefined;
    const view = await wiki.viewer.view(actor, written, {
      revision: rev,
      followsRedirects: redirect,
      at: at === undefined ? undefined : since(at),
      mediaUrl,
      patterns: patternsIn(options),
    });
    const { content, deletion } = view;
    context.reply.reserve(content.html.length);
    // The length of a compressed reply could give a signature away.
    if (signMedia && actor.user) context.staysUncompressed = true;
    // `toc` and `meta` are copied, because they may come from caches and a plugin's handler may change the result.
    return {
      id: view.id,
      exists: content.exists,
      title: content.title || view.id,
      html: content.html,
      toc: content.toc.map((entry) => ({ ...entry })),
      revision: content.revision,
      modified: wholeSeconds(content.time),
      author: content.author,
      permission: view.permission,
      syntax: content.syntax,
      meta: structuredClone(view.meta),
      breadcrumbs: view.breadcrumbs,
      backlinks: view.backlinks,
      moreBacklinks: view.hasMoreBacklinks,
      currentRevision: view.currentRevision,
      redirectedFrom: view.redirectedFrom,
      anchor: view.anchor,
      mediaNamespace: view.mediaNamespace,
      language: view.language,
      direction: directionOf(view.language),
      sidebar: view.sidebar,
      deleted: deletion && {
        revision: deletion.revision,
        time: wholeSeconds(deletion.time),
        author: deletion.author,
      },
    };
  },
});

export const wikiGetTranslations = defineMethod({
  name: 'wiki.getTranslations',
  description: 'A page in each language, in a wiki that has a namespace for each. Otherwise empty.',
  params: { id: pageId },
  result: z.array(z.object({ language: z.string(), id: z.string(), exists: z.boolean() })),
  scope: 'read',
  faults: ['noPageId'],
  run: ({ wiki, actor }, { id }) => wiki.viewer.translations(actor, id),
});

export const wikiGetTree = defineMethod({
  name: 'wiki.getTree',
  description:
    'One level of the wiki: the namespaces that hold something readable, then the pages or files, each sorted by title.',
  params: { namespace, options: options({ ...pagingOptions(1000), kind }) },
  result: z.object({
    items: z.array(
      z.object({
        kind: z.enum(TREE_KINDS),
        id: z.string(),
        title: z
          .string()
          .describe("The first heading of the page or start page, or else the id's last part."),
        start: z.string().optional().describe("A namespace's start page, if it has one."),
        size: z.int().optional().describe('Of a file.'),
        revision: z.int().optional().describe('Of a file.'),
      }),
    ),
    next,
  }),
  scope: 'read',
  run: ({ wiki, actor }, { namespace, options }) =>
    (options.kind === 'media' ? wiki.fileTree : wiki.pageTree).level(
      actor,
      namespace,
      withinLimit(wiki.settings, options),
    ),
});

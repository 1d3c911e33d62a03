import { z } from 'zod';
import { checkTreeSize } from '../../../content/markup/rendered-size.js';
import { tableOfContents } from '../../../content/markup/sections.js';
import { sourceOf } from '../../../content/pages/pages.js';
import { callerOf } from '../../../foundation/base/actor.js';
import { runPaced } from '../../../foundation/base/steps.js';
import { SYNTAXES } from '../../../foundation/base/syntax.js';
import { namespaceOf } from '../../../foundation/ids/namespace.js';
import { alias, defineMethod } from '../method.js';
import { options, pageId, revision, syntax, text } from '../params.js';
import { heading } from '../results.js';
import { patternsIn, urlOptions } from '../url-patterns.js';

export const coreGetPageHTML = defineMethod({
  name: 'core.getPageHTML',
  description: 'A page as HTML.',
  params: { page: pageId, rev: revision.default(0) },
  result: z.string(),
  scope: 'read',
  faults: ['noPageId', 'pageMissing'],
  run: async ({ wiki, actor }, { page, rev }) =>
    wiki.rendering.html(actor, await wiki.pages.existing(actor, page, rev)),
});

export const wikiGetPageHTML = defineMethod({
  name: 'wiki.getPageHTML',
  description: 'A page as HTML. Empty if there is no such page or revision.',
  params: { id: pageId, rev: revision.default(0) },
  result: z.string(),
  scope: 'read',
  async run({ wiki, actor }, { id, rev }) {
    const version = await wiki.pages.version(actor, id, rev);
    return version ? wiki.rendering.html(actor, version) : '';
  },
});

export const wikiGetPageHTMLVersion = alias('wiki.getPageHTMLVersion', wikiGetPageHTML);

export const wikiPreview = defineMethod({
  name: 'wiki.preview',
  description: 'The HTML that a text would have as that page. Nothing is saved.',
  params: {
    id: pageId,
    text,
    options: options({
      syntax,
      section: text
        .optional()
        .describe(
          'The anchor of the section that the text would replace, so that it can use the definitions and footnotes of the rest.',
        ),
      rev: revision.default(0).describe('The revision that has this section.'),
      ...urlOptions,
    }),
  },
  result: z.string(),
  scope: 'read',
  faults: ['noPageId', 'pageMissing', 'partMissing', 'partAmbiguous'],
  async run({ wiki, actor }, { id, text, options }) {
    const { section, rev, syntax } = options;
    const source =
      section === undefined
        ? { text, syntax }
        : await wiki.partEditor.withSection(actor, id, section, text, rev);
    return wiki.rendering.preview(actor, id, source.text, { ...source, patterns: patternsIn(options) });
  },
});

export const wikiGetPageTree = defineMethod({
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
    toc: z.array(heading),
    syntax: z.enum(SYNTAXES),
  }),
  scope: 'read',
  faults: ['noPageId', 'pageMissing'],
  async run({ wiki, actor }, { id, rev }) {
    const source = sourceOf(await wiki.pages.existing(actor, id, rev));
    return wiki.trees.readAsWritten(
      source,
      async (tree) => {
        await runPaced(checkTreeSize(tree, wiki.settings));
        return { ...tree, syntax: source.syntax, toc: tableOfContents(tree) };
      },
      callerOf(actor),
    );
  },
});

export const wikiGetJsInfo = defineMethod({
  name: 'wiki.getJsInfo',
  description: "DokuWiki's JSINFO for a page, with what plugins add for this caller.",
  params: { id: pageId.default('') },
  result: z.record(z.string(), z.unknown()),
  scope: 'read',
  // Plugins put form tokens here.
  givesSecret: true,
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

import { Fault, quote } from '../../../foundation/base/fault.js';
import { wikiDiff, wikiGetRevisions } from '../../../protocol/api/methods/history.js';
import { coreGetPageInfo, wikiGetPage, wikiGetSyntax } from '../../../protocol/api/methods/pages.js';
import { wikiGetPageTree } from '../../../protocol/api/methods/rendering.js';
import { wikiGetSection } from '../../../protocol/api/methods/sections.js';
import { changeType } from '../../../protocol/api/results.js';
import { cursor, goingOn, pagingParams, partOf, shortened } from '../paging.js';
import { answer, defineTool, READING } from '../tool.js';

const { id, rev } = wikiGetPage.params;

export const readPage = defineTool({
  name: 'read_page',
  title: 'Read a page or section',
  description:
    'The source of a page, or of one section with its heading and subsections. It gives the revision, which edits take as baseRev, and the syntax. A long text comes in parts; get_outline and anchor are then the quicker way.',
  params: {
    id,
    anchor: wikiGetSection.params.anchor
      .optional()
      .describe('A section, by its anchor or heading. Leave it out for the whole page.'),
    rev,
    cursor,
  },
  ...READING,
  async run({ call }, { id, anchor, rev, cursor }) {
    const section = anchor ? await call(wikiGetSection, { id, anchor }) : undefined;
    if (section && rev && rev !== section.revision)
      throw new Fault(
        'invalidParams',
        `only the current revision, ${section.revision}, can be read by section; leave out rev or anchor`,
      );
    // All else is asked of one revision, so that a save in between cannot pair it with another's text.
    const { id: cleanId, revision } = await call(coreGetPageInfo, {
      page: id,
      rev: section?.revision ?? rev,
    });
    const syntax = await call(wikiGetSyntax, { id, rev: revision });
    const { part, facts } = partOf(section?.text ?? (await call(wikiGetPage, { id, rev: revision })), cursor);
    return answer({ id: cleanId, anchor: section && anchor, revision, syntax, ...facts }, part);
  },
});

export const readTemplate = defineTool({
  name: 'read_template',
  title: 'Read the template for a new page',
  description:
    "The text that a new page with this id should start from, by its namespace's template. It is empty where there is none.",
  params: { id, cursor },
  ...READING,
  async run({ request: { wiki, actor } }, { id: written, cursor }) {
    const id = wiki.ids.page(written);
    const { part, facts } = partOf(await wiki.templates.forNewPage(actor, id), cursor);
    return answer({ id, ...facts }, part);
  },
});

export const getOutline = defineTool({
  name: 'get_outline',
  title: "List a page's headings",
  description:
    "A page's headings in their order, each with the anchor that read_page and write_section take.",
  params: { id, cursor },
  ...READING,
  async run({ call }, { id, cursor }) {
    const { id: cleanId, revision, size } = await call(coreGetPageInfo, { page: id });
    const { toc } = await call(wikiGetPageTree, { id, rev: revision });
    const lines = toc.map(
      ({ level, title, anchor }) => `${JSON.stringify({ level, title: shortened(title), anchor })}\n`,
    );
    const { part, facts } = partOf(lines.join(''), cursor);
    return answer({ id: cleanId, revision, bytes: size, headings: toc.length, ...facts }, part);
  },
});

export const getHistory = defineTool({
  name: 'get_history',
  title: "List a page's revisions",
  description: `${wikiGetRevisions.description} Types: ${changeType.description ?? ''}`,
  params: { id, ...pagingParams(20) },
  ...READING,
  async run({ call }, { id, ...options }) {
    const { revisions, next } = await call(wikiGetRevisions, { id, options });
    if (revisions.length === 0 && !options.cursor)
      throw new Fault('pageMissing', `${quote(id)} has no history`);
    return answer({
      revisions: revisions.map((revision) => ({ ...revision, summary: shortened(revision.summary) })),
      ...goingOn(next),
    });
  },
});

export const getDiff = defineTool({
  name: 'get_diff',
  title: 'Compare two revisions',
  description: wikiDiff.description,
  params: { ...wikiDiff.params, cursor },
  ...READING,
  async run({ call }, { cursor, ...compared }) {
    const { part, facts } = partOf(await call(wikiDiff, compared), cursor);
    return answer({ ...compared, ...facts }, part);
  },
});

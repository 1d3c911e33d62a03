import { z } from 'zod';
import type { Edit, Saved } from '../../../content/editing/editor.js';
import { trimBlanks } from '../../../content/pages/page.js';
import { Fault } from '../../../foundation/base/fault.js';
import { looseInteger } from '../../../foundation/base/loose.js';
import { wikiMovePage } from '../../../protocol/api/methods/moving.js';
import { wikiEdit, wikiPutPage, wikiRevert } from '../../../protocol/api/methods/saving.js';
import { wikiPutSection, wikiReplace } from '../../../protocol/api/methods/sections.js';
import type { Content, ToolContext } from '../tool.js';
import { answer, defineTool, optionsOf, strictFlag } from '../tool.js';

const MOST_IDS = 100;

const { id, text } = wikiPutPage.params;
const { sum, syntax } = optionsOf(wikiPutPage);
const summary = sum.describe("What was changed and why, for the page's history.");
const baseRev = looseInteger(z.int().min(1)).describe(
  'The revision that read_page gave with the text that this edit starts from. What others have changed since is merged, or else is a conflict.',
);
// In `read_page` an empty anchor is the whole page, which must not be taken for what stands before the first heading.
const anchor = wikiPutSection.params.anchor
  .refine(
    (given) => /[^\s#]/.test(given),
    'name a section; replace_text changes what stands before the first',
  )
  .describe('As get_outline gives it, or the text of a heading.');
const changing = { effect: 'destroys', scopes: ['write'] } as const;
const changingPart = { effect: 'destroys', scopes: ['read', 'write'] } as const;

export const createPage = defineTool({
  name: 'create_page',
  title: 'Create a page',
  description: 'Creates a page. It fails if the page exists. Search first, in case one covers the subject.',
  params: { id, text, syntax, summary },
  effect: 'adds',
  scopes: ['write'],
  run: (context, { summary, ...edit }) => saveWhole(context, { ...edit, baseRev: 0 }, summary),
});

export const replaceText = defineTool({
  name: 'replace_text',
  title: 'Replace a piece of text',
  description:
    "Replaces a piece of a page's source, which must match exactly and occur once. It is the best tool for a small edit. To insert, repeat the piece in the replacement.",
  params: {
    id,
    find: wikiReplace.params.find,
    replacement: wikiReplace.params.replacement,
    all: strictFlag(optionsOf(wikiReplace).all),
    baseRev: baseRev.optional().describe(baseRev.description ?? ''),
    summary,
  },
  ...changingPart,
  async run({ call }, { all, baseRev, summary, ...edit }) {
    const saved = await call(wikiReplace, { ...edit, options: { all, baseRev, sum: summary } });
    const note =
      'Others may have changed the page too. Read it again before you give this revision as a baseRev.';
    return baseRev ? describeSave(saved) : answer({ ...saved, note });
  },
});

export const writeSection = defineTool({
  name: 'write_section',
  title: 'Replace a section',
  description:
    'Replaces one section, with its heading and all its subsections, so the text must have those too. Blank text removes the section. To add one, write it after the text of the section before.',
  params: { id, anchor, text, baseRev, summary },
  ...changingPart,
  run: async ({ call }, { baseRev, summary, ...edit }) =>
    describeSave(await call(wikiPutSection, { ...edit, options: { baseRev, sum: summary } })),
});

export const replacePage = defineTool({
  name: 'replace_page',
  title: 'Replace a whole page',
  description:
    'Replaces the whole source of a page, so read every part of it first. Prefer replace_text or write_section.',
  params: { id, text, baseRev, syntax, summary },
  ...changing,
  run(context, { summary, ...edit }) {
    if (trimBlanks(edit.text) === '')
      throw new Fault('invalidParams', 'the text is blank; delete_page deletes a page');
    return saveWhole(context, edit, summary);
  },
});

const unchangedSince = baseRev.describe(
  'The latest revision of the page that you have seen. If the page has changed since, the call fails.',
);

export const deletePage = defineTool({
  name: 'delete_page',
  title: 'Delete a page',
  description: 'Deletes a page. Its history stays, and revert_page brings it back.',
  params: { id, baseRev: unchangedSince, summary },
  ...changing,
  run: (context, { summary, ...edit }) => saveWhole(context, { ...edit, text: '' }, summary),
});

export const revertPage = defineTool({
  name: 'revert_page',
  title: 'Revert a page',
  description: wikiRevert.description,
  params: {
    id,
    rev: wikiRevert.params.rev.describe('The revision to bring back, from get_history.'),
    baseRev: unchangedSince,
  },
  ...changing,
  run: async ({ call }, { baseRev, ...revert }) =>
    answer(await call(wikiRevert, { ...revert, options: { baseRev } })),
});

export const movePage = defineTool({
  name: 'move_page',
  title: 'Move or rename a page',
  description: `${wikiMovePage.description} Pages under \`skipped\` still link to the old id.`,
  params: wikiMovePage.params,
  ...changing,
  async run({ call }, params) {
    const { id, rewritten, skipped } = await call(wikiMovePage, params);
    const isCut = Math.max(rewritten.length, skipped.length) > MOST_IDS;
    const note = `${rewritten.length} pages were rewritten and ${skipped.length} skipped. list_backlinks of the new and the old id gives them all.`;
    return answer({
      id,
      rewritten: rewritten.slice(0, MOST_IDS),
      skipped: skipped.slice(0, MOST_IDS),
      ...(isCut && { note }),
    });
  },
});

async function saveWhole({ call }: ToolContext, edit: Edit, summary: string): Promise<Content[]> {
  const saves = await call(wikiEdit, { edits: [edit], options: { sum: summary } });
  return saves.flatMap(describeSave);
}

function describeSave(saved: Saved): Content[] {
  const note =
    'Someone else has changed the page too, and both edits are kept. Read it again before your next edit.';
  return answer({ ...saved, ...(saved.merged && { note }) });
}

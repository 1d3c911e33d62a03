import { z } from 'zod';
import { defineMethod } from '../method.js';
import { flag, natural, options, pageId, text } from '../params.js';
import { saved } from '../results.js';
import { note, SAVE_FAULTS } from '../save-params.js';

const anchor = text.describe(
  'As in the table of contents, or the text of a heading. Empty for what stands before the first.',
);
const baseRev = natural
  .optional()
  .describe('The revision that the edit started from. Later changes are merged, and a move is followed.');

const NOT_FOUND = ['pageMissing', 'partMissing', 'partAmbiguous'] as const;
const changing = {
  result: saved,
  scope: 'write',
  faults: [...SAVE_FAULTS.filter((kind) => kind !== 'emptyNewPage'), ...NOT_FOUND, 'conflict'],
} as const;

export const wikiGetSection = defineMethod({
  name: 'wiki.getSection',
  description: 'The source of a section, with its heading and its subsections.',
  params: { id: pageId, anchor },
  result: z.object({
    text: z.string(),
    revision: z.int(),
    start: z.int().describe("Where it stands in the page's text, in UTF-16 units."),
  }),
  scope: 'read',
  faults: ['noPageId', ...NOT_FOUND],
  run: ({ wiki, actor }, { id, anchor }) => wiki.partEditor.section(actor, id, anchor),
});

export const wikiPutSection = defineMethod({
  name: 'wiki.putSection',
  description:
    'Replaces what `wiki.getSection` gives. Blank text removes the section. It also needs the scope `read`.',
  params: { id: pageId, anchor, text, options: options({ ...note, baseRev }) },
  ...changing,
  run: ({ wiki, actor }, { id, anchor, text, options: { sum, ...edit } }) =>
    wiki.partEditor.putSection(actor, id, anchor, text, { ...edit, summary: sum }),
});

export const wikiReplace = defineMethod({
  name: 'wiki.replace',
  description: "Replaces a piece of a page's source, which must occur once. It also needs the scope `read`.",
  params: {
    id: pageId,
    find: text.describe('Plain text, not a pattern.'),
    replacement: text,
    options: options({
      ...note,
      baseRev,
      all: flag.default(false).describe('Whether to replace every occurrence.'),
    }),
  },
  ...changing,
  run: ({ wiki, actor }, { id, find, replacement, options: { sum, ...edit } }) =>
    wiki.partEditor.replace(actor, id, find, replacement, { ...edit, summary: sum }),
});

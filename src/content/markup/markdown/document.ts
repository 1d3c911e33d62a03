import { forEachInSteps, type Steps } from '../../../foundation/base/steps.js';
import type { IdRules } from '../../../foundation/ids/clean-id.js';
import type { Markup } from '../markup.js';
import type { Document, Node, Section } from '../nodes.js';
import { restoreOffsets } from '../offsets.js';
import { Anchors, inSections } from '../sections.js';
import { walk } from '../walk.js';
import { withCallsRead } from './calls.js';
import { OtherNames } from './headings.js';

/** Takes what `readMarkdown` made of `text`, once that had plain line ends. */
export function* documentOf(blocks: Node[], text: string, markup: Markup, rules: IdRules): Steps<Document> {
  const anchors = new Anchors();
  const children = yield* inSections(yield* withCallsRead(blocks, markup), rules, anchors);
  const sections: Section[] = [];
  yield* walk(children, (node) => {
    if (node.type === 'section' && node.title) sections.push(node);
    else if (node.type === 'anchor' && !anchors.claimIfFree(node.id)) node.id = '';
  });
  const names = new OtherNames(anchors, rules);
  yield* forEachInSteps(sections, (section) => names.addAlias(section));
  yield* forEachInSteps(sections, (section) => names.addOthers(section));
  yield* restoreOffsets(children, text);
  return { type: 'document', syntax: 'markdown', children, start: 0, end: text.length };
}

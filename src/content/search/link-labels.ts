import { sha256 } from '../../foundation/base/secrets.js';
import type { Steps } from '../../foundation/base/steps.js';
import type { Settings } from '../../foundation/settings/settings.js';
import type { Document } from '../markup/nodes.js';
import { pageTarget } from '../markup/targets.js';
import { walk } from '../markup/walk.js';
import { withoutAccents } from './spellings.js';

// What a page calls others is part of its own entry. So it goes when the page does, and is hidden with it.

const MOST_LINKS = 1000;
const LONGEST_LABEL = 100;
const LONGEST_ID = 80;

/** The term of a page that links to `target` with that word in the label. Every such page has the empty word. */
export function labelTerm(target: string, word = ''): string {
  const name = target.length > LONGEST_ID ? sha256(target).slice(0, 24) : target;
  return `!>${name}>${word && labelEnd(word)}`;
}

/** What a word adds to the term for the empty one. */
export function labelEnd(word: string): string {
  return withoutAccents(word).slice(0, LONGEST_LABEL).toWellFormed();
}

/** The labels of a page's links to other pages, by target. */
export function* labelsOf(tree: Document, from: string, settings: Settings): Steps<Map<string, string>> {
  const labels = new Map<string, string>();
  let links = 0;
  yield* walk(tree.children, (node) => {
    if (node.type !== 'link' || node.kind !== 'page' || ++links > MOST_LINKS) return;
    const target = pageTarget(node, from, settings)?.candidates[0];
    const label = node.label.length > LONGEST_LABEL ? '' : node.label;
    if (target && target !== from) labels.set(target, `${labels.get(target) ?? ''} ${label}`);
  });
  return labels;
}

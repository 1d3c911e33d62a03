import { interwikiTarget } from '../../content/markup/interwiki.js';
import type { Document, Node } from '../../content/markup/nodes.js';
import { walk } from '../../content/markup/walk.js';
import { runPaced } from '../../foundation/base/steps.js';
import type { Settings } from '../../foundation/settings/settings.js';
import { commentUseIn, markupIn, withoutQuotedMarkup } from '../dokuwiki/plugin-markup.js';

/** The kinds of markup on a page that no rule reads. The tree must have been parsed from `text`. */
export async function rawInDokuWiki(
  tree: Document,
  text: string,
  { interwiki }: Settings,
): Promise<Set<string>> {
  const plain = withoutQuotedMarkup(text);
  if (markupIn(plain).size === 0 && !commentUseIn(plain) && !/\[\[[a-z\d.]{1,40}>/i.test(plain))
    return new Set();
  const shortcuts = new Set<string>();
  const unread: string[] = [];
  let quotedUpTo = 0;
  const visit = (node: Node): void => {
    if (node.type === 'format' && node.format === 'monospace') quotedUpTo = node.end;
    if (node.start < quotedUpTo) return;
    if (node.type === 'section') unread.push(node.title);
    if (node.type === 'paragraph') unread.push('\n');
    if (node.type === 'tableRow')
      unread.push(/^\|<.*?>\|/.test(text.slice(node.start, node.end)) ? '\n|< >|\n' : '\n');
    // A text node of a quote spans all its lines.
    if (node.type === 'text')
      unread.push(text.slice(node.start, (quotedUpTo = node.end)).replace(/^[ \t]+/, ' '));
    if (node.type !== 'link' && node.type !== 'media') return;
    const { shortcut, url } = interwikiTarget(node.target, interwiki);
    if (node.type === 'link' && node.kind === 'interwiki' && !url) shortcuts.add(`[[${shortcut}>]]`);
    if (node.type === 'media' && !url) unread.push(`{{${node.target}}}`);
  };
  await runPaced(walk(tree.children, visit));
  const shown = withoutQuotedMarkup(unread.join(''));
  const isCommented = ['alone', 'inText'].includes(commentUseIn(shown) ?? '');
  return new Set([...markupIn(shown, text), ...shortcuts, ...(isCommented ? ['/*…*/'] : [])]);
}

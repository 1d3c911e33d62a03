import { interwikiTarget } from '../../content/markup/interwiki.js';
import type { Document, Node } from '../../content/markup/nodes.js';
import { walk } from '../../content/markup/walk.js';
import { runPaced } from '../../foundation/base/steps.js';
import type { Settings } from '../../foundation/settings/settings.js';
import type { Domain } from '../../wiki/domain.js';
import { commentUseIn, markupIn, pluginReading, withoutQuotedMarkup } from '../dokuwiki/plugin-markup.js';
import type { RawMarkup } from '../report.js';

/** Counts the pages on which each kind of markup is read by no rule. */
export class RawMarkupTally {
  private readonly found = new Map<string, { pages: number; example: string }>();

  constructor(private readonly wiki: Domain) {}

  /** Without its tree, the text is parsed if need be. */
  async kindsIn(text: string, tree?: Document): Promise<ReadonlySet<string>> {
    const { trees, settings } = this.wiki;
    const plain = withoutQuotedMarkup(text);
    if (markupIn(plain).size === 0 && !commentUseIn(plain) && !/\[\[[a-z\d.]{1,40}>/i.test(plain))
      return new Set();
    const kindsOf = (parsed: Document): Promise<Set<string>> => kindsInTree(parsed, text, settings);
    return tree ? kindsOf(tree) : trees.readAsWritten({ text, syntax: 'dokuwiki' }, kindsOf);
  }

  add(id: string, kinds: Iterable<string>): void {
    for (const markup of kinds) {
      const known = this.found.get(markup) ?? { pages: 0, example: id };
      this.found.set(markup, { ...known, pages: known.pages + 1 });
    }
  }

  list(pluginsOn: readonly string[]): RawMarkup[] {
    return Array.from(this.found, ([markup, tally]) => {
      const plugin = pluginReading(markup);
      return { markup, ...tally, plugin: plugin && !pluginsOn.includes(plugin) ? plugin : undefined };
    }).sort((a, b) => b.pages - a.pages);
  }
}

async function kindsInTree(tree: Document, text: string, { interwiki }: Settings): Promise<Set<string>> {
  const shortcuts = new Set<string>();
  const unread: string[] = [];
  let quotedUpTo = 0;
  const visit = (node: Node): void => {
    if (node.type === 'format' && node.format === 'monospace') quotedUpTo = node.end;
    if (node.start < quotedUpTo) return;
    if (node.type === 'section') unread.push(node.title);
    if (node.type === 'paragraph') unread.push('\n');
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

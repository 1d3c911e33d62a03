import type { Document, Node } from '../../content/markup/nodes.js';
import { anchorOf } from '../../content/markup/sections.js';
import { pageTarget } from '../../content/markup/targets.js';
import { walk } from '../../content/markup/walk.js';
import { runPaced } from '../../foundation/base/steps.js';
import type { Source } from '../../foundation/base/syntax.js';
import type { Domain } from '../../wiki/domain.js';
import { pluginReading } from '../dokuwiki/plugin-markup.js';
import type { Report } from '../report.js';
import { rawInDokuWiki } from './raw-dokuwiki.js';
import { rawInMarkdown } from './raw-markdown.js';

interface SectionLink {
  readonly page: string;
  readonly candidates: readonly string[];
  readonly fragment: string;
}

/** Finds what will look wrong on the pages of an import: markup that no rule reads, and links to missing sections. */
export class Survey {
  private readonly raw = new Map<string, { pages: number; example: string }>();
  /** Undefined for a page that also has the anchors of those that it includes. */
  private readonly anchors = new Map<string, ReadonlySet<string> | undefined>();
  private readonly links: SectionLink[] = [];

  constructor(private readonly wiki: Domain) {}

  /** It looks at each page once. Without its tree, the text is parsed. */
  async add(id: string, source: Source, tree?: Document): Promise<void> {
    const { trees, settings } = this.wiki;
    if (this.anchors.has(id) || !source.text) return;
    if (!tree) return trees.readAsWritten(source, (parsed) => this.add(id, source, parsed));
    const kinds = await (source.syntax === 'markdown'
      ? rawInMarkdown(tree)
      : rawInDokuWiki(tree, source.text, settings));
    for (const markup of kinds) {
      const known = this.raw.get(markup) ?? { pages: 0, example: id };
      this.raw.set(markup, { ...known, pages: known.pages + 1 });
    }

    const [anchors, links] = [new Set<string>(), [] as SectionLink[]];
    let hasIncludes = false as boolean;
    const visit = (node: Node): void => {
      for (const anchor of anchorsOf(node)) if (anchor) anchors.add(anchor);
      hasIncludes ||= node.type === 'custom' && node.rule === 'include';
      if ((node.type !== 'link' && node.type !== 'reference') || node.kind !== 'page') return;
      const { candidates, fragment } = pageTarget(node, id, settings) ?? {
        candidates: [id],
        fragment: node.target.slice(1),
      };
      if (fragment) links.push({ page: id, candidates, fragment });
    };
    await runPaced(walk(tree.children, visit));
    // Copies, since a part of a page's text would keep all of it in memory.
    this.anchors.set(id, hasIncludes ? undefined : structuredClone(anchors));
    for (const link of structuredClone(links)) this.links.push(link);
  }

  writeTo(report: Report, pluginsOn: readonly string[]): void {
    report.rawMarkup = Array.from(this.raw, ([markup, tally]) => {
      const plugin = pluginReading(markup);
      return { markup, ...tally, plugin: plugin && !pluginsOn.includes(plugin) ? plugin : undefined };
    }).sort((a, b) => b.pages - a.pages);
    report.missingAnchors = this.links.flatMap(({ page, candidates, fragment }) => {
      const target = candidates.find((id) => this.anchors.has(id)) ?? '';
      const isMissing = this.anchors.get(target)?.has(anchorOf(fragment, this.wiki.settings)) === false;
      return isMissing ? { page, link: `${target}#${fragment}` } : [];
    });
  }
}

function anchorsOf(node: Node): (string | undefined)[] {
  if (node.type === 'section') return [node.anchor, node.alias, ...(node.otherAliases ?? [])];
  if (node.type === 'anchor') return [node.id];
  if (node.type === 'element') return [node.attributes.id];
  // The plugins `anchor` and `wrap`.
  const id = node.type === 'custom' && (node.data as { id?: unknown } | undefined)?.id;
  return typeof id === 'string' ? [id] : [];
}

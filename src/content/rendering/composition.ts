import { runPaced, type Steps } from '../../foundation/base/steps.js';
import type { Settings } from '../../foundation/settings/settings.js';
import { Prepared } from '../markup/html/renderer.js';
import type { Code, Custom, Document, Formula, Included, Node } from '../markup/nodes.js';
import type { PageReader } from '../markup/page-reader.js';
import type { MarkupRule } from '../markup/rule.js';
import { anchorOf, Anchors } from '../markup/sections.js';
import { pageTarget } from '../markup/targets.js';
import { codeBlocksOf, walk } from '../markup/walk.js';
import type { Trees } from '../pages/trees.js';
import type { Allowance } from './allowance.js';
import type { Inquiry } from './inquiry.js';

/** A node that reads other pages, and the nodes through which its own page came to be included. */
interface Place {
  readonly id: string;
  readonly node: Custom;
  readonly level: number;
  readonly within: readonly Place[];
}

/** Nodes of one page. */
export type Part = Pick<Included, 'id' | 'children' | 'syntax'>;

const LOWEST_HEADING = 5;

/** Gathers all that one page shows one reader, by running its rules' `load`, and then those of what they include. */
export class Composition {
  readonly prepared = new Prepared();
  readonly parts: Part[] = [];
  readonly codeBlocks: Code[] = [];
  readonly formulas: Formula[] = [];
  isCacheable = true;

  private readonly loaders: ReadonlyMap<string, MarkupRule>;
  private readonly parsed = new Map<string, Document | undefined>();
  private readonly anchors = new Anchors();
  private textLength = 0;

  constructor(
    private readonly shownId: string,
    private readonly caller: string,
    private readonly trees: Trees,
    private readonly inquiry: Inquiry,
    private readonly allowance: Allowance,
    /** Waits until that much included text may be held. */
    private readonly reach: (length: number) => Promise<void>,
    private readonly settings: Settings,
  ) {
    this.loaders = new Map(trees.markup.rules.flatMap((rule) => (rule.load ? [[rule.name, rule]] : [])));
  }

  async add(part: Part, outer?: Place): Promise<void> {
    this.parts.push(part);
    for (const place of await runPaced(this.survey(part, outer))) {
      const { node } = place;
      await this.inquiry.yieldIfDue();
      this.prepared.loaded.set(
        node,
        await this.loaders.get(node.rule)?.load?.(node as never, this.readerAt(place)),
      );
      const { refusal: reason } = this.allowance;
      if (reason) this.prepared.cutShort ??= { node, reason };
    }
  }

  /** Claims the part's anchors before those of anything that it includes, so that links to its sections hold. */
  private *survey({ id, children }: Part, outer: Place | undefined): Steps<Place[]> {
    const places: Place[] = [];
    const within = outer ? [...outer.within, outer] : [];
    const kept = new Set<string>();
    let level = outer?.level ?? 0;
    yield* walk(children, (node) => {
      if (node.type === 'section' && node.title) {
        const { anchor } = node;
        if ((node.anchor = this.anchors.claim(anchor)) === anchor) kept.add(anchor);
        if (node.alias && this.anchors.claimIfFree(node.alias)) kept.add(node.alias);
        else delete node.alias;
        node.otherAliases &&= node.otherAliases.filter(
          (alias) => this.anchors.claimIfFree(alias) && kept.add(alias),
        );
        level = node.level;
      } else if (node.type === 'anchor') {
        if (this.anchors.claimIfFree(node.id)) kept.add(node.id);
        else node.id = '';
      } else if (node.type === 'math') {
        this.formulas.push(node);
      } else if (node.type === 'code' && node.language) {
        this.codeBlocks.push(node);
      } else if (node.type === 'custom' && this.loaders.has(node.rule)) {
        places.push({ id, node, level, within });
      }
    });
    if (!outer) return places;
    // A link to a section that is not here, or not under its own anchor, leads to the page that has it.
    yield* walk(children, (node) => {
      const isInner = node.type === 'link' && node.kind === 'page' && /^#./s.test(node.target);
      if (isInner && !kept.has(anchorOf(node.target, this.settings)))
        Object.assign(node, { target: `:${id}${node.target}`, label: node.label || node.target.slice(1) });
    });
    return places;
  }

  private readerAt(place: Place): PageReader {
    const { inquiry } = this;
    return {
      id: place.id,
      shownId: this.shownId,
      level: place.level,
      login: () => inquiry.login(),
      resolve: (written) => this.resolve(written, place.id),
      find: (id) => inquiry.find(id),
      contentsOf: (namespace) => inquiry.contentsOf(namespace),
      backlinks: (id) => inquiry.backlinks(id),
      pagesWith: (key, value) => inquiry.pagesWith(key, value),
      valuesOf: (key, ids) => inquiry.valuesOf(key, ids),
      query: (query) => inquiry.query(query),
      tags: () => inquiry.tags(),
      filesIn: (namespace, depth) => inquiry.filesIn(namespace, depth),
      inlinesOf: async (text) =>
        this.allowance.spend('parsedText', text.length)
          ? runPaced(this.trees.markup.nodesOf(text, 'inline'))
          : [],
      tree: (id) => this.tree(id),
      include: (id, nodes, shift = 0) => this.include(place, id, nodes, shift),
    };
  }

  private async resolve(target: string, from: string): Promise<string> {
    const candidates = pageTarget({ kind: 'page', target }, from, this.settings)?.candidates ?? [from];
    if (candidates.length > 1) for (const id of candidates) if (await this.inquiry.find(id)) return id;
    return candidates[0];
  }

  private async tree(id: string): Promise<Document | undefined> {
    if (!this.allowance.spend('includes')) return undefined;
    if (!this.parsed.has(id)) this.parsed.set(id, await this.parse(id));
    return this.parsed.get(id);
  }

  private async parse(id: string): Promise<Document | undefined> {
    const { allowance } = this;
    const page = await this.inquiry.page(id);
    if (!page || !allowance.spend('parsedNodes', 0) || !allowance.spend('parsedText', page.size))
      return undefined;
    if (page.text.includes('~~NOCACHE~~')) this.isCacheable = false;
    await this.reach((this.textLength += page.text.length));
    const tree = await this.trees.parse(page, this.caller);
    for (const [number, block] of (await runPaced(codeBlocksOf(tree))).entries())
      this.prepared.codeNumbers.set(block, number);
    await runPaced(walk(tree.children, () => allowance.spend('parsedNodes')));
    return tree;
  }

  private async include(
    place: Place,
    id: string,
    nodes: readonly Node[],
    shift: number,
  ): Promise<Included | undefined> {
    const { allowance } = this;
    const [start, end] = [nodes[0]?.start ?? 0, nodes.at(-1)?.end ?? 0];
    const chain = [...place.within, place];
    if (chain.some((each) => each.id === id && each.node.start >= start && each.node.start < end))
      return undefined;
    const fits = allowance.allowsDepth(chain.length) && allowance.spend('shownNodes', 0);
    if (!fits || !allowance.spend('shownText', end - start)) return undefined;
    await this.reach((this.textLength += end - start));
    const children = await runPaced(this.copy(nodes, shift));
    const included: Included = {
      type: 'included',
      id,
      syntax: this.parsed.get(id)?.syntax,
      children,
      start,
      end,
    };
    await this.add(included, place);
    return included;
  }

  /** A page that is included twice has other levels and anchors each time. */
  private *copy(nodes: readonly Node[], shift: number): Steps<Node[]> {
    const { codeNumbers } = this.prepared;
    const copyOf = (node: Node): Node => {
      if (node.type === 'section')
        return {
          ...node,
          level: Math.min(Math.max(node.level + shift, 1), Math.max(node.level, LOWEST_HEADING)),
        };
      const copy = { ...node };
      if (node.type === 'code') codeNumbers.set(copy, codeNumbers.get(node) ?? 0);
      return copy;
    };
    const copies = nodes.map(copyOf);
    yield* walk(copies, (node) => {
      this.allowance.spend('shownNodes');
      if ('inlines' in node) node.inlines = node.inlines?.map(copyOf);
      if ('children' in node) node.children = node.children.map(copyOf);
    });
    return copies;
  }
}

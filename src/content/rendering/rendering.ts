import { callerOf, type Actor } from '../../foundation/base/actor.js';
import { ParseLimiter } from '../../foundation/base/parse-limiter.js';
import { sha256 } from '../../foundation/base/secrets.js';
import { runPaced } from '../../foundation/base/steps.js';
import type { Source, Syntax } from '../../foundation/base/syntax.js';
import type { EventBus } from '../../foundation/events/event-bus.js';
import type { Freshness } from '../../foundation/freshness/freshness.js';
import type { IdReader } from '../../foundation/ids/id-reader.js';
import type { Settings } from '../../foundation/settings/settings.js';
import type { Access } from '../../identity/access/access.js';
import type { MovedTexts } from '../editing/moved-texts.js';
import type { RenderContext } from '../markup/html/context.js';
import { destinationOf } from '../markup/html/destination.js';
import { HtmlRenderer } from '../markup/html/renderer.js';
import { Urls, type UrlPatterns } from '../markup/html/urls.js';
import type { Document, Link, Node, Reference, Span } from '../markup/nodes.js';
import { RenderedSize } from '../markup/rendered-size.js';
import { titleOf } from '../markup/sections.js';
import { walk } from '../markup/walk.js';
import { checkedSize, syntaxFor } from '../pages/page.js';
import { sourceOf, type Version } from '../pages/pages.js';
import type { Trees } from '../pages/trees.js';
import { Allowance } from './allowance.js';
import { Composition } from './composition.js';
import { Highlighter } from './highlighter.js';
import type { HtmlCache, Rendered } from './html-cache.js';
import { Inquiry } from './inquiry.js';
import type { Existing, LinkTargets } from './link-targets.js';
import type { OtherPages } from './other-pages.js';
import { PlaceholderUrls, withMediaUrls, type MediaUrl } from './placeholder-urls.js';
import { typeset } from './typesetter.js';

export interface PageLink {
  readonly type: 'local' | 'extern' | 'interwiki';
  readonly page: string;
  readonly href: string;
}

/** How a caller wants the URLs in HTML. */
export interface Addressing {
  /** In place of the settings of those names. */
  readonly patterns?: UrlPatterns | undefined;
  /** In place of any pattern, for the URLs of files. */
  readonly mediaUrl?: MediaUrl | undefined;
}

export interface PreviewOptions extends Pick<Addressing, 'patterns'> {
  readonly syntax?: Syntax | undefined;
  /** The only part of the text to show. It can use the definitions and footnotes of the rest. */
  readonly only?: Span | undefined;
}

interface RenderOptions extends Pick<PreviewOptions, 'patterns' | 'only'> {
  /** In the cache. */
  readonly key?: string;
  readonly hasPlaceholders?: boolean;
}

type Reach = (length: number) => Promise<void>;

/** Much HTML waits for a turn as a long text does, however short its own text is. */
const HTML_PER_CHARACTER = 8;

/** Turns pages into HTML for one reader. */
export class Rendering {
  readonly urls: Urls;
  private readonly highlighter = new Highlighter();
  /** Turns of their own, since the page that includes holds one of the others. */
  private readonly includedTexts = new ParseLimiter();

  constructor(
    private readonly trees: Trees,
    private readonly movedTexts: MovedTexts,
    private readonly targets: LinkTargets,
    private readonly others: OtherPages,
    private readonly cache: HtmlCache,
    private readonly freshness: Freshness,
    private readonly access: Access,
    private readonly events: EventBus,
    private readonly ids: IdReader,
    private readonly settings: Settings,
  ) {
    this.urls = new Urls(settings);
  }

  async html(actor: Actor, version: Version): Promise<string> {
    return (await this.page(actor, version)).html;
  }

  /** With its table of contents. */
  async page(actor: Actor, version: Version, { patterns, mediaUrl }: Addressing = {}): Promise<Rendered> {
    const { page, revision } = version;
    const hasPlaceholders = mediaUrl !== undefined;
    const key = `${page.key} ${page.id} ${revision}${hasPlaceholders ? ' placeholders' : ''}${patterns ? ` ${sha256(JSON.stringify(patterns))}` : ''}`;
    const rendered =
      (await this.cache.get(actor, key)) ??
      (await this.render(
        actor,
        { ...sourceOf(version), text: await this.movedTexts.carriedOver(actor, version) },
        { key, hasPlaceholders, patterns },
      ));
    const html = mediaUrl
      ? await runPaced(withMediaUrls(rendered.html, mediaUrl, new RenderedSize('HTML', this.settings)))
      : rendered.html;
    return { html: await this.postprocessed(actor, page.id, html), toc: rendered.toc, title: rendered.title };
  }

  /** The HTML that `text` would have as that page, by default in the syntax that a save would give it. */
  async preview(actor: Actor, rawId: string, text: string, options: PreviewOptions = {}): Promise<string> {
    const id = this.ids.page(rawId);
    await this.access.require(actor, 'read', 'page', id);
    checkedSize(text, this.settings);
    await this.freshness.current();
    const page = await this.others.page(actor, id);
    const syntax = options.syntax ?? syntaxFor(page, this.settings);
    return this.postprocessed(
      actor,
      id,
      (
        await this.render(
          actor,
          { id, text, syntax, meta: page?.meta },
          { patterns: options.patterns, only: options.only },
        )
      ).html,
    );
  }

  /** In the order of the text, repeats included. */
  links(actor: Actor, version: Version): Promise<PageLink[]> {
    const { id } = version.page;
    return this.trees.read(
      sourceOf(version),
      async (tree) => {
        const mentions = await this.targets.mentioned([{ id, children: tree.children, syntax: tree.syntax }]);
        const context = this.context(id, await this.targets.existing(actor, mentions));
        const links: PageLink[] = [];
        const size = new RenderedSize('list of links', this.settings);
        await runPaced(
          walk(tree.children, (node) => {
            const link = pageLinkFor(node, context);
            if (!link) return;
            size.add(JSON.stringify(link));
            links.push(link);
          }),
        );
        return links;
      },
      callerOf(actor),
    );
  }

  private render(
    actor: Actor,
    source: Source & { readonly id: string },
    { key, hasPlaceholders, patterns, only }: RenderOptions,
  ): Promise<Rendered> {
    const { trees, targets, settings } = this;
    const { id, text, syntax } = source;
    const caller = callerOf(actor);
    const renderTree = async (tree: Document, reach: Reach): Promise<Rendered> => {
      const allowance = new Allowance(settings);
      const inquiry = new Inquiry(actor, this.others, targets, allowance);
      const composition = new Composition(id, caller, trees, inquiry, allowance, reach, settings);
      await composition.add({ id, children: tree.children, syntax });
      const { codeBlocks, prepared } = composition;
      if (settings.highlightCode && !(await this.highlighter.highlight(codeBlocks, prepared.highlighted)))
        composition.isCacheable = false;
      if (!(await typeset(composition.formulas, prepared.highlighted))) composition.isCacheable = false;

      const visible = await inquiry.linkTargets(await targets.mentioned(composition.parts));
      const addressed = patterns ? { ...settings, ...patterns } : settings;
      const urls = hasPlaceholders ? new PlaceholderUrls(addressed, visible.media) : new Urls(addressed);
      const size = new RenderedSize('HTML', settings);
      const renderer = new HtmlRenderer(
        { ...this.context(id, visible), syntax, urls },
        trees.markup.rules,
        size,
        prepared,
      );
      const rendered = {
        html: await runPaced(renderer.render(tree), () => reach(size.bytes / HTML_PER_CHARACTER)),
        toc: renderer.toc,
        title: titleOf(tree),
      };
      if (key && composition.isCacheable && !text.includes('~~NOCACHE~~'))
        this.cache.set(key, inquiry.recorder, rendered);
      return rendered;
    };
    return trees.read(
      source,
      (tree) =>
        this.includedTexts.runGrowing(caller, (reach) =>
          renderTree(only ? { ...tree, children: nodesWithin(tree.children, only) } : tree, reach),
        ),
      caller,
    );
  }

  private context(id: string, { pages, media, aliases }: Existing): RenderContext {
    return {
      id,
      settings: this.settings,
      urls: this.urls,
      pages: new Map(pages.map((page) => [page.id, page.title])),
      aliases: new Map(aliases),
      media: new Set(media.map((file) => file.id)),
      pictures: new Map(media.flatMap(({ id, picture }) => (picture ? [[id, picture]] : []))),
    };
  }

  private async postprocessed(actor: Actor, id: string, html: string): Promise<string> {
    return (await this.events.filter('RENDERER_CONTENT_POSTPROCESS', { actor, id, html })).html;
  }
}

function nodesWithin(nodes: readonly Node[], span: Span): Node[] {
  return nodes.flatMap((node) => {
    if (node.start >= span.start) return node.start < span.end ? node : [];
    return node.end > span.start && 'children' in node ? nodesWithin(node.children, span) : [];
  });
}

function pageLinkFor(node: Node, context: RenderContext): PageLink | undefined {
  const link = node.type === 'reference' ? linkFor(node) : node;
  if (link?.type !== 'link') return undefined;
  const { href = link.target, page } = destinationOf(link, context);
  if (page !== undefined) return { type: 'local', page, href };
  if (link.kind === 'external') return { type: 'extern', page: link.target, href: link.target };
  return link.kind === 'interwiki' ? { type: 'interwiki', page: link.target, href } : undefined;
}

function linkFor({ kind, target, start, end }: Reference): Link | undefined {
  return kind === 'page' ? { type: 'link', kind, target, label: '', children: [], start, end } : undefined;
}

import type { Actor } from '../../foundation/base/actor.js';
import type { Collation, Titled } from '../../foundation/base/collation.js';
import { Fault } from '../../foundation/base/fault.js';
import type { Syntax } from '../../foundation/base/syntax.js';
import type { Revision } from '../../foundation/changes/change.js';
import type { Database } from '../../foundation/db/database.js';
import type { IdReader } from '../../foundation/ids/id-reader.js';
import { namespaceOf } from '../../foundation/ids/namespace.js';
import { isLanguageTag } from '../../foundation/settings/content.js';
import type { Settings } from '../../foundation/settings/settings.js';
import type { Access } from '../../identity/access/access.js';
import { Languages, type Translation } from '../pages/languages.js';
import type { PageCache } from '../pages/page-cache.js';
import { titleInTree } from '../pages/title-order.js';
import { sourceOf, versionOf, type Pages, type Version } from '../pages/pages.js';
import type { ReadablePages } from '../pages/readable-pages.js';
import { readHistory } from '../pages/revision-table.js';
import type { Visibility } from '../pages/visibility.js';
import type { Metadata } from '../search/analysis/index-entry.js';
import type { IndexReader } from '../search/index-reader.js';
import type { MetadataIndex } from '../search/metadata-index.js';
import type { Rendered } from './html-cache.js';
import { Redirects } from './redirects.js';
import type { Addressing, Rendering } from './rendering.js';

export const MOST_BACKLINKS = 50;

export interface ViewOptions extends Addressing {
  /** 0 for the current one. */
  readonly revision: number;
  readonly followsRedirects: boolean;
  /** In place of a revision: the one that was current at this Unix time. */
  readonly at?: number | undefined;
}

interface Content extends Rendered {
  readonly exists: boolean;
  readonly revision: number;
  /** In milliseconds. */
  readonly time: number;
  readonly author: string;
  readonly syntax: Syntax;
}

export interface PageView {
  readonly id: string;
  readonly content: Content;
  readonly permission: number;
  /** 0 if the page does not exist now. */
  readonly currentRevision: number;
  readonly meta: Metadata;
  readonly breadcrumbs: Titled[];
  readonly backlinks: Titled[];
  readonly hasMoreBacklinks: boolean;
  readonly redirectedFrom: string | undefined;
  readonly anchor: string | undefined;
  readonly mediaNamespace: string;
  readonly language: string;
  readonly sidebar: string | undefined;
  /** If it does not exist, and did before. */
  readonly deletion: Revision | undefined;
}

interface ViewerParts {
  readonly database: Database;
  readonly pages: PageCache;
  readonly history: Pages;
  readonly visibility: Visibility;
  readonly rendering: Rendering;
  readonly index: IndexReader;
  readonly metadata: MetadataIndex;
  readonly access: Access;
  readonly ids: IdReader;
  readonly collation: Collation;
  readonly settings: Settings;
}

/** Gathers all that a frontend shows of one page. With warm caches it asks the database only what has changed. */
export class Viewer {
  private sidebarName: string | undefined;

  constructor(private readonly parts: ViewerParts) {}

  async view(actor: Actor, written: string, options: ViewOptions): Promise<PageView> {
    const { visibility, access, index, metadata } = this.parts;
    const { readable, listed } = await visibility.both(actor);
    const redirects = new Redirects(this.parts, actor, readable);
    const asked = redirects.pageMeant(written);
    // A page's old revisions move with it, but are none of a page that it redirects to.
    const { id, anchor } = options.followsRedirects
      ? await redirects.follow(asked, { onlyMoves: options.revision > 0 || options.at !== undefined })
      : { id: asked, anchor: undefined };
    if (id !== asked) await access.require(actor, 'read', 'page', asked);
    let permission = 0;
    const version = await access.checked(
      async () => (permission = await access.require(actor, 'read', 'page', id)),
      async () =>
        this.versionOf(
          actor,
          id,
          options.at === undefined ? options.revision : await this.revisionAt(actor, id, options.at),
        ),
    );

    const current = readable.byId(id)?.item;
    const linking = listed.pagesOf(await metadata.keysLinkingTo(readable, id), MOST_BACKLINKS + 1);
    const content = await this.contentOf(actor, version, options);
    const meta = (current && (await index.metadata([current.key])).get(current.key)) ?? {};
    const [latest] = version ? [] : await this.parts.history.history(actor, id, { limit: 1 });
    return {
      id,
      content,
      permission,
      currentRevision: current?.revision ?? 0,
      meta,
      breadcrumbs: this.breadcrumbsOf(id, listed),
      backlinks: linking
        .slice(0, MOST_BACKLINKS)
        .map((page) => ({ id: page.id, title: page.title || page.id }))
        .sort(this.parts.collation.byTitle),
      hasMoreBacklinks: linking.length > MOST_BACKLINKS,
      redirectedFrom: id === asked ? undefined : asked,
      anchor,
      mediaNamespace: await access.mediaNamespaceOf(id),
      language: meta.lang?.find(isLanguageTag) ?? new Languages(listed, this.parts.settings).of(id),
      sidebar: this.sidebarOf(id, readable),
      deletion: latest?.type === 'D' ? latest : undefined,
    };
  }

  /** The id that an address means, after any moves. */
  async pageMeant(actor: Actor, written: string): Promise<string> {
    const redirects = new Redirects(this.parts, actor, (await this.parts.visibility.both(actor)).readable);
    return (await redirects.follow(redirects.pageMeant(written), { onlyMoves: true })).id;
  }

  async translations(actor: Actor, rawId: string): Promise<Translation[]> {
    const { visibility, ids, settings } = this.parts;
    return new Languages((await visibility.listed(actor)).readable, settings).translationsOf(ids.page(rawId));
  }

  private async revisionAt(actor: Actor, id: string, time: number): Promise<number> {
    const [then] = await this.parts.history.history(actor, id, { before: time + 1, limit: 1 });
    if (then && then.type !== 'D') return then.revision;
    throw new Fault('pageMissing', `${id} did not exist at ${new Date(time * 1000).toISOString()}`);
  }

  /** The nearest that this reader may read. */
  private sidebarOf(id: string, readable: ReadablePages): string | undefined {
    const name = (this.sidebarName ??= this.parts.ids.cleanIfShort(this.parts.settings.sidebarPage) ?? '');
    for (let namespace = namespaceOf(id); name; namespace = namespaceOf(namespace)) {
      const sidebar = readable.byId(namespace ? `${namespace}:${name}` : name)?.item.id;
      if (sidebar ?? !namespace) return sidebar;
    }
    return undefined;
  }

  private async versionOf(actor: Actor, id: string, revision: number): Promise<Version | undefined> {
    if (revision > 0) return this.parts.history.existing(actor, id, revision);
    const [page] = await this.parts.pages.getMany([id]);
    return page && versionOf(page);
  }

  private async contentOf(
    actor: Actor,
    version: Version | undefined,
    addressing: Addressing,
  ): Promise<Content> {
    const { rendering, settings } = this.parts;
    if (!version)
      return {
        exists: false,
        html: '',
        toc: [],
        title: '',
        revision: 0,
        time: 0,
        author: '',
        syntax: settings.syntax,
      };
    const { revision } = version;
    const { time = revision * 1000, author = '' } = await this.timeAndAuthorOf(version);
    const { html, toc, title } = await rendering.page(actor, version, addressing);
    return { exists: true, html, toc, title, revision, time, author, syntax: sourceOf(version).syntax };
  }

  private async timeAndAuthorOf({ page, revision }: Version): Promise<{ time?: number; author?: string }> {
    if (revision === page.revision) return page;
    const window = { before: revision + 1, limit: 1 };
    const [found] = await readHistory(this.parts.database.reader, page.key, window);
    return found?.revision === revision ? found : {};
  }

  /** The namespaces around a page, outermost first. One without a start page has the id `namespace:`. */
  private breadcrumbsOf(id: string, listed: ReadablePages): Titled[] {
    const crumbs: Titled[] = [];
    for (let namespace = namespaceOf(id); namespace; namespace = namespaceOf(namespace)) {
      const start = listed.startOf(namespace, this.parts.settings.startPage);
      if (start?.id === id || (start && start.id === crumbs[0]?.id)) continue;
      crumbs.unshift({ id: start?.id ?? `${namespace}:`, title: titleInTree(namespace, start) });
    }
    return crumbs;
  }
}

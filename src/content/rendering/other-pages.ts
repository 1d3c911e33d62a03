import type { Actor } from '../../foundation/base/actor.js';
import { isLongerThan } from '../../foundation/base/text.js';
import type { Settings } from '../../foundation/settings/settings.js';
import type { Access } from '../../identity/access/access.js';
import type {
  ListedFile,
  ListedPage,
  ListedTag,
  NamespaceContents,
  PageQuery,
  QueryResult,
} from '../markup/page-reader.js';
import type { Media } from '../media/media.js';
import type { PageCache } from '../pages/page-cache.js';
import type { Page } from '../pages/page.js';
import type { Visibility } from '../pages/visibility.js';
import type { MetadataIndex } from '../search/metadata-index.js';
import { type Queries, valuesUnder } from '../search/queries.js';
import type { Tags } from '../search/tags.js';

interface OtherPagesParts {
  readonly cache: PageCache;
  readonly visibility: Visibility;
  readonly metadata: MetadataIndex;
  readonly queries: Queries;
  readonly tags: Tags;
  readonly media: Media;
  readonly access: Access;
  readonly settings: Settings;
}

/**
 * Answers what markup asks about the rest of the wiki, with one reader's rights, as of the last `Freshness.current()`.
 * Lists stop one past their limit.
 */
export class OtherPages {
  private readonly most: number;

  constructor(private readonly parts: OtherPagesParts) {
    this.most = parts.settings.maxListedPages + 1;
  }

  async page(actor: Actor, id: string): Promise<Page | undefined> {
    let mayRead = false as boolean;
    const page = await this.parts.access.checked(
      async () => (mayRead = await this.mayRead(actor, id)),
      async () => (mayRead ? (await this.parts.cache.getMany([id]))[0] : undefined),
    );
    return page?.live && mayRead ? page : undefined;
  }

  async find(actor: Actor, id: string): Promise<ListedPage | undefined> {
    const page = await this.page(actor, id);
    return page && listed(page);
  }

  async contentsOf(actor: Actor, namespace: string): Promise<NamespaceContents> {
    const { readable } = await this.parts.visibility.listed(actor);
    const { pages, namespaces } = readable.contentsOf(namespace, this.most);
    return { pages: pages.map(listed), namespaces };
  }

  async backlinks(actor: Actor, id: string): Promise<ListedPage[]> {
    return (await this.mayRead(actor, id))
      ? this.described(actor, await this.parts.metadata.backlinks(actor, id))
      : [];
  }

  async pagesWith(actor: Actor, key: string, value: string): Promise<ListedPage[]> {
    return this.described(actor, await this.parts.metadata.lookup(actor, key, value));
  }

  valuesOf(actor: Actor, key: string, ids: readonly string[]): Promise<(readonly string[])[]> {
    return this.parts.metadata.valuesOf(actor, key, ids);
  }

  async query(actor: Actor, { anyOf, sort, columns, limit }: PageQuery): Promise<QueryResult> {
    const today = new Date().toISOString().slice(0, 10);
    const { total, rows } = await this.parts.queries.run(actor, {
      anyOf: anyOf.map((all) =>
        all.map((each) => (each.value === '%now%' ? { ...each, value: today } : each)),
      ),
      namespace: '',
      sort,
      limit: Math.min(limit, this.most),
    });
    return {
      total,
      rows: rows.map(({ page, meta }) => ({
        page: listed(page),
        cells: columns.map((keys) => valuesUnder(meta, keys)),
      })),
    };
  }

  async tags(actor: Actor): Promise<ListedTag[]> {
    const tags = await this.parts.tags.all(actor);
    return tags.slice(0, this.most).map(({ title, count }) => ({ name: title, count }));
  }

  async filesIn(actor: Actor, namespace: string, depth: number): Promise<ListedFile[]> {
    const files = await this.parts.media.list(actor, namespace, '', depth);
    return files.slice(0, this.most).map(({ item: { id, revision } }) => ({ id, revision }));
  }

  private async mayRead(actor: Actor, id: string): Promise<boolean> {
    const isId = id !== '' && !isLongerThan(id, this.parts.settings.maxIdLength);
    return isId && this.parts.access.allows(actor, 'read', 'page', id);
  }

  private async described(actor: Actor, ids: readonly string[]): Promise<ListedPage[]> {
    const { readable } = await this.parts.visibility.listed(actor);
    return ids
      .slice(0, this.most)
      .flatMap((id) => readable.byId(id)?.item ?? [])
      .map(listed);
  }
}

function listed({ id, title, revision, author }: ListedPage): ListedPage {
  return { id, title, revision, author };
}

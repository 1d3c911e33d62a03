import type { Actor } from '../../foundation/base/actor.js';
import { isLongerThan } from '../../foundation/base/text.js';
import type { Settings } from '../../foundation/settings/settings.js';
import type { Access } from '../../identity/access/access.js';
import type { ListedPage, NamespaceContents } from '../markup/page-reader.js';
import type { PageCache } from '../pages/page-cache.js';
import type { Page } from '../pages/page.js';
import type { Visibility } from '../pages/visibility.js';
import type { MetadataIndex } from '../search/metadata-index.js';

/**
 * Answers what markup asks about the rest of the wiki, with one reader's rights, as of the last `Freshness.current()`.
 * Lists stop one past their limit.
 */
export class OtherPages {
  constructor(
    private readonly cache: PageCache,
    private readonly visibility: Visibility,
    private readonly metadata: MetadataIndex,
    private readonly access: Access,
    private readonly settings: Settings,
  ) {}

  async page(actor: Actor, id: string): Promise<Page | undefined> {
    let mayRead = false as boolean;
    const page = await this.access.checked(
      async () => (mayRead = await this.mayRead(actor, id)),
      async () => (mayRead ? (await this.cache.getMany([id]))[0] : undefined),
    );
    return page?.live && mayRead ? page : undefined;
  }

  async find(actor: Actor, id: string): Promise<ListedPage | undefined> {
    const page = await this.page(actor, id);
    return page && listed(page);
  }

  async contentsOf(actor: Actor, namespace: string): Promise<NamespaceContents> {
    const { readable } = await this.visibility.listed(actor);
    const { pages, namespaces } = readable.contentsOf(namespace, this.settings.maxListedPages + 1);
    return { pages: pages.map(listed), namespaces };
  }

  async backlinks(actor: Actor, id: string): Promise<ListedPage[]> {
    return (await this.mayRead(actor, id))
      ? this.described(actor, await this.metadata.backlinks(actor, id))
      : [];
  }

  async pagesWith(actor: Actor, key: string, value: string): Promise<ListedPage[]> {
    return this.described(actor, await this.metadata.lookup(actor, key, value));
  }

  valuesOf(actor: Actor, key: string, ids: readonly string[]): Promise<(readonly string[])[]> {
    return this.metadata.valuesOf(actor, key, ids);
  }

  private async mayRead(actor: Actor, id: string): Promise<boolean> {
    const isId = id !== '' && !isLongerThan(id, this.settings.maxIdLength);
    return isId && this.access.allows(actor, 'read', 'page', id);
  }

  private async described(actor: Actor, ids: readonly string[]): Promise<ListedPage[]> {
    const { readable } = await this.visibility.listed(actor);
    return ids
      .slice(0, this.settings.maxListedPages + 1)
      .flatMap((id) => readable.byId(id)?.item ?? [])
      .map(listed);
  }
}

function listed({ id, title, revision, author }: ListedPage): ListedPage {
  return { id, title, revision, author };
}

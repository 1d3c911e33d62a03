import type { Actor } from '../../foundation/base/actor.js';
import { Fault } from '../../foundation/base/fault.js';
import { foldCase } from '../../foundation/base/text.js';
import type { Database } from '../../foundation/db/database.js';
import type { IdReader } from '../../foundation/ids/id-reader.js';
import { namespaceOf } from '../../foundation/ids/namespace.js';
import { startPagesOf } from '../../foundation/ids/resolve.js';
import type { Settings } from '../../foundation/settings/settings.js';
import type { Access } from '../../identity/access/access.js';
import type { Visibility } from '../pages/visibility.js';
import { isKeyName, NAMESPACE_LINKS, type Metadata } from './index-entry.js';
import type { IndexReader } from './index-reader.js';
import { matchingValues, pagesWithValue } from './key-table.js';
import { lengthTerm } from './terms.js';

/** Finds pages by their metadata. Lists are in id order, and hold only what the actor may read. */
export class MetadataIndex {
  constructor(
    private readonly database: Database,
    private readonly index: IndexReader,
    private readonly visibility: Visibility,
    private readonly access: Access,
    private readonly ids: IdReader,
    private readonly settings: Settings,
  ) {}

  async of(actor: Actor, rawId: string): Promise<Metadata> {
    const id = this.ids.page(rawId);
    await this.access.require(actor, 'read', 'page', id);
    const key = (await this.visibility.of(actor)).readable.byId(id)?.item.key;
    if (key === undefined) throw new Fault('pageMissing', id);
    const meta = (await this.index.metadata([key])).get(key) ?? {};
    return Object.fromEntries(Object.entries(meta).filter(([name]) => name !== NAMESPACE_LINKS));
  }

  /** `value` may start or end with `*`. */
  async lookup(actor: Actor, key: string, value: string): Promise<string[]> {
    const { readable } = await this.visibility.listed(actor);
    const rows = isKeyName(key) ? await matchingValues(this.database.reader, key, value) : [];
    return readable.idsOf(rows.map((row) => row.page_key));
  }

  /** Those that have the key, or all of them for none. */
  async pages(actor: Actor, key: string): Promise<string[]> {
    const { readable } = await this.visibility.listed(actor);
    if (!key) return readable.entries.map(({ item }) => item.id);
    const term = lengthTerm(foldCase(key));
    return isKeyName(key) ? readable.idsOf((await this.index.postings([term])).get(term)?.pages ?? []) : [];
  }

  async backlinks(actor: Actor, rawId: string): Promise<string[]> {
    const keys = await this.keysLinkingTo(actor, rawId);
    return (await this.visibility.listed(actor)).readable.idsOf(keys);
  }

  /** With the pages of `hidePages`, whose links must follow a move too. */
  async allBacklinks(actor: Actor, rawId: string): Promise<string[]> {
    const keys = await this.keysLinkingTo(actor, rawId);
    return (await this.visibility.of(actor)).readable.idsOf(keys);
  }

  /** Each page's values under one key. */
  async valuesOf(actor: Actor, key: string, ids: readonly string[]): Promise<(readonly string[])[]> {
    const { readable } = await this.visibility.of(actor);
    const keys = ids.map((id) => readable.byId(id)?.item.key ?? 0);
    const found = await this.index.metadata(isKeyName(key) ? keys : []);
    return keys.map(
      (each) => Object.entries(found.get(each) ?? {}).find(([name]) => name === key)?.[1] ?? [],
    );
  }

  private async keysLinkingTo(actor: Actor, rawId: string): Promise<number[]> {
    const id = this.ids.page(rawId);
    await this.access.require(actor, 'read', 'page', id);
    let keys = await pagesWithValue(this.database.reader, 'links', id);
    for (const namespace of await this.namespacesLeadingTo(actor, id)) {
      keys = keys.concat(await pagesWithValue(this.database.reader, NAMESPACE_LINKS, namespace));
    }
    return keys;
  }

  /** The namespaces for which a link written `namespace:` now leads to this page. */
  async namespacesLeadingTo(actor: Actor, id: string): Promise<string[]> {
    const { readable } = await this.visibility.of(actor);
    const meant = (namespace: string): string | undefined =>
      startPagesOf(namespace, this.settings.startPage).find((page) => readable.byId(page));
    return [id, namespaceOf(id)].filter((namespace) => meant(namespace) === id);
  }

  async mediaUsage(actor: Actor, rawId: string): Promise<string[]> {
    const id = this.ids.media(rawId);
    await this.access.require(actor, 'read', 'media', id);
    const { readable } = await this.visibility.of(actor);
    return readable.idsOf(await pagesWithValue(this.database.reader, 'media', id));
  }
}

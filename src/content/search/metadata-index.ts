import type { Actor } from '../../foundation/base/actor.js';
import { Fault } from '../../foundation/base/fault.js';
import { foldCase } from '../../foundation/base/text.js';
import type { ChangeKind } from '../../foundation/changes/change.js';
import type { Database } from '../../foundation/db/database.js';
import type { IdReader } from '../../foundation/ids/id-reader.js';
import { namespaceOf } from '../../foundation/ids/namespace.js';
import type { Settings } from '../../foundation/settings/settings.js';
import type { Access } from '../../identity/access/access.js';
import type { ReadablePages } from '../pages/readable-pages.js';
import type { Visibility } from '../pages/visibility.js';
import { readBacklog } from './backlog-table.js';
import { isKeyName, NAMESPACE_LINKS, TAG_LINKS, type Metadata } from './index-entry.js';
import type { IndexReader } from './index-reader.js';
import { matchingValues } from './key-table.js';
import { union, type PageSet } from './page-sets.js';
import { isSpelledAsId, isTagPage, tagPageMeant, TAGS } from './tag-ids.js';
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
    const id = await this.readableId(actor, rawId);
    const key = (await this.visibility.of(actor)).readable.byId(id)?.item.key;
    if (key === undefined) throw new Fault('pageMissing', id);
    return structuredClone((await this.index.metadata([key])).get(key) ?? {});
  }

  /** `value` may start or end with `*`. A tag is also found as its links spell it. */
  async lookup(actor: Actor, key: string, value: string): Promise<string[]> {
    const { readable } = await this.visibility.listed(actor);
    const rows = isKeyName(key) ? await matchingValues(this.database.reader, key, value) : [];
    const { rules } = this.ids;
    const isTag = foldCase(key) === TAGS && isSpelledAsId(value, rules);
    const tagged = isTag ? await this.index.pagesWith(TAG_LINKS, tagPageMeant(value, rules)) : [];
    return readable.idsOf([...rows.map((row) => row.page_key), ...tagged]);
  }

  /** Those that have the key, or all of them for none. */
  async pages(actor: Actor, key: string): Promise<string[]> {
    const { readable } = await this.visibility.listed(actor);
    if (!key) return readable.within('').map(({ item }) => item.id);
    const term = lengthTerm(foldCase(key));
    return isKeyName(key) ? readable.idsOf((await this.index.postings([term])).get(term)?.pages ?? []) : [];
  }

  /** A page links to those of its tags. */
  async backlinks(actor: Actor, rawId: string): Promise<string[]> {
    const id = await this.readableId(actor, rawId);
    const { readable, listed } = await this.visibility.both(actor);
    return listed.idsOf(await this.keysLinkingTo(readable, id));
  }

  /** Those whose text may have to follow a move: with the pages of `hidePages`, and all that wait to be indexed. */
  async mayLinkTo(actor: Actor, kind: ChangeKind, id: string): Promise<string[]> {
    // First, so that a page that is being indexed is found in one place or the other.
    const waiting = (await readBacklog(this.database.reader)).map(({ page_key }) => page_key);
    const { readable } = await this.visibility.of(actor);
    const indexed = await (kind === 'page'
      ? this.keysWithLinkTo(readable, id)
      : this.index.pagesWith('media', id));
    return readable.idsOf([...indexed, ...waiting]);
  }

  /** It checks no permission. `readable` only decides where links to namespaces lead. */
  async keysLinkingTo(readable: ReadablePages, id: string): Promise<PageSet> {
    const keys = await this.keysWithLinkTo(readable, id);
    return isTagPage(id) ? union(keys, await this.index.pagesWith(TAG_LINKS, id)) : keys;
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

  /** The namespaces for which a link written `namespace:` now leads to this page. */
  async namespacesLeadingTo(actor: Actor, id: string): Promise<string[]> {
    return this.namespacesOf((await this.visibility.of(actor)).readable, id);
  }

  async mediaUsage(actor: Actor, rawId: string): Promise<string[]> {
    const id = this.ids.media(rawId);
    await this.access.require(actor, 'read', 'media', id);
    const { readable } = await this.visibility.of(actor);
    return readable.idsOf(await this.index.pagesWith('media', id));
  }

  private async readableId(actor: Actor, rawId: string): Promise<string> {
    const id = this.ids.page(rawId);
    await this.access.require(actor, 'read', 'page', id);
    return id;
  }

  private async keysWithLinkTo(readable: ReadablePages, id: string): Promise<PageSet> {
    let keys = await this.index.pagesWith('links', id);
    for (const namespace of this.namespacesOf(readable, id))
      keys = union(keys, await this.index.pagesWith(NAMESPACE_LINKS, namespace));
    return keys;
  }

  private namespacesOf(readable: ReadablePages, id: string): string[] {
    const { startPage } = this.settings;
    return [id, namespaceOf(id)].filter((namespace) => readable.startOf(namespace, startPage)?.id === id);
  }
}

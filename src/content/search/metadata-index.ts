import type { Knex } from 'knex';
import type { Actor } from '../../foundation/base/actor.js';
import { Fault } from '../../foundation/base/fault.js';
import { forEachInSteps, runPaced } from '../../foundation/base/steps.js';
import { foldCase } from '../../foundation/base/text.js';
import type { ChangeKind } from '../../foundation/changes/change.js';
import type { IdReader } from '../../foundation/ids/id-reader.js';
import { namespaceOf } from '../../foundation/ids/namespace.js';
import type { Settings } from '../../foundation/settings/settings.js';
import type { Access } from '../../identity/access/access.js';
import type { PageSummary } from '../pages/page.js';
import type { ReadablePages } from '../pages/readable-pages.js';
import type { Visibility } from '../pages/visibility.js';
import { aliasIdsIn } from './analysis/aliases.js';
import {
  ALIASES,
  HAS_ALIASES,
  isKeyName,
  LISTED,
  NAMESPACE_LINKS,
  TAG_LINKS,
  type Metadata,
} from './analysis/index-entry.js';
import type { IndexReader } from './index-reader.js';
import { union, type PageSet } from './query/page-sets.js';
import { isSpelledAsId, isTagPage, tagPageMeant, TAGS } from './analysis/tag-ids.js';
import { lengthTerm } from './analysis/terms.js';
import { readMetadataSince } from './storage/entry-table.js';
import { matchingValues, pagesWith } from './values.js';

/** Finds pages by their metadata. Lists are in id order, and hold only what the actor may read. */
export class MetadataIndex {
  constructor(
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
    const index = await this.index.current();
    const found = isKeyName(key) ? await runPaced(matchingValues(index, readable.bytes, key, value)) : [];
    const { rules } = this.ids;
    const isTag = foldCase(key) === TAGS && isSpelledAsId(value, rules);
    const tagged = isTag ? await this.pagesWith(TAG_LINKS, tagPageMeant(value, rules)) : [];
    return readable.idsOf([...[...found].flatMap(([, keys]) => keys), ...tagged]);
  }

  /** Those that have the key, or all of them for none. */
  async pages(actor: Actor, key: string): Promise<string[]> {
    const { readable } = await this.visibility.listed(actor);
    if (!key) return readable.within('').map(({ item }) => item.id);
    const index = await this.index.current();
    return isKeyName(key)
      ? readable.idsOf(index.postings(lengthTerm(foldCase(key)), readable.bytes).pages)
      : [];
  }

  /** A page links to those of its tags. */
  async backlinks(actor: Actor, rawId: string): Promise<string[]> {
    const id = await this.readableId(actor, rawId);
    const { readable, listed } = await this.visibility.both(actor);
    return listed.idsOf(await this.keysLinkingTo(readable, id));
  }

  /** Those whose text may have to follow a move, the pages of `hidePages` included. */
  async mayLinkTo(actor: Actor, kind: ChangeKind, id: string): Promise<string[]> {
    const { readable } = await this.visibility.of(actor);
    const keys = await (kind === 'page' ? this.keysWithLinkTo(readable, id) : this.pagesWith('media', id));
    return readable.idsOf(keys);
  }

  /** The same for a namespace and all that is in it. */
  async mayLinkInto(actor: Actor, namespace: string): Promise<string[]> {
    const [{ readable }, index] = [await this.visibility.of(actor), await this.index.current()];
    const found = [NAMESPACE_LINKS, LISTED].map((key) => [...pagesWith(index, key, namespace)]);
    for (const key of ['links', 'media', NAMESPACE_LINKS, LISTED])
      for (const keys of (
        await runPaced(matchingValues(index, readable.bytes, key, `${namespace}:*`))
      ).values())
        found.push(keys);
    return readable.idsOf(found.flat());
  }

  /** It checks no permission. `readable` only decides where links to namespaces lead. */
  async keysLinkingTo(readable: ReadablePages, id: string): Promise<PageSet> {
    const keys = await this.keysWithLinkTo(readable, id);
    return isTagPage(id) ? union(keys, await this.pagesWith(TAG_LINKS, id)) : keys;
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

  /** For each of these ids that is no page's, the first page that has it as an alias. */
  async pagesAliased(actor: Actor, ids: readonly string[]): Promise<Map<string, PageSummary>> {
    const [{ readable }, index] = [await this.visibility.of(actor), await this.index.current()];
    const found = new Map<string, PageSummary>();
    const look = (id: string): void => {
      const [page] = readable.byId(id) ? [] : readable.pagesOf(pagesWith(index, ALIASES, id), 1);
      if (page) found.set(id, page);
    };
    await runPaced(forEachInSteps(ids, look));
    return found;
  }

  /** The aliases that lead to a page, and no longer will once it has the id `to`. */
  async aliasesLostBy(actor: Actor, from: string, to: string): Promise<string[]> {
    const { readable } = await this.visibility.of(actor);
    const kept = await this.aliasesOf(readable, from, to);
    return (await this.aliasesOf(readable, from)).filter((alias) => !kept.includes(alias));
  }

  async mediaUsage(actor: Actor, rawId: string): Promise<string[]> {
    const id = this.ids.media(rawId);
    await this.access.require(actor, 'read', 'media', id);
    const { readable } = await this.visibility.of(actor);
    return readable.idsOf(await this.pagesWith('media', id));
  }

  /**
   * Gives a function that finds the first of these file ids that any page uses. That is for the transaction which
   * deletes the file, and also sees the saves that came in between.
   */
  async useCheck(ids: readonly string[]): Promise<(transaction: Knex) => Promise<string | undefined>> {
    const { index, position } = await this.index.follower();
    const using = new Map(ids.map((id) => [id, pagesWith(index, 'media', id)]));
    return async (transaction) => {
      const since = await readMetadataSince(transaction, position.indexEpoch);
      return ids.find(
        (id) =>
          using.get(id)?.some((key) => !since.has(key)) === true ||
          [...since.values()].some(({ media }) => media?.includes(id)),
      );
    };
  }

  private async pagesWith(key: string, value: string): Promise<PageSet> {
    return pagesWith(await this.index.current(), key, value);
  }

  private async readableId(actor: Actor, rawId: string): Promise<string> {
    const id = this.ids.page(rawId);
    await this.access.require(actor, 'read', 'page', id);
    return id;
  }

  private async keysWithLinkTo(readable: ReadablePages, id: string): Promise<PageSet> {
    let keys = await this.pagesWith('links', id);
    const aliases = await this.aliasesOf(readable, id);
    for (const alias of aliases) keys = union(keys, await this.pagesWith('links', alias));
    for (const namespace of [...this.namespacesOf(readable, id), ...aliases])
      keys = union(keys, await this.pagesWith(NAMESPACE_LINKS, namespace));
    return keys;
  }

  /** Those that lead to the page, or that it would have under another id. */
  private async aliasesOf(readable: ReadablePages, id: string, under = id): Promise<string[]> {
    const index = await this.index.current();
    const [page] = readable.pagesOf(pagesWith(index, HAS_ALIASES, id));
    if (!page) return [];
    const meta = (await this.index.metadata([page.key])).get(page.key) ?? {};
    const leadsHere = (alias: string): boolean =>
      !readable.byId(alias) && readable.pagesOf(pagesWith(index, ALIASES, alias), 1)[0] === page;
    return aliasIdsIn(meta, under, this.settings).filter((alias) => under !== id || leadsHere(alias));
  }

  private namespacesOf(readable: ReadablePages, id: string): string[] {
    const { startPage } = this.settings;
    return [id, namespaceOf(id)].filter((namespace) => readable.startOf(namespace, startPage)?.id === id);
  }
}

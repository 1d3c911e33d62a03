import { setImmediate } from 'node:timers/promises';
import { requireScope, type Actor } from '../../foundation/base/actor.js';
import type { CacheBudget } from '../../foundation/base/cache-budget.js';
import type { Size } from '../../foundation/base/picture-size.js';
import { forEachInSteps, runPaced } from '../../foundation/base/steps.js';
import { isLongerThan } from '../../foundation/base/text.js';
import type { Database } from '../../foundation/db/database.js';
import { ChangeLogCache } from '../../foundation/freshness/change-log-cache.js';
import type { Freshness } from '../../foundation/freshness/freshness.js';
import { startPagesOf } from '../../foundation/ids/resolve.js';
import type { Settings } from '../../foundation/settings/settings.js';
import type { Access } from '../../identity/access/access.js';
import { interwikiTarget, ownPageOf } from '../markup/interwiki.js';
import type { Included } from '../markup/nodes.js';
import { checkLinkBytes, referencesOf } from '../markup/targets.js';
import { linkedFiles } from '../media/moved-files.js';
import type { Measurer } from '../media/pictures/measurer.js';
import { readSummaries } from '../pages/page-table.js';
import type { MetadataIndex } from '../search/metadata-index.js';

/** The ids whose existence shows in a page's HTML. */
export interface Mentions {
  readonly pages: readonly string[];
  readonly media: readonly string[];
  /** Those of the pages that Markdown links to, which may be aliases. */
  readonly mayBeAliases: readonly string[];
}

interface PageTarget {
  readonly id: string;
  readonly title: string;
}

interface FileTarget {
  readonly id: string;
  /** Differs from `id` if the file has moved. A reader needs the right to both. */
  readonly presentId: string;
  readonly md5: string;
  readonly picture: Size | undefined;
}

/** Those of the mentions that exist for one reader. */
export interface Existing {
  readonly pages: readonly PageTarget[];
  readonly media: readonly FileTarget[];
  readonly aliases: readonly (readonly [alias: string, id: string])[];
}

/** That an id does not exist is cached too. */
interface Entry<Target> {
  readonly target: Target | undefined;
  readonly skipCache?: boolean;
}

const BYTES_PER_ENTRY = 400;
const IDS_PER_ITERATION = 1000;

/** Finds the pages and files to which a page links. */
export class LinkTargets {
  private readonly pages: ChangeLogCache<Entry<PageTarget>>;
  private readonly files: ChangeLogCache<Entry<FileTarget>>;

  constructor(
    private readonly database: Database,
    freshness: Freshness,
    caches: CacheBudget,
    private readonly measurer: Measurer,
    private readonly metadata: MetadataIndex,
    private readonly access: Access,
    private readonly settings: Settings,
  ) {
    this.pages = new ChangeLogCache(
      freshness,
      'page',
      caches.cache('linkedPages', bytesOf<PageTarget>),
      (ids) => this.readPages(ids),
    );
    this.files = new ChangeLogCache(
      freshness,
      'media',
      caches.cache('linkedFiles', bytesOf<FileTarget>),
      (ids) => this.readFiles(ids),
    );
  }

  async mentioned(parts: readonly Pick<Included, 'id' | 'children' | 'syntax'>[]): Promise<Mentions> {
    const [pages, media, mayBeAliases] = [new Set<string>(), new Set<string>(), new Set<string>()];
    let bytes = 0;
    for (const part of parts) {
      const found = await runPaced(referencesOf(part, part.id, this.settings));
      checkLinkBytes((bytes += found.bytes), this.settings);
      for (const page of found.pages) pages.add(page);
      for (const file of found.media) media.add(file);
      if (part.syntax === 'markdown')
        for (const id of [...found.pages, ...found.namespaces]) mayBeAliases.add(id);
      for (const namespace of found.namespaces)
        for (const page of startPagesOf(namespace, this.settings.startPage)) pages.add(page);
      const addOwnPage = (target: string): void => {
        const own = ownPageOf(interwikiTarget(target, this.settings.interwiki).url, this.settings);
        if (own && !isLongerThan(own.id, this.settings.maxIdLength)) pages.add(own.id);
      };
      await runPaced(forEachInSteps(found.interwiki, addOwnPage));
    }
    // Copied, because these go into caches, and a substring would keep the page's whole text alive.
    return structuredClone({ pages: [...pages], media: [...media], mayBeAliases: [...mayBeAliases] });
  }

  /** What an actor may not read looks missing to them, so that a link reveals neither it nor its title. */
  async existing(actor: Actor, mentions: Mentions): Promise<Existing> {
    requireScope(actor, 'read');
    const pages = await this.readableAmong(actor, 'page', this.pages, mentions.pages);
    const media: FileTarget[] = [];
    for (const file of await this.readableAmong(actor, 'media', this.files, mentions.media))
      if (file.presentId === file.id || (await this.access.allows(actor, 'read', 'media', file.presentId)))
        media.push(file);
    const existing = new Set(mentions.mayBeAliases.length > 0 ? pages.map(({ id }) => id) : []);
    const missing = mentions.mayBeAliases.filter((id) => !existing.has(id));
    const aliased = missing.length > 0 ? [...(await this.metadata.pagesAliased(actor, missing))] : [];
    for (const [, { id, title }] of aliased) pages.push({ id, title });
    return { pages, media, aliases: aliased.map(([alias, { id }]) => [alias, id]) };
  }

  private async readableAmong<Target extends { readonly id: string }>(
    actor: Actor,
    kind: 'page' | 'media',
    cache: ChangeLogCache<Entry<Target>>,
    ids: readonly string[],
  ): Promise<Target[]> {
    const readable: Target[] = [];
    for (let start = 0; start < ids.length; start += IDS_PER_ITERATION) {
      if (start > 0) await setImmediate();
      const entries = await cache.getMany(ids.slice(start, start + IDS_PER_ITERATION));
      const targets = entries.map((entry) => entry?.target).filter((target) => target !== undefined);
      for (const { item } of await this.access.readable(actor, kind, targets)) readable.push(item);
    }
    return readable;
  }

  private async readPages(ids: readonly string[]): Promise<Map<string, Entry<PageTarget>>> {
    const pages = await readSummaries(this.database.reader, ids);
    const targets = new Map(pages.map(({ id, title }) => [id, { id, title }]));
    return new Map(ids.map((id) => [id, { target: targets.get(id) }]));
  }

  private async readFiles(ids: readonly string[]): Promise<Map<string, Entry<FileTarget>>> {
    const { files, followsMoves } = await linkedFiles(this.database.reader, ids);
    const sizes = await this.measurer.sizesOf([...files.values()], 'rendering');
    const entryFor = (id: string): Entry<FileTarget> => {
      const file = files.get(id);
      // The change log names a moved file by its new id only, so nothing would drop an entry for the old one.
      if (!file) return { target: undefined, skipCache: followsMoves };
      const target = { id, presentId: file.id, md5: file.md5, picture: sizes.get(file.id) };
      // A picture that could not be measured just now is tried again by the next read.
      return { target, skipCache: file.id !== id || !sizes.has(file.id) };
    };
    return new Map(ids.map((id) => [id, entryFor(id)]));
  }
}

function bytesOf<Target>(_entry: Entry<Target>, id: string): number {
  return BYTES_PER_ENTRY + 2 * id.length;
}

import type { Actor } from '../../foundation/base/actor.js';
import { compareText } from '../../foundation/base/lists.js';
import type { Size } from '../../foundation/base/picture-size.js';
import { sha256 } from '../../foundation/base/secrets.js';
import { runPaced } from '../../foundation/base/steps.js';
import { isLongerThan } from '../../foundation/base/text.js';
import type { Database } from '../../foundation/db/database.js';
import type { Freshness } from '../../foundation/freshness/freshness.js';
import { RecentChanges } from '../../foundation/freshness/recent-changes.js';
import { startPagesOf } from '../../foundation/ids/resolve.js';
import type { Settings } from '../../foundation/settings/settings.js';
import type { Access } from '../../identity/access/access.js';
import { interwikiTarget, ownPageOf } from '../markup/interwiki.js';
import { checkLinkBytes, referencesOf } from '../markup/targets.js';
import { walk } from '../markup/walk.js';
import { linkedFiles } from '../media/moved-files.js';
import type { Measurer } from '../media/pictures/measurer.js';
import type { PageListCache } from '../pages/page-list-cache.js';
import type { Part } from './composition.js';

/** The ids whose existence shows in a page's HTML. */
export interface Mentions {
  readonly pages: readonly string[];
  readonly media: readonly string[];
}

/** Those of them that exist. Two with the same `key` render alike. */
export interface Existing {
  readonly pages: readonly { readonly id: string; readonly title: string }[];
  readonly media: readonly {
    readonly id: string;
    /** Differs from `id` if the file has moved. A reader needs the right to both. */
    readonly presentId: string;
    readonly md5: string;
    readonly picture: Size | undefined;
  }[];
  readonly key: string;
}

/** What was found, and the moments of the changes to pages and to files that came before. */
export interface Lookup {
  readonly existing: Existing;
  readonly pagesAt: number;
  readonly filesAt: number;
  /** Set if the files must be looked up again: one has moved, or a picture could not be measured just then. */
  readonly mustRecheckFiles: boolean;
}

/** Looks up what rendering needs to know about the rest of the wiki. */
export class LinkTargets {
  /** The last answer of `visible`, and the access rules under which it holds. */
  private readonly lastVisible = new WeakMap<Existing, { rules: object; visible: Existing }>();
  private readonly changedPages = new RecentChanges();
  private readonly changedFiles = new RecentChanges();

  constructor(
    private readonly database: Database,
    freshness: Freshness,
    private readonly pageList: PageListCache,
    private readonly measurer: Measurer,
    private readonly access: Access,
    private readonly settings: Settings,
  ) {
    freshness.onPagesChanged(this.changedPages.note);
    freshness.onFilesChanged(this.changedFiles.note);
  }

  async mentioned(parts: readonly Part[]): Promise<Mentions> {
    const [pages, media] = [new Set<string>(), new Set<string>()];
    let bytes = 0;
    for (const part of parts) {
      const found = await runPaced(referencesOf(part, part.id, this.settings));
      checkLinkBytes((bytes += found.bytes), this.settings);
      for (const page of found.pages) pages.add(page);
      for (const file of found.media) media.add(file);
      for (const namespace of found.namespaces)
        for (const page of startPagesOf(namespace, this.settings.startPage)) pages.add(page);
      await runPaced(
        walk(part.children, (node) => {
          if (node.type !== 'link' || node.kind !== 'interwiki') return;
          const own = ownPageOf(interwikiTarget(node.target, this.settings.interwiki).url, this.settings);
          if (own && !isLongerThan(own.id, this.settings.maxIdLength)) pages.add(own.id);
        }),
      );
    }
    return { pages: [...pages], media: [...media] };
  }

  /** Of an `earlier` answer it keeps the pages or the files, unless one of those mentioned has changed. */
  async lookUp(mentions: Mentions, earlier?: Lookup): Promise<Lookup> {
    const { changedPages, changedFiles } = this;
    const moments = { pagesAt: changedPages.moment, filesAt: changedFiles.moment };
    const hasPages =
      earlier && !mentions.pages.some((id) => changedPages.mayHaveChanged(id, earlier.pagesAt));
    const hasFiles =
      earlier &&
      !earlier.mustRecheckFiles &&
      !mentions.media.some((id) => changedFiles.mayHaveChanged(id, earlier.filesAt));
    if (hasPages && hasFiles) return { ...earlier, ...moments };
    const [pages, { media, mustRecheckFiles }] = await Promise.all([
      hasPages ? earlier.existing.pages : this.pagesAmong(mentions.pages),
      hasFiles ? { media: earlier.existing.media, mustRecheckFiles: false } : this.filesAmong(mentions.media),
    ]);
    return { existing: keyed(pages, media), mustRecheckFiles, ...moments };
  }

  /** What an actor may not read looks missing to them, so that a link reveals neither it nor its title. */
  async visible(actor: Actor, existing: Existing): Promise<Existing> {
    const rules = await this.access.cacheKey(actor);
    const last = this.lastVisible.get(existing);
    if (last && last.rules === rules) return last.visible;
    const visible = await this.readable(actor, existing);
    if (rules) this.lastVisible.set(existing, { rules, visible });
    return visible;
  }

  private async pagesAmong(ids: readonly string[]): Promise<Existing['pages']> {
    const pages = (await this.pageList.among(ids)).map(({ id, title }) => ({ id, title }));
    return pages.sort((a, b) => compareText(a.id, b.id));
  }

  private async filesAmong(
    ids: readonly string[],
  ): Promise<Pick<Existing, 'media'> & Pick<Lookup, 'mustRecheckFiles'>> {
    const { files, followsMoves } = await linkedFiles(this.database.reader, ids);
    const sizes = await this.measurer.sizesOf([...files.values()], 'rendering');
    const media = Array.from(files, ([id, { id: presentId, md5 }]) => ({
      id,
      presentId,
      md5,
      picture: sizes.get(presentId),
    }));
    return { media, mustRecheckFiles: followsMoves || sizes.size < files.size };
  }

  private async readable(actor: Actor, existing: Existing): Promise<Existing> {
    const pages = await this.access.readable(actor, 'page', existing.pages);
    const media = [];
    for (const { item } of await this.access.readable(actor, 'media', existing.media))
      if (item.presentId === item.id || (await this.access.allows(actor, 'read', 'media', item.presentId)))
        media.push(item);
    if (pages.length + media.length === existing.pages.length + existing.media.length) return existing;
    return keyed(
      pages.map(({ item }) => item),
      media,
    );
  }
}

function keyed(pages: Existing['pages'], media: Existing['media']): Existing {
  return { pages, media, key: sha256(JSON.stringify([pages, media])) };
}

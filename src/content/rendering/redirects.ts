import type { Actor } from '../../foundation/base/actor.js';
import { foldCase, splitOnce } from '../../foundation/base/text.js';
import type { Database } from '../../foundation/db/database.js';
import type { IdReader } from '../../foundation/ids/id-reader.js';
import { startPagesOf, withColons } from '../../foundation/ids/resolve.js';
import type { Settings } from '../../foundation/settings/settings.js';
import type { Access } from '../../identity/access/access.js';
import { whereItWent } from '../pages/moves.js';
import type { PageCache } from '../pages/page-cache.js';
import type { ReadablePages } from '../pages/readable-pages.js';
import type { IndexReader } from '../search/index-reader.js';
import type { MetadataIndex } from '../search/metadata-index.js';

const MOST_STEPS = 20;

export interface Place {
  readonly id: string;
  /** The section that a redirect names. */
  readonly anchor?: string | undefined;
}

interface RedirectParts {
  readonly pages: PageCache;
  readonly index: IndexReader;
  readonly metadata: MetadataIndex;
  readonly database: Database;
  readonly access: Access;
  readonly ids: IdReader;
  readonly settings: Settings;
}

/** Finds the page that one reader means by an id. To them, one that they may not read does not exist. */
export class Redirects {
  constructor(
    private readonly parts: RedirectParts,
    private readonly actor: Actor,
    private readonly readable: ReadablePages,
  ) {}

  /** `namespace:` means its start page, and nothing that of the wiki. */
  pageMeant(written: string): string {
    const { ids, settings } = this.parts;
    if (!/(^|:)$/.test(withColons(written.trim(), settings))) return ids.page(written);
    const namespace = ids.clean(written);
    const start = this.readable.startOf(namespace, settings.startPage);
    return start?.id ?? ids.page(startPagesOf(namespace, settings.startPage)[0]);
  }

  /** The last page on the way that exists. A way that does not end is not taken at all. */
  async follow(id: string, { onlyMoves }: { readonly onlyMoves: boolean }): Promise<Place> {
    const passed = new Set<string>();
    let reached: Place = { id };
    for (let place: Place | undefined = reached; place;) {
      if (passed.has(place.id) || passed.size > MOST_STEPS) return this.readable.byId(id) ? { id } : reached;
      passed.add(place.id);
      const key: number | undefined = this.readable.byId(place.id)?.item.key;
      if (key === undefined) place = await this.inPlaceOf(place);
      else {
        reached = place;
        place = onlyMoves ? undefined : await this.redirectOf(key);
      }
    }
    return reached;
  }

  /** Where the page went that had this id, or else the page that has it as an alias. */
  private async inPlaceOf({ id, anchor }: Place): Promise<Place | undefined> {
    const { pages, database, access, metadata } = this.parts;
    if (!(await access.allows(this.actor, 'read', 'page', id))) return undefined;
    const [page] = await pages.getMany([id]);
    const movedTo = page && (await whereItWent(database.reader, page));
    const meant = movedTo ?? (await metadata.pagesAliased(this.actor, [id])).get(id)?.id;
    return meant ? { id: meant, anchor } : undefined;
  }

  /** One to another site is left to the frontend. */
  private async redirectOf(key: number): Promise<Place | undefined> {
    const meta = (await this.parts.index.metadata([key])).get(key) ?? {};
    const name = Object.keys(meta).find((each) => foldCase(each) === 'redirect');
    const [target, anchor] = splitOnce(meta[name ?? '']?.[0] ?? '', '#');
    if (target.includes('://') || !this.parts.ids.cleanIfShort(target)) return undefined;
    return { id: this.pageMeant(target), anchor: anchor === '' ? undefined : anchor };
  }
}

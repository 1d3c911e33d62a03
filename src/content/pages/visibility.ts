import { LRUCache } from 'lru-cache';
import { setImmediate } from 'node:timers/promises';
import type { Actor } from '../../foundation/base/actor.js';
import type { WikiState } from '../../foundation/db/state.js';
import type { Freshness } from '../../foundation/freshness/freshness.js';
import type { Access, PageRights } from '../../identity/access/access.js';
import type { HiddenPages } from './hidden-pages.js';
import type { PageListCache } from './page-list-cache.js';
import type { PageList } from './page-list.js';
import { ReadablePages } from './readable-pages.js';

const MOST_BYTES = 48 * 2 ** 20;
const BYTES_PER_RIGHTS = 20_000;
const PAGES_PER_TURN = 8192;

export interface View {
  readonly state: WikiState;
  readonly readable: ReadablePages;
}

/** What is kept for everyone who has the same rights. */
interface Shared {
  readonly all: ReadablePages;
  /** Without the pages of `hidePages`. The same object if there are none. */
  readonly listed: ReadablePages;
  following?: Promise<void> | undefined;
}

/** Gives each actor the pages that they may read. After a change, it asks only about the pages that changed. */
export class Visibility {
  /** By the rights' key, which the access epoch replaces. An entry follows the list, and so the change log. */
  private readonly cache = new LRUCache<object, Shared>({
    maxSize: MOST_BYTES,
    sizeCalculation: ({ all, listed }) => all.bytes.length * (all === listed ? 1 : 2) + BYTES_PER_RIGHTS,
  });
  private list: PageList | undefined;
  private accessEpoch = 0;

  constructor(
    private readonly freshness: Freshness,
    private readonly pageList: PageListCache,
    private readonly access: Access,
    private readonly hidden: HiddenPages,
  ) {}

  /** The wiki as this actor sees it now. */
  of(actor: Actor): Promise<View> {
    return this.both(actor);
  }

  /** What search and lists show them: the same without the pages of `hidePages`. */
  async listed(actor: Actor): Promise<View> {
    const { state, listed } = await this.both(actor);
    return { state, readable: listed };
  }

  /** The results of both `of` and `listed`, at the same moment. */
  async both(actor: Actor): Promise<View & { readonly listed: ReadablePages }> {
    const state = await this.freshness.current();
    const list = await this.pageList.get();
    const { version } = list;
    const { kind } = this.pageList;
    const rights = await this.access.pageRights(actor, kind);
    // When a page moves, its attachments come under other rules, though neither they nor the rules have changed.
    if (kind === 'media' && state.accessEpoch !== this.accessEpoch) this.cache.clear();
    this.accessEpoch = state.accessEpoch;
    const shared = this.sharedBy(rights, list);
    // An update that is already running may stop at an earlier version, hence the loop.
    while (shared.all.version < version)
      await (shared.following ??= this.follow(shared, rights).finally(() => (shared.following = undefined)));
    return { state, readable: shared.all, listed: shared.listed };
  }

  private sharedBy({ key }: PageRights, list: PageList): Shared {
    if (list !== this.list) this.cache.clear();
    this.list = list;
    let shared = key && this.cache.get(key);
    if (!shared) {
      const all = new ReadablePages(list);
      shared = { all, listed: this.hidden.isEmpty ? all : new ReadablePages(list) };
      if (key) this.cache.set(key, shared);
    }
    return shared;
  }

  private async follow({ all, listed }: Shared, rights: PageRights): Promise<void> {
    const list = all.outOf;
    const { version } = list;
    const changed = list.changesSince(all.version)?.map(({ key }) => key);
    const keys = changed ?? [...Array(list.keyLimit).keys()];
    const [levels, whereListed] = [new Uint8ClampedArray(keys.length), new Uint8ClampedArray(keys.length)];
    for (let start = 0; start < keys.length; start += PAGES_PER_TURN) {
      if (start > 0) await setImmediate();
      const ids = keys
        .slice(start, start + PAGES_PER_TURN)
        .map((key) => list.withKey(key, version)?.id ?? '');
      const found = await rights.levelsOf(ids.filter(Boolean));
      let next = 0;
      ids.forEach((id, at) => {
        if (!id) return;
        levels[start + at] = found[next++] ?? 0;
        if (!this.hidden.has(id)) whereListed[start + at] = levels[start + at] ?? 0;
      });
    }
    all.follow(version, keys, levels);
    if (listed !== all) listed.follow(version, keys, whereListed);
  }
}

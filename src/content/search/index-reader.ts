import type { LRUCache } from 'lru-cache';
import type { CacheBudget } from '../../foundation/base/cache-budget.js';
import type { ChangeKind } from '../../foundation/changes/change.js';
import type { Database } from '../../foundation/db/database.js';
import type { WikiState } from '../../foundation/db/state.js';
import type { Freshness } from '../../foundation/freshness/freshness.js';
import { withoutInternalKeys, type Metadata } from './analysis/index-entry.js';
import type { MemoryIndex } from './segments/memory-index.js';
import { PageText } from './snippets/page-text.js';
import type { Reading } from './snippets/reading.js';
import { decompress } from './storage/compression.js';
import { selectMetadata, selectShown } from './storage/entry-table.js';
import { Follower } from './storage/follower.js';

const BYTES_PER_ITEM = 200;

interface Sized<Value> {
  readonly value: Value;
  readonly bytes: number;
}

/** Reads the index that answers. It checks no permission, and is as fresh as the last `Freshness.current()`. */
export class IndexReader {
  /** What a query's needles have found, by the needles and then by the serial of each entry. */
  readonly readings: LRUCache<string, ReadonlyMap<number, Reading>>;
  /** The newest entry that a text was read from. */
  private newestRead = 0;
  private following: { readonly follower: Follower; epoch: number } | undefined;
  // Both by the serial of an entry, which never changes.
  private readonly texts: LRUCache<number, Sized<PageText>>;
  private readonly metadataCache: LRUCache<number, Sized<Metadata>>;

  constructor(
    private readonly database: Database,
    private readonly freshness: Freshness,
    caches: CacheBudget,
    readonly kind: ChangeKind = 'page',
  ) {
    this.readings = caches.cache('passages', (readings, needles) => {
      let bytes = 2 * needles.length + BYTES_PER_ITEM;
      for (const { snippet } of readings.values()) bytes += BYTES_PER_ITEM + 2 * snippet.length;
      return bytes;
    });
    this.texts = caches.cache('shownTexts', ({ bytes }) => bytes + BYTES_PER_ITEM);
    this.metadataCache = caches.cache('metadata', ({ bytes }) => bytes + BYTES_PER_ITEM);
  }

  /** The first call loads it. */
  async current(): Promise<MemoryIndex> {
    return (await this.followerAt(await this.freshness.latest())).index;
  }

  async follower(): Promise<Follower> {
    return this.followerAt(await this.freshness.current());
  }

  /** Whether something that it has read was saved after that state. */
  isAheadOf({ indexEpoch }: WikiState): boolean {
    return Math.max(this.newestRead, this.following?.follower.index.newest ?? 0) > indexEpoch;
  }

  /** What readers see of each page. */
  shownTexts(keys: readonly number[]): Promise<Map<number, PageText>> {
    return this.stored(this.texts, selectShown, keys, async ({ shown }) => {
      const bytes = await decompress(shown);
      return { value: new PageText(bytes), bytes: bytes.length };
    });
  }

  /** Without what only the index uses. It is shared, so it must not be changed. */
  metadata(keys: readonly number[]): Promise<Map<number, Metadata>> {
    return this.stored(this.metadataCache, selectMetadata, keys, ({ meta }) => ({
      value: withoutInternalKeys(JSON.parse(meta) as Metadata),
      bytes: 3 * meta.length,
    }));
  }

  private async followerAt(state: WikiState): Promise<Follower> {
    let { following } = this;
    // The epoch runs backwards when a backup is restored under a running server.
    if (following?.follower.name.generation !== state.activeIndex || state.indexEpoch < following.epoch) {
      const follower = new Follower(this.database, { kind: this.kind, generation: state.activeIndex });
      following = this.following = { follower, epoch: 0 };
      for (const cache of [this.texts, this.metadataCache, this.readings]) cache.clear();
    }
    const { follower } = following;
    following.epoch = state.indexEpoch;
    if (follower.hasReached(state)) return follower;
    const mayBeReplaced = state.buildingIndex > 0 || follower.position.indexEpoch < 0;
    await follower.catchUp(state);
    // A generation that was deleted while it was being read would lack pages.
    const now = mayBeReplaced ? await this.freshness.current() : state;
    return now.activeIndex === state.activeIndex ? follower : this.followerAt(now);
  }

  private async stored<Row extends { key: number; serial: number }, Value>(
    cache: LRUCache<number, Sized<Value>>,
    select: (...query: Parameters<typeof selectShown>) => Promise<Row[]>,
    keys: readonly number[],
    parse: (row: Row) => Sized<Value> | Promise<Sized<Value>>,
  ): Promise<Map<number, Value>> {
    const [index, found, missing] = [await this.current(), new Map<number, Value>(), [] as number[]];
    for (const key of keys) {
      const cached = cache.get(index.serialOf(key));
      if (cached) found.set(key, cached.value);
      else missing.push(key);
    }
    for (const row of await select(this.database.reader, missing, { kind: this.kind })) {
      const parsed = await parse(row);
      if (index === this.following?.follower.index) cache.set(row.serial, parsed);
      found.set(row.key, parsed.value);
      this.newestRead = Math.max(this.newestRead, row.serial);
    }
    return found;
  }
}

import { LRUCache } from 'lru-cache';

/** What each cache can count on when all are full, in percent. */
const SHARES = {
  pages: 20,
  html: 16,
  inflatedHtml: 7,
  dependencies: 7,
  linkedPages: 2,
  linkedFiles: 1,
  xmlReplies: 18,
  metadata: 1,
  shownTexts: 12,
  passages: 12,
  histograms: 2,
  thumbnails: 2,
};

export type CacheName = keyof typeof SHARES;

type Known = string | number | object;
type Options<Key, Value> = Pick<LRUCache.OptionsBase<Key, Value, unknown>, 'ttl' | 'ttlAutopurge'>;

interface Member {
  readonly cache: { readonly calculatedSize: number; pop(): unknown };
  readonly share: number;
}

/** One limit for all of a wiki's caches. A busy cache borrows what the others leave unused, until they need it. */
export class CacheBudget {
  private readonly members: Member[] = [];

  constructor(private readonly bytes: number) {}

  cache<Key extends Known, Value extends Known>(
    name: CacheName,
    bytesOf: (value: Value, key: Key) => number,
    options: Options<Key, Value> = {},
  ): LRUCache<Key, Value> {
    const share = Math.ceil((this.bytes * SHARES[name]) / 100);
    // One entry, such as the words of a whole wiki, may need more than its cache's share.
    const maxEntrySize = Math.ceil(this.bytes / 4);
    const limits = { maxSize: Math.ceil(this.bytes), maxEntrySize, sizeCalculation: bytesOf };
    const cache = new MemberCache<Key, Value>({ ...options, ...limits }, () => this.trim());
    this.members.push({ cache, share });
    return cache;
  }

  /** The cache that is furthest past its share gives way. */
  private trim(): void {
    for (;;) {
      let [total, fullest, most]: [number, Member['cache'] | undefined, number] = [0, undefined, 0];
      for (const { cache, share } of this.members) {
        total += cache.calculatedSize;
        if (cache.calculatedSize / share > most) [fullest, most] = [cache, cache.calculatedSize / share];
      }
      if (total <= this.bytes || fullest?.pop() === undefined) return;
    }
  }
}

class MemberCache<Key extends Known, Value extends Known> extends LRUCache<Key, Value> {
  constructor(
    options: LRUCache.Options<Key, Value, unknown>,
    private readonly onGrowth: () => void,
  ) {
    super(options);
  }

  override set(key: Key, value: Value | undefined): this {
    super.set(key, value);
    this.onGrowth();
    return this;
  }
}

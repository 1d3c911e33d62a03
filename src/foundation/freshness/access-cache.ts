import { LRUCache } from 'lru-cache';
import type { Freshness } from './freshness.js';

/**
 * A cache whose entries are dropped by the access epoch, which rises when a user, a credential or a rule changes.
 * An undefined value is not cached.
 */
export class AccessCache<Value> {
  private readonly entries: LRUCache<string, { epoch: number; value: Promise<Value> }>;

  constructor(
    private readonly freshness: Freshness,
    bounds: { max: number; ttl?: number },
  ) {
    this.entries = new LRUCache(bounds);
  }

  async get(key: string, load: () => Promise<Value>): Promise<Value> {
    const epoch = await this.freshness.accessEpoch();
    const known = this.entries.get(key);
    if (known?.epoch === epoch) return known.value;

    // The promise is stored, so that a burst of calls with one password pays for one hash.
    const entry = { epoch, value: load() };
    this.entries.set(key, entry);
    let value: Value | undefined;
    try {
      return (value = await entry.value);
    } finally {
      if (value === undefined && this.entries.peek(key) === entry) this.entries.delete(key);
    }
  }
}

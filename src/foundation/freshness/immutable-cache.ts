import type { LRUCache } from 'lru-cache';
import type { Freshness } from './freshness.js';

/**
 * A cache whose keys name something immutable, such as a revision or a content hash, so that no save affects it.
 * It is emptied when the change log says "all", because a purge or a restored backup rewrites the past.
 */
export function immutableCache<Value extends object | string>(
  freshness: Freshness,
  entries: LRUCache<string, Value>,
): LRUCache<string, Value> {
  freshness.onPagesChanged((changed) => {
    if (changed === 'all') entries.clear();
  });
  return entries;
}

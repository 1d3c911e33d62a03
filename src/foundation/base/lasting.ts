import type { LRUCache } from 'lru-cache';
import { isDeepStrictEqual } from 'node:util';
import { type CacheBudget } from './cache-budget.js';

const lasting = new WeakSet<object>();

/** Whether a result comes from `LastingResults`, so that what is derived from it holds for as long as it lives. */
export function isLasting(result: unknown): result is object {
  return typeof result === 'object' && result !== null && lasting.has(result);
}

/** For its encodings. What it holds is counted where that is cached. */
const BYTES_PER_CHARACTER = 2;

/** Gives the very same object for equal results, so that a wire need not encode it again. Nothing may change one. */
export class LastingResults {
  private readonly known: LRUCache<string, object>;

  constructor(caches: CacheBudget) {
    this.known = caches.cache('views', (result) => BYTES_PER_CHARACTER * JSON.stringify(result).length);
  }

  /** One result is kept for each `name`. Members that come from caches are the same objects, and so compare at once. */
  of<Result extends object>(name: string, result: Result): Result {
    const earlier = this.known.get(name) as Result | undefined;
    if (earlier && haveSameMembers(earlier, result)) return earlier;
    this.known.set(name, result);
    lasting.add(result);
    return result;
  }

  clear(): void {
    this.known.clear();
  }
}

/** For two results of one shape. */
function haveSameMembers<Result extends object>(a: Result, b: Result): boolean {
  for (const name in a) if (a[name] !== b[name] && !isDeepStrictEqual(a[name], b[name])) return false;
  return true;
}

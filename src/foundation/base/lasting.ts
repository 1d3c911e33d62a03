import { LRUCache } from 'lru-cache';

const lasting = new WeakSet<object>();

/** Whether a result comes from `LastingResults`, so that what is derived from it holds for as long as it lives. */
export function isLasting(result: unknown): result is object {
  return typeof result === 'object' && result !== null && lasting.has(result);
}

/** The result itself, and an encoding for each of two wires. */
const BYTES_PER_CHARACTER = 4;

/** Gives the very same object for equal results, so that a wire need not encode it again. Nothing may change one. */
export class LastingResults {
  private readonly known: LRUCache<string, { readonly text: string; readonly result: object }>;

  constructor(maxBytes: number) {
    this.known = new LRUCache({
      maxSize: maxBytes,
      sizeCalculation: ({ text }, key) => BYTES_PER_CHARACTER * (text.length + 3 * key.length),
    });
  }

  /** `long` names the member that is a long text from a cache, which is compared at once if it is the same string. */
  of<Long extends string, Result extends Record<Long, string>>(result: Result, long: Long): Result {
    const [key, text] = [JSON.stringify({ ...result, [long]: '' }), result[long]];
    const earlier = this.known.get(key);
    if (earlier?.text === text) return earlier.result as Result;
    this.known.set(key, { text, result });
    lasting.add(result);
    return result;
  }

  clear(): void {
    this.known.clear();
  }
}

import type { LRUCache } from 'lru-cache';
import type { CacheBudget, CacheName } from '../../foundation/base/cache-budget.js';
import type { IndexFollower, PostingChange } from './index-follower.js';

const ENTRY_OVERHEAD = 200;
const MOST_WAITING_CHANGES = 512;

export interface Kind<Value> {
  readonly name: CacheName;
  readonly bytesOf?: (value: Value) => number;
  /** `changes` are in their order. Without this, a term that changes is forgotten. */
  readonly patched?: (value: Value, changes: readonly PostingChange[]) => Value;
  /** For a value that stands for several terms: the name under which it is kept, if this term is of that kind. */
  readonly nameOf?: (term: string) => string | undefined;
}

interface Entry<Value> {
  readonly value: Value;
  /** They are applied when the term is next asked for. */
  changes: PostingChange[] | undefined;
}

/** For each term that is being read, what has changed meanwhile. */
type Reading = Map<string, PostingChange[] | undefined>;

/** Keeps something about each term of the index, so that a save costs only the terms that it changes. */
export class TermCache<Value> {
  private readonly entries: LRUCache<string, Entry<Value>>;
  private readonly readings = new Set<Reading>();

  constructor(
    private readonly follower: IndexFollower,
    caches: CacheBudget,
    private readonly kind: Kind<Value>,
  ) {
    this.entries = caches.cache(
      kind.name,
      ({ value }, term) => ENTRY_OVERHEAD + term.length + (kind.bytesOf?.(value) ?? 0),
    );
    follower.listen({
      changed: (change) => this.note(change),
      clear: () => {
        this.entries.clear();
        this.readings.clear();
      },
    });
  }

  /** `read` gives a value for each term that is not cached. So does the result, for each of `terms`. */
  async get(
    terms: Iterable<string>,
    read: (missing: string[]) => Promise<Map<string, Value>>,
  ): Promise<Map<string, Value>> {
    await this.follower.catchUp();
    const found = new Map<string, Value>();
    const reading: Reading = new Map();
    for (const term of terms) {
      const entry = this.entries.get(term);
      if (entry) found.set(term, this.upToDate(term, entry));
      else reading.set(term, undefined);
    }
    if (reading.size === 0) return found;

    this.readings.add(reading);
    try {
      for (const [term, value] of await read([...reading.keys()])) {
        found.set(term, value);
        const changes = reading.get(term);
        if (this.readings.has(reading) && (!changes || this.kind.patched))
          this.entries.set(term, { value, changes });
      }
    } finally {
      this.readings.delete(reading);
    }
    return found;
  }

  private upToDate(term: string, { value, changes }: Entry<Value>): Value {
    if (!changes || !this.kind.patched) return value;
    const patched = this.kind.patched(value, changes);
    this.entries.set(term, { value: patched, changes: undefined });
    return patched;
  }

  private note(change: PostingChange): void {
    const name = this.kind.nameOf ? this.kind.nameOf(change.term) : change.term;
    if (name === undefined) return;
    for (const reading of this.readings)
      if (reading.has(name) && !reading.get(name)?.push(change)) reading.set(name, [change]);
    const entry = this.entries.peek(name);
    if (!entry) return;
    if (!this.kind.patched) this.entries.delete(name);
    else if ((entry.changes ??= []).push(change) >= MOST_WAITING_CHANGES) this.entries.delete(name);
  }
}

import { setImmediate } from 'node:timers/promises';
import type { Actor } from '../../foundation/base/actor.js';
import { sha256 } from '../../foundation/base/secrets.js';

/** Reads something from the rest of the wiki, with one reader's rights. The result must be JSON. */
export type Lookup<Result = unknown> = (actor: Actor) => Promise<Result>;

/** The lookups that one rendering made, in their order. */
export interface Dependencies {
  /** The same for the same lookups, whatever they gave. */
  readonly id: string;
  readonly lookups: readonly Lookup[];
  /** An estimate of the memory that they take. */
  readonly bytes: number;
}

const BYTES_PER_LOOKUP = 400;
const BYTES_PER_CHARACTER = 4;
const LOOKUPS_PER_ITERATION = 50;

/** Records what one rendering reads from the rest of the wiki. */
export class DependencyRecorder {
  private readonly lookups: Lookup[] = [];
  private id = '';
  private bytes = 0;
  private results = '';

  /** `name` must say all that the lookup asks for. `lookup` goes into a cache, so it must hold on to no tree. */
  record(name: string, lookup: Lookup, result: unknown): void {
    this.lookups.push(lookup);
    this.id = digest(this.id, name);
    this.bytes += BYTES_PER_LOOKUP + BYTES_PER_CHARACTER * name.length;
    this.results = digest(this.results, result);
  }

  get dependencies(): Dependencies {
    return { id: this.id, lookups: this.lookups, bytes: this.bytes };
  }

  /** A digest of the lookups and their results. Two renderings of one text that share it give the same HTML. */
  get fingerprint(): string {
    return this.id + this.results;
  }
}

/** Repeats the lookups for a reader, and gives the fingerprint that they have now. */
export async function fingerprintFor(actor: Actor, { id, lookups }: Dependencies): Promise<string> {
  let results = '';
  for (const [at, lookup] of lookups.entries()) {
    // Lookups that are answered from memory would never let other calls in.
    if (at > 0 && at % LOOKUPS_PER_ITERATION === 0) await setImmediate();
    results = digest(results, await lookup(actor));
  }
  return id + results;
}

function digest(earlier: string, value: unknown): string {
  return sha256(JSON.stringify([earlier, value]));
}

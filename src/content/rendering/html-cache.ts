import type { LRUCache } from 'lru-cache';
import { deflateRawSync, inflateRawSync } from 'node:zlib';
import type { Actor } from '../../foundation/base/actor.js';
import type { CacheBudget } from '../../foundation/base/cache-budget.js';
import { bytesInMemory } from '../../foundation/base/text.js';
import type { Freshness } from '../../foundation/freshness/freshness.js';
import { immutableCache } from '../../foundation/freshness/immutable-cache.js';
import type { ShownHeading } from '../markup/html/renderer.js';
import { fingerprintFor, type Dependencies, type DependencyRecorder } from './dependencies.js';

export interface Rendered {
  readonly html: string;
  readonly toc: readonly ShownHeading[];
  readonly title: string;
}

/** Deflated JSON as a Latin-1 string, which takes less memory than a Buffer. A long page is kept as it is. */
type Stored = string | Rendered;

// To inflate more would hold up other calls, and give each reader a large copy.
const LONGEST_DEFLATED = 2 ** 17;
const ENTRY_OVERHEAD = 500;
const BYTES_PER_HEADING = 200;
// A reader who may see other includes needs other lookups.
const VARIANTS_PER_REVISION = 8;

/**
 * Caches HTML under all that it was made from: the revision, and the results of its lookups of links, includes and
 * lists. A read repeats those lookups with the reader's own rights to find the key. So readers share HTML exactly when
 * they would see the same, and no save has to drop any.
 */
export class HtmlCache {
  /** By revision, the latest first. */
  private readonly dependencies: LRUCache<string, readonly Dependencies[]>;
  /** By revision and fingerprint. */
  private readonly html: LRUCache<string, Stored>;

  constructor(freshness: Freshness, caches: CacheBudget) {
    this.dependencies = immutableCache(freshness, caches.cache('dependencies', bytesOfVariants));
    this.html = immutableCache(freshness, caches.cache('html', bytesOfHtml));
  }

  async get(actor: Actor, revisionKey: string): Promise<Rendered | undefined> {
    for (const variant of this.dependencies.get(revisionKey) ?? []) {
      const stored = this.html.get(`${revisionKey} ${await fingerprintFor(actor, variant)}`);
      if (stored) return unpack(stored);
    }
    return undefined;
  }

  set(revisionKey: string, { dependencies, fingerprint }: DependencyRecorder, rendered: Rendered): void {
    const others = this.dependencies.get(revisionKey)?.filter(({ id }) => id !== dependencies.id) ?? [];
    this.dependencies.set(revisionKey, [dependencies, ...others].slice(0, VARIANTS_PER_REVISION));
    this.html.set(`${revisionKey} ${fingerprint}`, pack(rendered));
  }
}

function pack(rendered: Rendered): Stored {
  if (rendered.html.length > LONGEST_DEFLATED) return rendered;
  return deflateRawSync(JSON.stringify(rendered), { level: 3 }).toString('latin1');
}

function unpack(stored: Stored): Rendered {
  if (typeof stored !== 'string') return stored;
  return JSON.parse(inflateRawSync(Buffer.from(stored, 'latin1')).toString()) as Rendered;
}

function bytesOfVariants(variants: readonly Dependencies[]): number {
  return variants.reduce((sum, { bytes }) => sum + bytes, ENTRY_OVERHEAD);
}

function bytesOfHtml(stored: Stored): number {
  if (typeof stored === 'string') return ENTRY_OVERHEAD + stored.length;
  return ENTRY_OVERHEAD + bytesInMemory(stored.html) + stored.toc.length * BYTES_PER_HEADING;
}

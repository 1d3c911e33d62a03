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

/** Deflated, as a Latin-1 string, which takes less memory than a Buffer. A long page is kept as it is. */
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
  /** Those of `html` that were read last, by the same key. To inflate one costs more than all the rest of a read. */
  private readonly inflated: LRUCache<string, Rendered>;

  constructor(freshness: Freshness, caches: CacheBudget) {
    this.dependencies = immutableCache(freshness, caches.cache('dependencies', bytesOfVariants));
    this.html = immutableCache(freshness, caches.cache('html', bytesOfHtml));
    this.inflated = immutableCache(freshness, caches.cache<string, Rendered>('inflatedHtml', bytesOfHtml));
  }

  async get(actor: Actor, revisionKey: string): Promise<Rendered | undefined> {
    for (const variant of this.dependencies.get(revisionKey) ?? []) {
      const key = `${revisionKey} ${await fingerprintFor(actor, variant)}`;
      const stored = this.html.get(key);
      if (typeof stored === 'object') return stored;
      if (!stored) continue;
      let rendered = this.inflated.get(key);
      if (!rendered) this.inflated.set(key, (rendered = unpack(stored)));
      return rendered;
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
  const { html, ...rest } = rendered;
  return deflateRawSync(`${JSON.stringify(rest)}\n${html}`, { level: 1 }).toString('latin1');
}

function unpack(stored: string): Rendered {
  const bytes = inflateRawSync(Buffer.from(stored, 'latin1'));
  const end = bytes.indexOf('\n');
  const rest = JSON.parse(bytes.toString('utf8', 0, end)) as Omit<Rendered, 'html'>;
  return { ...rest, html: bytes.toString('utf8', end + 1) };
}

function bytesOfVariants(variants: readonly Dependencies[]): number {
  return variants.reduce((sum, { bytes }) => sum + bytes, ENTRY_OVERHEAD);
}

function bytesOfHtml(stored: Stored): number {
  if (typeof stored === 'string') return ENTRY_OVERHEAD + stored.length;
  return ENTRY_OVERHEAD + bytesInMemory(stored.html) + stored.toc.length * BYTES_PER_HEADING;
}

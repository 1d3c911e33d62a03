import type { LRUCache } from 'lru-cache';
import { deflateRaw, inflateRawSync } from 'node:zlib';
import type { CacheBudget } from '../../foundation/base/cache-budget.js';
import type { ShownHeading } from '../markup/html/renderer.js';

export interface Rendered {
  readonly html: string;
  readonly toc: readonly ShownHeading[];
  readonly title: string;
}

interface Packed extends Omit<Rendered, 'html'> {
  /** Deflated UTF-8, with a character for each byte: a string takes less than a Buffer, and frees sooner. */
  readonly html: string;
}

const BYTES_PER_HEADING = 200;
const MOST_PACKED_AT_ONCE = 8;
// To inflate more would hold up other calls.
const LONGEST_PACKED = 2 ** 17;

/** Keeps the HTML that is read most as it is, and the rest deflated. To inflate it costs little beside rendering. */
export class RenderedStore {
  private readonly plain: LRUCache<string, Rendered>;
  private readonly packed: LRUCache<string, Packed>;
  private readonly packing = new Set<string>();

  constructor(caches: CacheBudget) {
    const besides = ({ toc }: Rendered): number => (toc.length + 1) * BYTES_PER_HEADING;
    this.packed = caches.cache('packedHtml', (packed) => packed.html.length + besides(packed));
    this.plain = caches.cache('html', (rendered) => 2 * rendered.html.length + besides(rendered), {
      disposeAfter: (rendered, key, reason) => reason === 'evict' && this.pack(key, rendered),
    });
  }

  get(key: string): Rendered | undefined {
    const plain = this.plain.get(key);
    const packed = plain ? undefined : this.packed.get(key);
    if (!packed) return plain;
    const rendered = { ...packed, html: inflateRawSync(Buffer.from(packed.html, 'latin1')).toString() };
    this.plain.set(key, rendered);
    return rendered;
  }

  set(key: string, rendered: Rendered): void {
    this.packing.delete(key);
    this.packed.delete(key);
    this.plain.set(key, rendered);
  }

  clear(): void {
    this.plain.clear();
    this.packing.clear();
    this.packed.clear();
  }

  private pack(key: string, rendered: Rendered): void {
    const { html } = rendered;
    if (html.length > LONGEST_PACKED || this.packed.has(key) || !html.isWellFormed()) return;
    if (this.packing.size >= MOST_PACKED_AT_ONCE) return;
    this.packing.add(key);
    deflateRaw(html, { level: 3 }, (error, bytes) => {
      if (this.packing.delete(key) && !error)
        this.packed.set(key, { ...rendered, html: bytes.toString('latin1') });
    });
  }
}

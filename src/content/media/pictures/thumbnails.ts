import { LRUCache } from 'lru-cache';
import { type CacheBudget } from '../../../foundation/base/cache-budget.js';
import type { Log } from '../../../foundation/base/log.js';
import { scaled, type Frame } from '../../../foundation/base/picture-size.js';
import type { Freshness } from '../../../foundation/freshness/freshness.js';
import { immutableCache } from '../../../foundation/freshness/immutable-cache.js';
import type { Settings } from '../../../foundation/settings/settings.js';
import type { StoredFile } from '../file-table.js';
import { mediaTypeOf } from '../file-types.js';
import { Unscalable, type Format, type Scaling, type Thumbnail } from './jobs.js';
import type { Measurer } from './measurer.js';
import type { Scaler } from './scaler.js';
import type { ThumbnailKey, ThumbnailStore } from './thumbnail-store.js';

export interface Wanted extends Frame {
  readonly format?: Format | undefined;
}

/** One scaled picture, which need not have been made yet. */
export interface Variant {
  /** The same for all requests that come to the same picture. */
  readonly name: string;
  /** Throws `Unscalable`. */
  readonly get: () => Promise<Thumbnail>;
}

const SCALABLE = /^image\/(jpeg|png|gif|webp|avif|tiff|hei[cf])$/;
/** A decoder holds many whole rows. */
const LONGEST_SIDE = 2 ** 15;
const MOST_PIXELS = 4096 ** 2;
/** Its encoder takes many times the time and memory of the others. */
const MOST_AVIF_PIXELS = 2048 ** 2;

/** Scaled pictures, each made once. It checks no permission: the caller has the file already. */
export class Thumbnails {
  /** By content hash and variant. */
  private readonly recent: LRUCache<string, Thumbnail>;
  private readonly inFlight = new Map<string, Promise<Thumbnail>>();
  private readonly writes = new Set<Promise<unknown>>();
  /** A back-off: a picture that has failed to decode is not tried again for a minute. */
  private readonly failures = new LRUCache<string, Unscalable>({ max: 1000, ttl: 60_000 });

  constructor(
    private readonly store: ThumbnailStore,
    private readonly scaler: Scaler,
    private readonly measurer: Measurer,
    freshness: Freshness,
    caches: CacheBudget,
    private readonly settings: Settings,
    private readonly log: Log,
  ) {
    const bytesOf = ({ bytes }: Thumbnail): number => bytes.buffer.byteLength + 500;
    this.recent = immutableCache(freshness, caches.cache('thumbnails', bytesOf));
  }

  /** Throws `Unscalable`. */
  async variant(file: StoredFile, wanted: Wanted, caller: string): Promise<Variant> {
    const { maxImagePixels } = this.settings;
    const { format } = wanted;
    const type = mediaTypeOf(file.id);
    if (!SCALABLE.test(type)) throw new Unscalable(`it is ${type}`);
    const own = await this.measurer.certainSizeOf(file, caller);
    if (!own) throw new Unscalable('it cannot be read as a picture');
    if (own.width * own.height > maxImagePixels || Math.max(own.width, own.height) > LONGEST_SIDE)
      throw new Unscalable(
        `${own.width} by ${own.height} pixels are too many (maxImagePixels is ${maxImagePixels})`,
      );

    const size = scaled(own, wanted, (format ?? type).endsWith('avif') ? MOST_AVIF_PIXELS : MOST_PIXELS);
    const name = `${size.width}x${size.height}${format ? `.${format}` : ''}`;
    return { name, get: () => this.get(file, name, { ...size, format, maxImagePixels }, caller) };
  }

  async close(): Promise<void> {
    await this.scaler.close();
    await Promise.all(this.writes);
  }

  private async get(file: StoredFile, variant: string, scaling: Scaling, caller: string): Promise<Thumbnail> {
    const name = `${file.sha256} ${variant}`;
    const known = this.recent.get(name) ?? this.inFlight.get(name);
    if (known) return known;
    const key = { sha256: file.sha256, variant };
    const finding = this.store
      .read(key)
      .then((stored) => stored ?? this.scaler.withPermit(caller, () => this.make(file, key, scaling)));
    this.inFlight.set(name, finding);
    try {
      const thumbnail = await finding;
      this.recent.set(name, thumbnail);
      return thumbnail;
    } finally {
      this.inFlight.delete(name);
    }
  }

  private async make(file: StoredFile, key: ThumbnailKey, scaling: Scaling): Promise<Thumbnail> {
    const kind = `${file.sha256} ${scaling.format ?? ''}`;
    const failure = this.failures.get(kind);
    if (failure) throw failure;
    const madeElsewhere = await this.write(this.store.claim(key));
    if (madeElsewhere) return madeElsewhere;
    try {
      const thumbnail = await this.scaler.scale(file, scaling);
      void this.write(this.store.keep(key, thumbnail));
      return thumbnail;
    } catch (error) {
      if (error instanceof Unscalable && !error.isPassing) this.failures.set(kind, error);
      void this.write(this.store.release(key));
      throw error;
    }
  }

  /** A picture is served even while the database takes no writes. */
  private write<Result>(writing: Promise<Result>): Promise<Result | undefined> {
    const settled = writing
      .catch((err: unknown) => {
        this.log.warn({ err }, 'a thumbnail was not stored');
        return undefined;
      })
      .finally(() => this.writes.delete(settled));
    this.writes.add(settled);
    return settled;
  }
}

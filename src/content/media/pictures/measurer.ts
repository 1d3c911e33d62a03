import { concatChunks } from '../../../foundation/base/binary.js';
import { Fault } from '../../../foundation/base/fault.js';
import { chunksOf } from '../../../foundation/base/lists.js';
import type { Log } from '../../../foundation/base/log.js';
import type { Size } from '../../../foundation/base/picture-size.js';
import type { Database } from '../../../foundation/db/database.js';
import { CHUNK_BYTES, type BlobStore } from '../blob-store.js';
import type { StoredFile } from '../file-table.js';
import { isImage } from '../file-types.js';
import { NO_PICTURE, sizeInHeader } from './header.js';
import { Unscalable } from './jobs.js';
import type { Scaler } from './scaler.js';

const FILES_AT_ONCE = 4;

/** The sizes of pictures. Most are noted at their upload. The others are measured when first asked for. */
export class Measurer {
  /** Single-flight by content hash. */
  private readonly inFlight = new Map<string, Promise<Size>>();

  constructor(
    private readonly database: Database,
    private readonly blobs: BlobStore,
    private readonly scaler: Scaler,
    private readonly log: Log,
  ) {}

  /** Undefined for a file that is no picture. Throws `Unscalable` if its decoder has failed this time. */
  async certainSizeOf(file: StoredFile, caller: string): Promise<Size | undefined> {
    if (file.width === 0 || !isImage(file.id)) return undefined;
    const { width, height } = file.width ? file : await this.measureOnce(file, caller);
    return width && height ? { width, height } : undefined;
  }

  /** Undefined also for a picture that cannot be measured just now. */
  async sizeOf(file: StoredFile, caller: string): Promise<Size | undefined> {
    return (await this.sizesOf([file], caller)).get(file.id);
  }

  /** By id. Only a picture that cannot be measured just now has no entry. */
  async sizesOf(files: readonly StoredFile[], caller: string): Promise<Map<string, Size | undefined>> {
    const sizes = new Map<string, Size | undefined>();
    const add = async (file: StoredFile): Promise<void> => {
      try {
        sizes.set(file.id, await this.certainSizeOf(file, caller));
      } catch (error) {
        if (!(error instanceof Fault || error instanceof Unscalable)) throw error;
      }
    };
    for (const some of chunksOf(files, FILES_AT_ONCE)) await Promise.all(some.map(add));
    return sizes;
  }

  private measureOnce(file: StoredFile, caller: string): Promise<Size> {
    const size =
      this.inFlight.get(file.sha256) ??
      this.measure(file, caller).finally(() => this.inFlight.delete(file.sha256));
    this.inFlight.set(file.sha256, size);
    return size;
  }

  private async measure(file: StoredFile, caller: string): Promise<Size> {
    const headLength = Math.min(file.size, CHUNK_BYTES);
    let size = await sizeInHeader(
      await concatChunks(this.blobs.read(file, 0, headLength), headLength),
      file.size,
    );
    try {
      size ??= await this.scaler.withPermit(caller, () => this.scaler.measure(file));
    } catch (error) {
      if (!(error instanceof Unscalable) || error.isPassing) throw error;
      size = NO_PICTURE;
    }
    // A read must not fail because the database takes no writes.
    await this.database
      .writer('blobs')
      .where({ sha256: file.sha256 })
      .update(size)
      .catch((err: unknown) => this.log.warn({ err }, "a picture's size was not stored"));
    return size;
  }
}

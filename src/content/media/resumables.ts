import { callerOf, requireScope, type Actor } from '../../foundation/base/actor.js';
import { Fault, limitExceeded } from '../../foundation/base/fault.js';
import { randomSecret } from '../../foundation/base/secrets.js';
import type { Database } from '../../foundation/db/database.js';
import type { Transaction } from '../../foundation/db/write-queue.js';
import { spellingOf } from '../../foundation/ids/spelling.js';
import type { Settings } from '../../foundation/settings/settings.js';
import { CHUNK_BYTES, inChunks, Tally, type BlobStore, type ByteSource } from './blob-store.js';
import { checkHead } from './file-types.js';
import {
  advance,
  forgetFinished,
  handOver,
  hasFinished,
  insertResumable,
  putChunk,
  readExpired,
  readResumable,
  readUnfinished,
  removeResumable,
  takeOver,
  type Announced,
  type Resumable,
  type Writer,
} from './resumable-table.js';
import type { Precondition, Uploader } from './uploader.js';

const NO_BYTES = Buffer.alloc(0);
/** No file has this MD5, so an upload that expects it can end only as a repetition of the present content. */
const ONLY_THE_SAME = '0'.repeat(32);

export interface Announcement extends Announced {
  /** If given, the file must pass it now, and still be the same at the end. */
  readonly precondition: Precondition | undefined;
}

export interface Part {
  readonly offset: number;
  readonly content: ByteSource;
  /** For content that is verified only at its end, so that nothing of it counts before then. */
  readonly isAllOrNothing: boolean;
}

/** Uploads that any process can continue from where they broke off. */
export class Resumables {
  constructor(
    private readonly database: Database,
    private readonly blobs: BlobStore,
    private readonly uploader: Uploader,
    private readonly settings: Settings,
  ) {}

  async begin(actor: Actor, { precondition, ...announced }: Announcement): Promise<Resumable> {
    const { maxOpenUploads } = this.settings;
    const owner = callerOf(actor);
    const id = await this.uploader.admit(actor, announced.id, announced.size);
    if (announced.size === 0) checkHead(id, NO_BYTES);
    const replaces = precondition ? await this.expectedFile(owner, { ...announced, id }, precondition) : null;
    const upload = {
      ...announced,
      key: randomSecret(16),
      id,
      spelling: spellingOf(announced.id, id, this.settings),
      received: 0,
      replaces,
      expiresAt: this.expiry(),
    };
    await this.database.write(async ({ knex }) => {
      if ((await readUnfinished(knex, owner)).length >= maxOpenUploads)
        throw limitExceeded(
          'finish or delete one of the uploads that GET /uploads lists',
          'maxOpenUploads',
          maxOpenUploads,
        );
      await insertResumable(knex, owner, upload);
    });
    // No part will follow.
    if (upload.size === 0) await this.finish(actor, upload, { upload_id: upload.key, writer: '' }, NO_BYTES);
    return upload;
  }

  /**
   * An upload that can be continued. A client asks for one by a URL that it remembers with the local file, and does not
   * say which id it wants now. So to call a finished one complete could report a success that stores nothing.
   */
  async find(actor: Actor, key: string): Promise<Resumable> {
    const upload = await this.owned(actor, key);
    if (upload.received < upload.size) return upload;
    throw new Fault('notFound', 'the upload has ended; begin another to send the file again');
  }

  /** None for an anonymous caller, whose address others may share. */
  async unfinished(actor: Actor): Promise<Resumable[]> {
    requireScope(actor, 'media');
    return actor.user ? readUnfinished(this.database.reader, callerOf(actor)) : [];
  }

  /** What arrived before a failure is kept. The part that completes the content also stores the file. */
  async append(actor: Actor, upload: Resumable, part: Part): Promise<Resumable> {
    const { key, id, size, received } = upload;
    if (part.offset !== received)
      throw new Fault('wrongOffset', `it has ${received} bytes, not ${part.offset}`);
    if (received === size) {
      for await (const piece of part.content) if (piece.length > 0) throw overlong(upload);
      return upload;
    }
    await this.uploader.admit(actor, id, size);
    const writer = { upload_id: key, writer: randomSecret(12) };
    await takeOver(this.database.writer, writer, received);
    try {
      const { end, tail } = await this.receive(upload, writer, part);
      if (tail) await this.finish(actor, upload, writer, tail);
      return { ...upload, received: end, expiresAt: this.expiry() };
    } catch (error) {
      // No further byte can put that right.
      if (error instanceof Fault && error.kind === 'contentMismatch') await this.remove(key);
      throw error;
    }
  }

  /** A file that the upload has stored stays. */
  async cancel(actor: Actor, key: string): Promise<void> {
    await this.remove((await this.owned(actor, key)).key);
  }

  async removeExpired(): Promise<void> {
    await forgetFinished(this.database.writer);
    for (const key of await readExpired(this.database.reader)) await this.remove(key);
  }

  /** To anyone but its owner, an upload does not exist. */
  private async owned(actor: Actor, key: string): Promise<Resumable> {
    requireScope(actor, 'media');
    const upload = /^\w{32}$/.test(key) && (await readResumable(this.database.reader, callerOf(actor), key));
    if (!upload) throw new Fault('notFound', 'you have no such upload; it may have expired');
    return upload;
  }

  /** Gives `replaces`. A client that has lost its last reply begins again, and must not be refused for its own file. */
  private async expectedFile(owner: string, sameAs: Announced, precondition: Precondition): Promise<string> {
    const current = await this.uploader.present(sameAs.id);
    try {
      precondition(current);
      return current?.md5 ?? '';
    } catch (error) {
      if (await hasFinished(this.database.reader, owner, sameAs)) return ONLY_THE_SAME;
      throw error;
    }
  }

  /** Stores every chunk but the file's last, which it gives as `tail`. */
  private async receive(
    upload: Resumable,
    writer: Writer,
    { content, isAllOrNothing }: Part,
  ): Promise<{ end: number; tail: Buffer | undefined }> {
    const { key, id, size, received } = upload;
    let end = received - (received % CHUNK_BYTES);
    let tail: Buffer | undefined;
    const failures: unknown[] = [];
    const begun = end < received ? this.blobs.read({ uploadId: key, size }, end, received) : [];
    for await (const chunk of inChunks(untilFailure([begun, content], failures))) {
      const start = end;
      if ((end += chunk.length) > size) throw overlong(upload);
      if (start === 0 && (chunk.length === CHUNK_BYTES || end === size)) checkHead(id, chunk);
      if (end === size) tail = chunk;
      else if (end > received) {
        await this.database.writer.transaction(async (knex) => {
          await advance(knex, writer, isAllOrNothing ? received : end, this.expiry());
          await putChunk(knex, writer, start, chunk);
        });
      }
    }
    if (failures.length > 0) throw failures[0];
    if (isAllOrNothing)
      await advance(
        this.database.writer,
        writer,
        Math.max(end - (tail?.length ?? 0), received),
        this.expiry(),
      );
    return { end, tail };
  }

  private async finish(actor: Actor, resumable: Resumable, writer: Writer, tail: Buffer): Promise<void> {
    const { key, id, size, replaces, md5, spelling, modified } = resumable;
    const tailStart = size - tail.length;
    // A hash cannot be carried from one process to another, so the content is read once more.
    const tally = new Tally();
    for await (const chunk of this.blobs.read({ uploadId: key, size }, 0, tailStart)) tally.add(chunk);
    tally.add(tail);
    const upload = await tally.upload(key);
    if (md5 && md5 !== upload.md5)
      throw new Fault('contentMismatch', '', { subject: 'MD5 that was announced.' });

    const precondition: Precondition = (current) => {
      if (replaces !== null && replaces !== (current?.md5 ?? '') && current?.sha256 !== upload.sha256)
        throw new Fault('preconditionFailed', `${id} has changed since the upload began`);
    };
    const alongside = async ({ knex }: Transaction): Promise<void> => {
      await advance(knex, writer, size, this.expiry());
      await handOver(knex, writer, tailStart);
    };
    // The request may have taken hours.
    await this.uploader.admit(actor, id, size);
    const overwrite = (await this.uploader.present(id, precondition)) !== undefined;
    await this.uploader.finish({ actor, id, upload, precondition, alongside, spelling, modified }, overwrite);
    // For content that was stored already. If this fails, the sweep finds the chunks later.
    await this.blobs.discard(key).catch(() => undefined);
  }

  private async remove(key: string): Promise<void> {
    await this.database.write(({ knex }) => removeResumable(knex, key));
    await this.blobs.discard(key);
  }

  private expiry(): number {
    return Date.now() + this.settings.uploadSeconds * 1000;
  }
}

function overlong({ size }: Resumable): Fault {
  return new Fault('limitExceeded', `the upload was announced with ${size} bytes, and this is more`);
}

/** Ends quietly at a failure, and notes it, so that the bytes before it still reach the reader. */
async function* untilFailure(sources: readonly ByteSource[], failures: unknown[]): AsyncGenerator<Buffer> {
  try {
    for (const source of sources) yield* source;
  } catch (error) {
    failures.push(error);
  }
}

import { denied, requireScope, type Actor } from '../../foundation/base/actor.js';
import { Batcher } from '../../foundation/base/batcher.js';
import { Fault, limitExceeded } from '../../foundation/base/fault.js';
import { nextRevision } from '../../foundation/changes/change.js';
import type { Database } from '../../foundation/db/database.js';
import type { EventBus } from '../../foundation/events/event-bus.js';
import type { IdReader } from '../../foundation/ids/id-reader.js';
import { spellingOf } from '../../foundation/ids/spelling.js';
import type { Settings } from '../../foundation/settings/settings.js';
import type { Access } from '../../identity/access/access.js';
import type { MetadataIndex } from '../search/metadata-index.js';
import { type BlobStore, type ByteSource } from './blob-store.js';
import { commitFile, type FileCommit, type Precondition } from './file-committer.js';
import {
  appendFileRevisions,
  hasContent,
  readFile,
  readLatest,
  type FileRevision,
  type StoredFile,
} from './file-table.js';
import { checkExtension, matchingExtension } from './file-types.js';
import { oldIdsOf } from './moved-files.js';

export type { Precondition };

export interface Uploaded {
  readonly id: string;
  readonly revision: number;
  readonly size: number;
  readonly md5: string;
  readonly created: boolean;
}

export function overwriting(allowed: boolean): Precondition {
  return (current) => {
    if (current && !allowed) throw new Fault('mediaExists');
  };
}

/** Stores and deletes media files. */
export class Uploader {
  private readonly latest = new Batcher<string, FileRevision | undefined>(async (jobs) => {
    const ids = jobs.map(({ input }) => input);
    const files = await readLatest(this.database.reader, ids);
    for (const { input, resolve } of jobs) resolve(files.get(input));
  });

  constructor(
    private readonly database: Database,
    private readonly blobs: BlobStore,
    private readonly metadata: MetadataIndex,
    private readonly access: Access,
    private readonly events: EventBus,
    private readonly ids: IdReader,
    private readonly settings: Settings,
  ) {}

  /** Content that changes nothing adds no revision. If its `size` is known, that is checked before it is read. */
  async save(
    actor: Actor,
    rawId: string,
    content: ByteSource,
    precondition: Precondition,
    { size, modified }: { readonly size?: number; readonly modified?: number | undefined } = {},
  ): Promise<Uploaded> {
    const id = await this.admitWhole(actor, rawId, size);
    const overwrite = (await this.present(id, precondition)) !== undefined;
    return this.blobs.receive(matchingExtension(id, content), (upload) => {
      if (upload.size === 0) throw new Fault('emptyFile', id);
      return this.finish(
        { actor, id, upload, precondition, spelling: spellingOf(rawId, id, this.settings), modified },
        overwrite,
      );
    });
  }

  /** The clean id, if the actor may upload a file of that name, and of that size if it is known. */
  async admit(actor: Actor, rawId: string, size?: number): Promise<string> {
    const id = this.ids.media(rawId);
    const { mediaExtensions, maxMediaBytes } = this.settings;
    requireScope(actor, 'media');
    if (!(await this.access.allows(actor, 'upload', 'media', id))) {
      // DokuWiki's clients expect an upload fault, but only a 401 makes them send their password.
      throw actor.user ? new Fault('uploadDenied') : denied(actor, 'sign in to upload');
    }
    checkExtension(id, mediaExtensions);
    if (size && size > maxMediaBytes)
      throw limitExceeded('the file is too large', 'maxMediaBytes', maxMediaBytes);
    return id;
  }

  /** For `save`, where no content mostly means that the client has forgotten it. */
  async admitWhole(actor: Actor, rawId: string, size?: number): Promise<string> {
    const id = await this.admit(actor, rawId, size);
    if (size === 0) throw new Fault('emptyFile', id);
    return id;
  }

  /** The file that an upload would replace. The commit checks again; checking now spares a doomed upload. */
  async present(id: string, precondition?: Precondition): Promise<StoredFile | undefined> {
    const seen = await this.latest.add(id);
    const current = hasContent(seen) ? seen : undefined;
    precondition?.(current);
    return current;
  }

  /** Stores content that has arrived in full, from an actor who was admitted. */
  async finish(commit: FileCommit, overwrite: boolean): Promise<Uploaded> {
    const { actor, id, upload } = commit;
    const { size, md5 } = upload;
    const event = await this.events.beforeWrite('MEDIA_UPLOAD_FINISH', { actor, id, size, overwrite });
    const stored = await this.database.write((transaction) => commitFile(transaction, commit));
    await this.events.afterCommit(event);
    return { id, size, md5, ...stored };
  }

  /** False if there is no such file. Its history stays. */
  async remove(actor: Actor, rawId: string): Promise<boolean> {
    const id = this.ids.media(rawId);
    await this.access.require(actor, 'delete', 'media', id);
    const seen = await readFile(this.database.reader, id);
    if (!hasContent(seen)) return false;
    const event = await this.events.beforeWrite('MEDIA_DELETE_FILE', { actor, id, size: seen.size });
    const firstInUse = await this.metadata.useCheck([id, ...(await oldIdsOf(this.database.reader, seen))]);
    const removed = await this.database.write(async (transaction) => {
      const current = await readFile(transaction.knex, id);
      if (!hasContent(current)) return false;
      const used = await firstInUse(transaction.knex);
      if (used) throw new Fault('mediaInUse', used === id ? id : `${id}, by an id that it had before a move`);
      const change = nextRevision(actor, current, { type: 'D', size: 0, summary: '' });
      await appendFileRevisions(transaction, [{ ...change, id, key: current.key, sha256: null }]);
      return true;
    });
    if (removed) await this.events.afterCommit(event);
    return removed;
  }
}

import { denied, requireScope, type Actor } from '../../foundation/base/actor.js';
import { Fault } from '../../foundation/base/fault.js';
import { randomSecret } from '../../foundation/base/secrets.js';
import { nextRevision } from '../../foundation/changes/change.js';
import type { Database } from '../../foundation/db/database.js';
import type { Transaction } from '../../foundation/db/write-queue.js';
import type { EventBus } from '../../foundation/events/event-bus.js';
import type { IdReader } from '../../foundation/ids/id-reader.js';
import type { Settings } from '../../foundation/settings/settings.js';
import type { Access } from '../../identity/access/access.js';
import { pagesWithValue } from '../search/key-table.js';
import { adopt, type BlobStore, type ByteSource, type Upload } from './blob-store.js';
import {
  appendFileRevisions,
  hasContent,
  readFile,
  type FileRevision,
  type StoredFile,
} from './file-table.js';
import { checkExtension, matchingExtension } from './file-types.js';

/** Throws if an upload may not replace the file as it is now, or take the place of none. */
export type Precondition = (current: StoredFile | undefined) => void;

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
  constructor(
    private readonly database: Database,
    private readonly blobs: BlobStore,
    private readonly access: Access,
    private readonly events: EventBus,
    private readonly ids: IdReader,
    private readonly settings: Settings,
  ) {}

  /** Content that changes nothing adds no revision. */
  async save(
    actor: Actor,
    rawId: string,
    content: ByteSource,
    precondition: Precondition,
  ): Promise<Uploaded> {
    const id = this.ids.media(rawId);
    requireScope(actor, 'media');
    if (!(await this.access.allows(actor, 'upload', 'media', id))) {
      // DokuWiki's clients expect an upload fault, but only a 401 makes them send their password.
      throw actor.user ? new Fault('uploadDenied') : denied(actor, 'sign in to upload');
    }
    checkExtension(id, this.settings.mediaExtensions);
    // Checked again under the lock. Checking now spares a doomed upload.
    const seen = await readFile(this.database.reader, id);
    precondition(hasContent(seen) ? seen : undefined);

    return this.blobs.receive(matchingExtension(id, content), async (upload) => {
      const { size, md5 } = upload;
      if (size === 0) throw new Fault('emptyFile', id);
      const event = await this.events.beforeWrite('MEDIA_UPLOAD_FINISH', {
        actor,
        id,
        size,
        overwrite: hasContent(seen),
      });
      const stored = await this.database.write((transaction) =>
        store(transaction, actor, id, upload, precondition),
      );
      await this.events.afterCommit(event);
      return { id, size, md5, ...stored };
    });
  }

  /** False if there is no such file. Its history stays. */
  async remove(actor: Actor, rawId: string): Promise<boolean> {
    const id = this.ids.media(rawId);
    await this.access.require(actor, 'delete', 'media', id);
    const seen = await readFile(this.database.reader, id);
    if (!hasContent(seen)) return false;
    const event = await this.events.beforeWrite('MEDIA_DELETE_FILE', { actor, id, size: seen.size });
    const removed = await this.database.write(async (transaction) => {
      const current = await readFile(transaction.knex, id);
      if (!hasContent(current)) return false;
      if ((await pagesWithValue(transaction.knex, 'media', id)).length > 0) throw new Fault('mediaInUse', id);
      const change = nextRevision(actor, current, { type: 'D', size: 0, summary: '' });
      await appendFileRevisions(transaction, [{ ...change, id, key: current.key, sha256: null }]);
      return true;
    });
    if (removed) await this.events.afterCommit(event);
    return removed;
  }
}

async function store(
  transaction: Transaction,
  actor: Actor,
  id: string,
  upload: Upload,
  precondition: Precondition,
): Promise<{ revision: number; created: boolean }> {
  const before: FileRevision | undefined = await readFile(transaction.knex, id);
  const current = hasContent(before) ? before : undefined;
  precondition(current);
  if (current?.sha256 === upload.sha256) return { revision: current.revision, created: false };
  await adopt(transaction, upload);
  const change = nextRevision(actor, before, { type: current ? 'E' : 'C', size: upload.size, summary: '' });
  await appendFileRevisions(transaction, [
    { ...change, id, key: before?.key ?? randomSecret(12), sha256: upload.sha256 },
  ]);
  return { revision: change.revision, created: !current };
}

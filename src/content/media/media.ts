import { callerOf, type Actor } from '../../foundation/base/actor.js';
import { concatChunks } from '../../foundation/base/binary.js';
import { Fault, limitExceeded } from '../../foundation/base/fault.js';
import { FairSemaphore } from '../../foundation/base/fair-semaphore.js';
import { runPaced, type Steps } from '../../foundation/base/steps.js';
import type { Change, HistoryWindow, Revision } from '../../foundation/changes/change.js';
import { selectLatest } from '../../foundation/changes/recent.js';
import type { Database } from '../../foundation/db/database.js';
import type { IdReader } from '../../foundation/ids/id-reader.js';
import type { Settings } from '../../foundation/settings/settings.js';
import type { Access, Permitted } from '../../identity/access/access.js';
import type { MoveSummaries } from '../pages/move-summaries.js';
import { CHUNK_BYTES, type BlobStore } from './blob-store.js';
import { hasContent, readFile, readFileHistory, readFiles, type StoredFile } from './file-table.js';
import { fileMovedFrom } from './moved-files.js';

/** Reads media files and their history on an actor's behalf. Revision 0 is the current one. */
export class Media {
  // PostgreSQL sends bytes as hex, and several files being decoded at once leave no time for other calls.
  private readonly wholeFiles = new FairSemaphore('files', { running: 2, perCaller: 1 });

  constructor(
    private readonly database: Database,
    readonly blobs: BlobStore,
    private readonly summaries: MoveSummaries,
    private readonly access: Access,
    private readonly ids: IdReader,
    private readonly settings: Settings,
  ) {}

  async find(actor: Actor, rawId: string, revision = 0): Promise<Permitted<StoredFile> | undefined> {
    const id = this.ids.media(rawId);
    const level = await this.access.require(actor, 'read', 'media', id);
    const item = await readFile(this.database.reader, id, revision);
    return hasContent(item) ? { item: this.access.withAddressFor(actor, item), level } : undefined;
  }

  async existing(actor: Actor, rawId: string, revision = 0): Promise<Permitted<StoredFile>> {
    const found = await this.find(actor, rawId, revision);
    if (!found) throw new Fault('mediaMissing', this.ids.media(rawId));
    return found;
  }

  /** What a link to this id shows: the file there, or else the one that has moved away, if the actor may read it. */
  async linked(actor: Actor, rawId: string): Promise<Permitted<StoredFile>> {
    const found = await this.find(actor, rawId);
    if (found) return found;
    const id = this.ids.media(rawId);
    const moved = await fileMovedFrom(this.database.reader, id);
    const [readable] = await this.access.readable(actor, 'media', moved ? [moved] : []);
    if (!readable) throw new Fault('mediaMissing', id);
    return { ...readable, item: this.access.withAddressFor(actor, readable.item) };
  }

  /** The whole content at once. `reserve` hears the size first, and may throw to keep it from being read. */
  async bytes(actor: Actor, rawId: string, revision = 0, reserve?: (size: number) => void): Promise<Buffer> {
    const { item } = await this.existing(actor, rawId, revision);
    const { maxBodyBytes } = this.settings;
    if (item.size > maxBodyBytes) {
      throw limitExceeded(
        'the file is too large for a call; use GET /media/ID',
        'maxBodyBytes',
        maxBodyBytes,
      );
    }
    reserve?.(item.size);
    const read = (): Promise<Buffer> => concatChunks(this.blobs.read(item), item.size);
    return item.size > CHUNK_BYTES ? this.wholeFiles.run(read, callerOf(actor)) : read();
  }

  /** The files of a namespace whose ids match `pattern`, in id order. A `depth` of 0 is any. */
  async list(actor: Actor, namespace: string, pattern = '', depth = 0): Promise<Permitted<StoredFile>[]> {
    // The engine is large and seldom needed, so the start does not wait for it.
    const matches = pattern ? (await import('./pattern.js')).compilePattern(pattern) : undefined;
    const files = await readFiles(this.database.reader, this.ids.clean(namespace), depth);
    const readable = await this.access.readable(
      actor,
      'media',
      files.map((file) => this.access.withAddressFor(actor, file)),
    );
    return matches ? runPaced(matching(readable, matches)) : readable;
  }

  async history(actor: Actor, rawId: string, window: HistoryWindow): Promise<Revision[]> {
    const id = this.ids.media(rawId);
    await this.access.require(actor, 'read', 'media', id);
    const file = await readFile(this.database.reader, id);
    const history = file ? await readFileHistory(this.database.reader, file.key, window) : [];
    return this.summaries.shown(actor, 'media', history);
  }

  /** Each file's latest change, oldest first. */
  async recent(actor: Actor, since: number): Promise<Permitted<Change>[]> {
    return this.summaries.readable(actor, 'media', await selectLatest(this.database.reader, 'media', since));
  }
}

function* matching(
  files: readonly Permitted<StoredFile>[],
  matches: (id: string) => boolean,
): Steps<Permitted<StoredFile>[]> {
  const found: Permitted<StoredFile>[] = [];
  for (const file of files) {
    if (matches(file.item.id)) found.push(file);
    yield;
  }
  return found;
}

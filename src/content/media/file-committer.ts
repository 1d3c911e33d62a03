import type { Actor } from '../../foundation/base/actor.js';
import { Fault } from '../../foundation/base/fault.js';
import { KeyedMutex } from '../../foundation/base/keyed-mutex.js';
import { randomSecret } from '../../foundation/base/secrets.js';
import { nextRevision } from '../../foundation/changes/change.js';
import type { Database } from '../../foundation/db/database.js';
import { GroupCommit } from '../../foundation/db/group-commit.js';
import type { Transaction } from '../../foundation/db/write-queue.js';
import { insertBlobs, keepChunks, storedContents, type Upload } from './blob-store.js';
import {
  appendFileRevisions,
  hasContent,
  readLatest,
  type FileRevision,
  type StoredFile,
} from './file-table.js';

/** Throws if an upload may not replace the file as it is now, or take the place of none. */
export type Precondition = (current: StoredFile | undefined) => void;

export interface FileCommit {
  readonly actor: Actor;
  readonly id: string;
  readonly upload: Upload;
  readonly precondition: Precondition;
  /** Runs in the same transaction once the precondition holds. It may refuse, but only before it writes. */
  readonly alongside?: ((transaction: Transaction) => Promise<void>) | undefined;
}

interface Committed {
  readonly revision: number;
  readonly created: boolean;
}

// Each brings up to a chunk, which is written under the lock.
const FILES_AT_ONCE = 32;

/** Makes uploads into revisions. Content that changes nothing adds none. */
export class FileCommitter {
  private readonly mutex = new KeyedMutex();
  private readonly group: GroupCommit<FileCommit, Committed>;

  constructor(database: Database) {
    this.group = new GroupCommit(database, storeTogether, FILES_AT_ONCE);
  }

  commit(commit: FileCommit): Promise<Committed> {
    // No two in a group are about one file.
    return this.mutex.run([commit.id], () => this.group.commit(commit));
  }
}

async function storeTogether(
  transaction: Transaction,
  commits: readonly FileCommit[],
): Promise<(Committed | Error)[]> {
  const { knex } = transaction;
  const files = await readLatest(
    knex,
    commits.map(({ id }) => id),
  );
  const contents = await storedContents(
    knex,
    commits.map(({ upload }) => upload),
  );
  const [adopted, revisions]: [Upload[], FileRevision[]] = [[], []];

  const add = async ({ actor, id, upload, precondition, alongside }: FileCommit): Promise<Committed> => {
    const { sha256, size } = upload;
    const before = files.get(id);
    const current = hasContent(before) ? before : undefined;
    precondition(current);
    await alongside?.(transaction);
    if (current?.sha256 === sha256) return { revision: current.revision, created: false };
    if (!contents.has(sha256)) {
      await keepChunks(knex, upload);
      contents.add(sha256);
      adopted.push(upload);
    }
    const change = nextRevision(actor, before, { type: current ? 'E' : 'C', size, summary: '' });
    revisions.push({ ...change, id, key: before?.key ?? randomSecret(12), sha256 });
    return { revision: change.revision, created: !current };
  };

  const outcomes: (Committed | Error)[] = [];
  for (const commit of commits) outcomes.push(await add(commit).catch(asRefusal));
  await insertBlobs(knex, adopted);
  await appendFileRevisions(transaction, revisions);
  return outcomes;
}

/** Any other error fails the group, whose files are then tried one by one. */
function asRefusal(error: unknown): Fault {
  if (error instanceof Fault) return error;
  throw error;
}

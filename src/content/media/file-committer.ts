import type { Actor } from '../../foundation/base/actor.js';
import { randomSecret } from '../../foundation/base/secrets.js';
import { nextRevision } from '../../foundation/changes/change.js';
import type { Transaction } from '../../foundation/db/write-queue.js';
import { adopt, type Upload } from './blob-store.js';
import {
  appendFileRevisions,
  hasContent,
  readLatest,
  type FileOrigin,
  type StoredFile,
} from './file-table.js';

/** Throws if an upload may not replace the file as it is now, or take the place of none. */
export type Precondition = (current: StoredFile | undefined) => void;

export interface FileCommit extends FileOrigin {
  readonly actor: Actor;
  readonly id: string;
  readonly upload: Upload;
  readonly precondition: Precondition;
  /** Runs in the same transaction once the precondition holds. */
  readonly alongside?: ((transaction: Transaction) => Promise<void>) | undefined;
}

interface Committed {
  readonly revision: number;
  readonly created: boolean;
}

/** Makes an upload into a revision. Content that changes nothing adds none. */
export async function commitFile(
  transaction: Transaction,
  { actor, id, upload, precondition, alongside, spelling, modified }: FileCommit,
): Promise<Committed> {
  const { knex } = transaction;
  const { sha256, size } = upload;
  const before = (await readLatest(knex, [id])).get(id);
  const current = hasContent(before) ? before : undefined;
  precondition(current);
  await alongside?.(transaction);
  if (current?.sha256 === sha256) return { revision: current.revision, created: false };
  await adopt(transaction, upload);
  const change = nextRevision(actor, before, { type: current ? 'E' : 'C', size, summary: '' });
  const key = before?.key ?? randomSecret(12);
  const origin = { spelling: spelling ?? current?.spelling, modified };
  await appendFileRevisions(transaction, [{ ...change, ...origin, id, key, sha256 }], { areNew: !before });
  return { revision: change.revision, created: !current };
}

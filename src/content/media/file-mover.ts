import type { Knex } from 'knex';
import type { Actor } from '../../foundation/base/actor.js';
import { Fault } from '../../foundation/base/fault.js';
import { randomSecret } from '../../foundation/base/secrets.js';
import { nextRevision } from '../../foundation/changes/change.js';
import { logMove } from '../../foundation/changes/move-log.js';
import type { Database } from '../../foundation/db/database.js';
import type { Transaction } from '../../foundation/db/write-queue.js';
import type { EventBus } from '../../foundation/events/event-bus.js';
import type { IdReader } from '../../foundation/ids/id-reader.js';
import { namespaceOf } from '../../foundation/ids/namespace.js';
import { spellingOf } from '../../foundation/ids/spelling.js';
import type { Settings } from '../../foundation/settings/settings.js';
import type { Access } from '../../identity/access/access.js';
import { originsOf, setOrigin } from '../../identity/access/set-aside.js';
import type { MovePlan, MoveWriter } from '../editing/move-writer.js';
import { freeId, idAfter, revisionToFollow, type Move, type Moved } from '../editing/move.js';
import { movedFrom, movedTo } from '../pages/move-summaries.js';
import {
  appendFileRevisions,
  hasContent,
  modifiedAt,
  readFile,
  type FileRevision,
  type StoredFile,
} from './file-table.js';
import { checkExtension, mediaTypeOf } from './file-types.js';

interface FileMoverParts {
  readonly database: Database;
  readonly moveWriter: MoveWriter;
  readonly access: Access;
  readonly events: EventBus;
  readonly ids: IdReader;
  readonly settings: Settings;
}

/** Gives a file a new id, with its history. */
export class FileMover {
  constructor(private readonly parts: FileMoverParts) {}

  async move(actor: Actor, rawFrom: string, rawTo: string, { dryRun = false } = {}): Promise<Moved> {
    const { database, moveWriter, ids, settings } = this.parts;
    const [from, to] = [ids.media(rawFrom), ids.media(rawTo)];
    const move: Move = { kind: 'media', from, to, namespaces: [], written: rawTo };
    await this.permit(actor, [move]);
    checkExtension(to, settings.mediaExtensions);
    if (mediaTypeOf(from) !== mediaTypeOf(to))
      throw new Fault('contentMismatch', '', { subject: `extension of ${to}.` });
    if (!dryRun) return this.write(actor, [move]);
    await readEnds(database.reader, move);
    return moveWriter.foresee(actor, [move]);
  }

  /** Some files of a namespace that moves, in one transaction. */
  async moveAlong(actor: Actor, moves: MovePlan['moves'], namespace: Move): Promise<void> {
    await this.permit(actor, moves);
    await this.write(actor, moves, namespace);
  }

  private async permit(actor: Actor, moves: readonly Move[]): Promise<void> {
    const { access } = this.parts;
    for (const { from, to } of moves) {
      await access.require(actor, 'delete', 'media', from);
      await access.require(actor, 'read', 'media', from);
      await access.require(actor, 'upload', 'media', to);
    }
  }

  private async write(actor: Actor, moves: MovePlan['moves'], namespace?: Move): Promise<Moved> {
    const { database, moveWriter, events, settings } = this.parts;
    const fired: Parameters<EventBus['afterCommit']>[0][] = [];
    for (const move of moves) {
      const [{ from, to }, { size }] = [move, (await readEnds(database.reader, move)).file];
      fired.push(
        await events.beforeWrite('MEDIA_DELETE_FILE', { actor, id: from, size, movedTo: to }),
        await events.beforeWrite('MEDIA_UPLOAD_FINISH', {
          actor,
          id: to,
          size,
          overwrite: false,
          movedFrom: from,
        }),
      );
    }
    const store = async (transaction: Transaction): Promise<void> => {
      for (const move of moves) await moveFile(transaction, actor, move, namespace, settings);
    };
    return moveWriter.write(actor, {
      moves,
      linking: namespace && [],
      permit: () => this.permit(actor, moves),
      draft: () => Promise.resolve({ drafts: [], store }),
      async finish() {
        for (const event of fired) await events.afterCommit(event);
      },
    });
  }
}

async function readEnds(
  knex: Knex,
  { from, to }: Move,
): Promise<{ file: StoredFile; target: FileRevision | undefined }> {
  const [file, target] = [await readFile(knex, from), await readFile(knex, to)];
  if (!hasContent(file)) throw new Fault('mediaMissing', from);
  if (hasContent(target)) throw new Fault('targetExists', to);
  return { file, target };
}

async function moveFile(
  transaction: Transaction,
  actor: Actor,
  move: Move,
  namespace: Move | undefined,
  settings: Settings,
): Promise<void> {
  const { from, to, written = to } = move;
  const { file, target } = await readEnds(transaction.knex, move);
  if (target) await freeId(transaction, actor, 'media', target);
  const origin = (await originsOf(transaction.knex, 'media', [from])).get(from);
  const kept = namespaceOf(from) === namespaceOf(to) ? origin : undefined;
  await setOrigin(transaction, 'media', to, namespace && origin ? idAfter(namespace, 'media', origin) : kept);
  await logMove(transaction, 'media', { key: file.key, from, to, revision: file.revision + 1 });
  const arrival = nextRevision(actor, revisionToFollow(file, target), {
    type: 'E',
    size: file.size,
    summary: movedFrom(from),
  });
  const departure = nextRevision(actor, file, { type: 'D', size: 0, summary: movedTo(to) });
  const spelling = spellingOf(written, to, settings) ?? spellingOf(file.spelling ?? from, to, settings);
  const content = { key: file.key, sha256: file.sha256, spelling, modified: modifiedAt(file) };
  await appendFileRevisions(transaction, [{ ...arrival, ...content, id: to }]);
  await appendFileRevisions(transaction, [{ ...departure, id: from, key: randomSecret(12), sha256: null }]);
}

import type { Actor } from '../../foundation/base/actor.js';
import { Fault } from '../../foundation/base/fault.js';
import { logMove, movesFrom } from '../../foundation/changes/move-log.js';
import type { Database } from '../../foundation/db/database.js';
import { dropCaches } from '../../foundation/db/state.js';
import type { Transaction } from '../../foundation/db/write-queue.js';
import type { IdReader } from '../../foundation/ids/id-reader.js';
import type { IdRules } from '../../foundation/ids/clean-id.js';
import { baseName } from '../../foundation/ids/namespace.js';
import { spellingOf } from '../../foundation/ids/spelling.js';
import type { Access } from '../../identity/access/access.js';
import type { MovedRights } from '../../identity/access/moved-rights.js';
import {
  DISCUSSION_MARK,
  followWithAttachments,
  originsOf,
  setOrigin,
} from '../../identity/access/set-aside.js';
import { movedFrom, movedTo, withoutIdsIfChanged } from '../pages/move-summaries.js';
import { whereItWent } from '../pages/moves.js';
import { readPages } from '../pages/page-table.js';
import { NO_META, type Page } from '../pages/page.js';
import type { MetadataIndex } from '../search/metadata-index.js';
import type { Draft } from './draft.js';
import type { Drafter, Proposal } from './drafter.js';
import { LockCheck } from './locks.js';
import type { MovePlan, MoveWriter } from './move-writer.js';
import { freeId, idAfter, type Move, type Moved, renameDeleted, revisionToFollow } from './move.js';
import type { MovedTexts } from './moved-texts.js';
import type { SeenPages } from './page-mutex.js';

interface PageMoverParts {
  readonly database: Database;
  readonly moveWriter: MoveWriter;
  readonly drafter: Drafter;
  readonly movedTexts: MovedTexts;
  readonly movedRights: MovedRights;
  readonly metadata: MetadataIndex;
  readonly access: Access;
  readonly ids: IdReader;
}

/** One page's move, with what is at both of its ends. */
interface Ends {
  readonly move: Move;
  readonly page: Page;
  readonly target: Page | undefined;
}

/** Gives a page a new id. Its history, its own rules and its comments go along. */
export class PageMover {
  constructor(private readonly parts: PageMoverParts) {}

  async move(actor: Actor, rawFrom: string, rawTo: string, { dryRun = false } = {}): Promise<Moved> {
    const { database, moveWriter, ids } = this.parts;
    const [from, to] = [ids.page(rawFrom), ids.page(rawTo)];
    const permit = (): Promise<void> => this.permit(actor, from, to);
    await permit();
    const asked = { ...(await this.moveOf(actor, from, to)), written: rawTo };
    const moves = [asked, ...(await this.commentsOf(actor, from, to))] as const;
    if (!dryRun)
      return moveWriter.write(actor, { moves, permit, draft: (seen) => this.draft(actor, moves, seen) });
    endsOf(
      moves,
      await readPages(
        database.reader,
        moves.flatMap((move) => [move.from, move.to]),
      ),
    );
    const refusal = (await LockCheck.of(database.reader, [from, to])).refusal(actor, [from, to]);
    if (refusal) throw refusal;
    return moveWriter.foresee(actor, moves);
  }

  /** Some pages of a namespace that moves, in one transaction. Their rules are at the new ids already. */
  async moveAlong(actor: Actor, moves: MovePlan['moves'], namespace: Move): Promise<void> {
    const permit = async (): Promise<void> => {
      for (const { from, to } of moves) await this.permit(actor, from, to);
    };
    const draft: MovePlan['draft'] = async (seen) => {
      const all = endsOf(moves, seen).filter(({ page }) => page.live);
      const drafts: Draft[] = [];
      for (const ends of all) drafts.push(...(await this.draftBothEnds(actor, ends, [namespace])));
      const store = async (transaction: Transaction): Promise<void> => {
        const origins = await originsOf(
          transaction.knex,
          'page',
          moves.map(({ from }) => from),
        );
        for (const ends of all) {
          const [{ from, to }, origin] = [ends.move, origins.get(ends.move.from)];
          await changeId(transaction, actor, ends);
          await setOrigin(transaction, 'page', to, origin && idAfter(namespace, 'page', origin));
          await followWithAttachments(transaction, from, to);
        }
      };
      return { drafts, store };
    };
    await this.parts.moveWriter.write(actor, { moves, linking: [], permit, draft });
  }

  private async permit(actor: Actor, from: string, to: string): Promise<void> {
    const { access } = this.parts;
    await access.require(actor, 'edit', 'page', from);
    await access.require(actor, 'read', 'page', from);
    await access.require(actor, 'create', 'page', to);
  }

  private async moveOf(actor: Actor, from: string, to: string, origin?: string): Promise<Move> {
    const { database, metadata } = this.parts;
    const { reader } = database;
    const page = (await readPages(reader, [from])).get(from);
    const isReturn = page && (await movesFrom(reader, 'page', [to])).at(-1)?.key === String(page.key);
    const aliases = await metadata.aliasesLostBy(actor, from, to);
    const namespaces = [...(await metadata.namespacesLeadingTo(actor, from)), ...aliases];
    return { kind: 'page', from, to, namespaces, aliases, isReturn: isReturn ?? false, origin };
  }

  /** Imported comments always go along. A page that only has such a name goes if the actor could move it. */
  private async commentsOf(actor: Actor, pageFrom: string, pageTo: string): Promise<Move[]> {
    const { database, access, ids } = this.parts;
    const from = pageFrom + DISCUSSION_MARK;
    const page = (await readPages(database.reader, [from])).get(from);
    if (!page || from === pageTo) return [];
    const isImported =
      (await originsOf(database.reader, 'page', [from])).get(from) === pageFrom &&
      (await whereItWent(database.reader, page)) === undefined;
    if (!isImported && !(page.live && (await access.allows(actor, 'edit', 'page', from)))) return [];
    const to = ids.page(pageTo + DISCUSSION_MARK);
    if (!isImported) await access.require(actor, 'create', 'page', to);
    return [await this.moveOf(actor, from, to, isImported ? pageTo : undefined)];
  }

  private async draft(
    actor: Actor,
    moves: MovePlan['moves'],
    seen: SeenPages,
  ): ReturnType<MovePlan['draft']> {
    const { from, to } = moves[0];
    const drafts: Draft[] = [];
    const steps: ((transaction: Transaction) => Promise<void>)[] = [];
    for (const ends of endsOf(moves, seen)) {
      if (ends.page.live) drafts.push(...(await this.draftBothEnds(actor, ends, moves)));
      const carryRules = await this.parts.movedRights.prepare(actor, ends.move);
      steps.push((transaction) => changeId(transaction, actor, ends), carryRules);
    }
    const store = async (transaction: Transaction): Promise<void> => {
      for (const step of steps) await step(transaction);
      await followWithAttachments(transaction, from, to);
    };
    return { drafts, store };
  }

  /** The history goes with the page. The old id gets a new row, whose one revision says where the page went. */
  private async draftBothEnds(
    actor: Actor,
    { move: { from, to, written = to }, page, target }: Ends,
    moves: readonly Move[],
  ): Promise<Draft[]> {
    const { drafter, movedTexts } = this.parts;
    const names = namesAfter(page, to, written, this.parts.ids.rules);
    const draft = async (id: string, text: string, summary: string): Promise<Draft> =>
      withoutIdsIfChanged(
        await drafter.draft(actor, {
          id,
          text,
          summary,
          names,
          before: page,
          syntax: page.syntax,
          type: 'E',
        }),
        summary,
      );
    const arrival = await draft(to, await movedTexts.rewritten(actor, page, moves), movedFrom(from));
    const departure = await draft(from, '', movedTo(to));
    return [
      { ...arrival, follows: revisionToFollow(page, target) },
      { ...departure, before: undefined, follows: page, after: { ...departure.after, meta: NO_META } },
    ];
  }
}

/** A part of the id keeps its spelling unless the caller gave another. A note's title is its name. */
function namesAfter({ id, meta }: Page, to: string, written: string, rules: IdRules): Proposal['names'] {
  const spelling = spellingOf(written, to, rules) ?? spellingOf(meta.spelling ?? id, to, rules);
  if (meta.noteName === undefined || baseName(id) === baseName(to)) return { spelling };
  const name = baseName(spelling ?? to);
  const inWords = name.replaceAll('_', ' ').replace(/^./u, (first) => first.toUpperCase());
  return { spelling, noteName: name === baseName(to) ? inWords : name };
}

function endsOf(moves: MovePlan['moves'], seen: Pick<SeenPages, 'get'>): Ends[] {
  if (!seen.get(moves[0].from)?.live) throw new Fault('pageMissing', moves[0].from);
  return moves.flatMap((move) => {
    const [page, target] = [seen.get(move.from), seen.get(move.to)];
    if (target?.live) throw new Fault('targetExists', move.to);
    return page ? [{ move, page, target }] : [];
  });
}

/** Makes room at the new id and records the move. A page that exists gets there when its draft is stored. */
async function changeId(transaction: Transaction, actor: Actor, { move, page, target }: Ends): Promise<void> {
  const { from, to } = move;
  const locks = await LockCheck.of(transaction.knex, [from, to]);
  const refusal = locks.refusal(actor, [from, to]);
  if (refusal) throw refusal;
  await locks.release([from, to]);
  if (target) await freeId(transaction, actor, 'page', target);
  if (page.live)
    return logMove(transaction, 'page', { key: String(page.key), from, to, revision: page.revision + 1 });
  // No entry of the change log tells caches of this.
  dropCaches(transaction.state);
  return renameDeleted(transaction, 'page', page, to);
}

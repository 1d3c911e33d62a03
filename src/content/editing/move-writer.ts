import type { Actor } from '../../foundation/base/actor.js';
import type { Transaction } from '../../foundation/db/write-queue.js';
import type { EventBus } from '../../foundation/events/event-bus.js';
import { readStamps } from '../pages/page-table.js';
import { removeStaged, type StagedTexts } from '../pages/staged-texts.js';
import type { Draft } from './draft.js';
import type { Move, Moved } from './move.js';
import { staleAmong, StaleRead, type PageMutex, type SeenPages } from './page-mutex.js';
import { endsOf, Relinker, type RelinkerParts } from './relinker.js';
import { finishSaves, storeDrafts, withTextsStaged } from './saves.js';

/** The part of a move that differs between pages and files. */
export interface MovePlan {
  /** The one that was asked for, and then those that go along. */
  readonly moves: readonly [Move, ...Move[]];
  /** The pages whose links are to follow. By default all that have any. */
  readonly linking?: readonly string[];
  /** Throws unless the actor may do it. */
  readonly permit: () => Promise<unknown>;
  /** Gives the moved pages' own drafts, and what to store before them. */
  readonly draft: (seen: SeenPages) => Promise<{
    readonly drafts: readonly Draft[];
    readonly store: (transaction: Transaction) => Promise<void>;
  }>;
  /** Runs after the commit, before the pages' AFTER handlers. */
  readonly finish?: () => Promise<void>;
}

interface MoveWriterParts extends RelinkerParts {
  readonly pageMutex: PageMutex;
  readonly stagedTexts: StagedTexts;
  readonly events: EventBus;
}

/** After this many, a linking page that another process keeps saving is skipped. */
const ATTEMPTS_WITH_ALL_LINKS = 3;

/** Stores a move, and in the same transaction the links that follow it. */
export class MoveWriter {
  constructor(private readonly parts: MoveWriterParts) {}

  /** What `write` would give now. It stores nothing, and tells no plugin. */
  async foresee(actor: Actor, moves: MovePlan['moves'], linking?: readonly string[]): Promise<Moved> {
    const relinker = await Relinker.for(this.parts, actor, moves, linking);
    return { id: moves[0].to, ...(await relinker.foresee()) };
  }

  async write(actor: Actor, { moves, linking, permit, draft, finish }: MovePlan): Promise<Moved> {
    const { database, pageMutex, stagedTexts } = this.parts;
    const relinker = await Relinker.for(this.parts, actor, moves, linking);
    const ends = endsOf(moves);
    const ids = [...ends, ...relinker.ids];

    const { stored, skipped } = await pageMutex.run(ids, async (seen, attempts) => {
      await permit();
      const own = await draft(seen);
      const relinks = await relinker.draft(seen);
      const drafts = [...own.drafts, ...relinks.flatMap((relink) => relink.draft ?? [])];
      return withTextsStaged(stagedTexts, actor, drafts, (ready) =>
        database.write(async (transaction) => {
          const stale = staleAmong(seen, await readStamps(transaction.knex, ids));
          const mustRetry = (id: string): boolean => ends.includes(id) || attempts < ATTEMPTS_WITH_ALL_LINKS;
          if (stale.some(mustRetry)) throw new StaleRead();
          await own.store(transaction);
          const [fresh, left] = [
            ready.filter((each) => !isAmong(each, stale)),
            ready.filter((each) => isAmong(each, stale)),
          ];
          await removeStaged(
            transaction.knex,
            left.flatMap(({ textKey }) => textKey ?? []),
          );
          return {
            stored: await storeDrafts(transaction, actor, fresh),
            skipped: relinks.filter(({ draft, isSkipped }) => isSkipped || (draft && isAmong(draft, stale))),
          };
        }),
      );
    });
    await finish?.();
    await finishSaves(this.parts.events, stored);
    return {
      id: moves[0].to,
      rewritten: stored.map(({ page }) => page.id).filter((id) => !ends.includes(id)),
      skipped: skipped.map(({ before }) => before.id),
    };
  }
}

function isAmong({ after }: Draft, ids: readonly string[]): boolean {
  return ids.includes(after.id);
}

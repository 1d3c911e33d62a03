import { callerOf, type Actor } from '../../foundation/base/actor.js';
import { logChanges } from '../../foundation/changes/change-log.js';
import { nextRevision, type Revision } from '../../foundation/changes/change.js';
import type { Transaction } from '../../foundation/db/write-queue.js';
import type { EventBus } from '../../foundation/events/event-bus.js';
import { markForPacking, storePacked } from '../pages/history/packed-table.js';
import { storedForm, type Packing } from '../pages/history/packing.js';
import { writePages } from '../pages/page-table.js';
import type { Page } from '../pages/page.js';
import { insertRevisions } from '../pages/revision-table.js';
import type { StagedTexts } from '../pages/staged-texts.js';
import type { IndexEntry } from '../search/analysis/index-entry.js';
import { writeEntries } from '../search/storage/entry-table.js';
import type { Draft } from './draft.js';

/** A page's new state, numbered and ready to store. */
export interface Save {
  readonly page: Page;
  readonly change: Revision;
  readonly entry: IndexEntry;
  readonly textKey?: string | undefined;
  /** The revision before, packed against this one. */
  readonly superseded?: (Packing & { readonly revision: number }) | undefined;
}

export type NumberedDraft = Save & Pick<Draft, 'event'>;

/** What one call has stored. */
export type Stored = readonly NumberedDraft[];

/** More than this would hold the write lock for too long. */
const BYTES_PER_COMMIT = 4 * 2 ** 20;

/** Runs `commit` with the drafts, whose texts are first staged if they are too much for one transaction. */
export function withTextsStaged<Result>(
  stagedTexts: StagedTexts,
  actor: Actor,
  drafts: readonly Draft[],
  commit: (drafts: readonly Draft[]) => Promise<Result>,
): Promise<Result> {
  if (drafts.reduce((sum, { after }) => sum + after.size, 0) <= BYTES_PER_COMMIT) return commit(drafts);
  return stagedTexts.stage(
    drafts.filter(({ after }) => after.live).map(({ after }) => after.text),
    callerOf(actor),
    (keys) => {
      let next = 0;
      // To free the room of as many old texts would take too long as well.
      return commit(
        drafts.map((draft) => ({
          ...draft,
          textKey: draft.after.live ? keys[next++] : undefined,
          superseded: undefined,
        })),
      );
    },
  );
}

/** Gives drafts their keys and revision numbers, which only the holder of the write lock can do. */
function numberDrafts({ state }: Transaction, actor: Actor, drafts: readonly Draft[]): NumberedDraft[] {
  return drafts.map(({ before, after, type, summary, entry, event, follows, textKey, superseded }) => {
    const change = nextRevision(actor, follows ?? before, { type, summary, size: after.size });
    const key = before?.key ?? ++state.lastPageKey;
    const page = { ...after, key, stamp: (before?.stamp ?? 0) + 1, revision: change.revision };
    return {
      page,
      change,
      entry,
      event,
      textKey,
      superseded: before && superseded && { ...superseded, revision: before.revision },
    };
  });
}

/** Stores pages with their revisions, index entries and log entries. */
export async function storeSaves(transaction: Transaction, saves: readonly Save[]): Promise<void> {
  if (saves.length === 0) return;
  writePages(
    transaction,
    saves.map(({ page }) => page),
  );
  for (const { page, superseded } of saves)
    if (superseded)
      storePacked(
        transaction,
        { key: page.key, revision: superseded.revision },
        storedForm(superseded, page.revision),
      );
  markForPacking(
    transaction,
    saves.flatMap(({ page, superseded }) => (page.stamp > 1 && !superseded ? page.key : [])),
  );
  await insertRevisions(
    transaction,
    saves.map(({ page, change, textKey, superseded }) => ({
      ...change,
      key: page.key,
      text: page.live ? page.text : null,
      syntax: page.syntax,
      textKey,
      chain: superseded?.chain,
    })),
  );
  writeEntries(transaction, new Map(saves.map(({ page, entry }) => [page.key, entry])));
  logChanges(
    transaction,
    saves.map(({ page, change }) => ({ ...change, kind: 'page', id: page.id })),
  );
}

export async function storeDrafts(
  transaction: Transaction,
  actor: Actor,
  drafts: readonly Draft[],
): Promise<Stored> {
  const saves = numberDrafts(transaction, actor, drafts);
  await storeSaves(transaction, saves);
  return saves;
}

/** What follows a commit. Call it once the pages' turn has ended, so that an AFTER handler may save them again. */
export async function finishSaves(events: EventBus, saves: Stored): Promise<void> {
  for (const { page, event } of saves) {
    event.data.newRevision = page.revision;
    await events.afterCommit(event);
  }
}

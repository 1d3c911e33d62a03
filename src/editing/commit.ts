import type { Actor } from '../base/actor.js';
import { logChanges } from '../changes/change-log.js';
import { nextRevision } from '../changes/change.js';
import type { Transaction } from '../db/write-queue.js';
import { isUnchanged, writePages } from '../pages/page-table.js';
import type { Page } from '../pages/page.js';
import { insertRevisions } from '../pages/revision-table.js';
import { writeEntries } from '../search/index-writer.js';
import type { Draft } from './draft.js';

/** Stores drafts with their revisions, index entries and log entries. Undefined if any is out of date. */
export async function commitDrafts(
  transaction: Transaction,
  actor: Actor,
  drafts: readonly Draft[],
): Promise<Page[] | undefined> {
  const { knex, state } = transaction;
  for (const { before, after } of drafts) if (!(await isUnchanged(knex, after.id, before))) return undefined;

  const saves = drafts.map(({ before, after, type, summary, entry }) => {
    const change = nextRevision(actor, before, { type, summary, size: after.size });
    const key = before?.key ?? ++state.lastPageKey;
    const page: Page = { ...after, key, stamp: (before?.stamp ?? 0) + 1, revision: change.revision };
    return { page, change, entry };
  });
  const pages = saves.map(({ page }) => page);
  await writePages(knex, pages);
  await insertRevisions(
    knex,
    saves.map(({ page, change }) => ({ ...change, key: page.key, text: page.live ? page.text : null })),
  );
  await writeEntries(transaction, new Map(saves.map(({ page, entry }) => [page.key, entry])));
  await logChanges(
    transaction,
    saves.map(({ page, change }) => ({ ...change, kind: 'page', id: page.id })),
  );
  if (drafts.some(({ before, after }) => before?.live !== after.live || before.title !== after.title)) {
    state.linkEpoch++;
  }
  return pages;
}

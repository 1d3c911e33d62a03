import type { Knex } from 'knex';
import { movesFrom, movesOf, presentIds } from '../../foundation/changes/move-log.js';
import { hasContent, readFile, readFileHistory, readLatest, type StoredFile } from './file-table.js';

// A move cannot rewrite every page that uses a file, so the old id stands for the file until another takes it.
// These check no permission.

/** The file that has moved away from `id`, as it is now. */
export async function fileMovedFrom(knex: Knex, id: string): Promise<StoredFile | undefined> {
  const move = (await movesFrom(knex, 'media', [id])).at(-1);
  if (!move || !(await holdsOnlyTombstone(knex, id))) return undefined;
  const presentId = (await presentIds(knex, 'media', [move.key])).get(move.key);
  const file = presentId === undefined ? undefined : await readFile(knex, presentId);
  return hasContent(file) ? file : undefined;
}

/**
 * The file that a link to each of these ids shows, by that id. `followsMoves` tells a cache that the result also
 * depends on other ids than these.
 */
export async function linkedFiles(
  knex: Knex,
  ids: readonly string[],
): Promise<{ files: Map<string, StoredFile>; followsMoves: boolean }> {
  const latest = [...(await readLatest(knex, ids)).values()];
  const files = new Map(latest.filter(hasContent).map((file) => [file.id, file]));
  const deleted = latest.filter(({ type }) => type === 'D').map(({ id }) => id);
  const oldIds = new Set((await movesFrom(knex, 'media', deleted)).map(({ from }) => from));
  for (const id of oldIds) {
    const file = await fileMovedFrom(knex, id);
    if (file) files.set(id, file);
  }
  return { files, followsMoves: oldIds.size > 0 };
}

/** The old ids that still stand for this file. */
export async function oldIdsOf(knex: Knex, { key }: StoredFile): Promise<string[]> {
  const ids: string[] = [];
  for (const { from } of await movesOf(knex, 'media', [key]))
    if ((await fileMovedFrom(knex, from))?.key === key) ids.push(from);
  return ids;
}

/** A move leaves a history with a single deletion. */
async function holdsOnlyTombstone(knex: Knex, id: string): Promise<boolean> {
  const latest = await readFile(knex, id);
  return latest?.type === 'D' && (await readFileHistory(knex, latest.key, { limit: 2 })).length === 1;
}

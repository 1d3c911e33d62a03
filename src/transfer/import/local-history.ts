import type { Knex } from 'knex';
import type { ChangeKind } from '../../foundation/changes/change.js';
import { HISTORY_TABLES } from '../../foundation/changes/history-tables.js';
import { movesFrom, movesOf, presentIds } from '../../foundation/changes/move-log.js';
import { purgedRows } from '../../foundation/changes/purge-log.js';
import { whereAmong } from '../../foundation/db/bulk.js';

/** What has happened in this wiki to the history that was imported under an id. */
export interface LocalHistory {
  /** The revisions that were purged from it. */
  readonly purged: ReadonlySet<number>;
  /** Why the import must leave it alone, given the revisions that the source has. */
  readonly refusal: (revisions: readonly number[]) => string | undefined;
}

/** A source id is matched with the first history that began under it here, even if that has moved since. */
export async function findLocalHistories(
  knex: Knex,
  kind: ChangeKind,
  ids: readonly string[],
): Promise<(id: string) => LocalHistory> {
  const [away, here] = [await movesFrom(knex, kind, ids), await keysAt(knex, kind, ids)];
  const purgedHere = await purgedRows(knex, kind, 'id', ids);
  const keys = [...new Set([...[...away, ...purgedHere].map(({ key }) => key), ...here.values()])];
  const firstIds = new Map((await movesOf(knex, kind, keys)).reverse().map(({ key, from }) => [key, from]));
  const present = await presentIds(knex, kind, keys);
  const purged = await purgedRows(knex, kind, 'history_key', keys);
  const gone = purgedHere.filter(({ key }) => !present.has(key) && !firstIds.has(key));
  const imported = await importedAmong(knex, kind, gone);

  return (id) => {
    const key = away.find((move) => move.from === id && firstIds.get(move.key) === id)?.key ?? here.get(id);
    const now = key === undefined ? id : present.get(key);
    const goneHere = new Set(gone.filter((row) => row.id === id).map(({ revision }) => revision));
    const refusal = (revisions: readonly number[]): string | undefined => {
      if (now === undefined || imported.has(id) || revisions.some((revision) => goneHere.has(revision)))
        return 'it was purged here';
      if ((firstIds.get(key ?? '') ?? id) !== id) return 'something else has been moved to this id here';
      // The source's rules for its old id would not protect what was added under the new one.
      if (now !== id) return `it has been moved to ${now} here, and stays as it is`;
      return undefined;
    };
    const own = purged.filter((row) => row.key === key).map(({ revision }) => revision);
    return { purged: new Set(own), refusal };
  };
}

async function keysAt(knex: Knex, kind: ChangeKind, ids: readonly string[]): Promise<Map<string, string>> {
  const { current, keyColumn } = HISTORY_TABLES[kind];
  const query = knex(current).select('id', `${keyColumn} as key`);
  const rows = await whereAmong<{ id: string; key: number | string }>(knex, query, 'id', ids);
  return new Map(rows.map(({ id, key }) => [id, String(key)]));
}

/** The ids that had imported revisions purged. Numbers alone cannot tell, since a copy of the source may have others. */
async function importedAmong(
  knex: Knex,
  kind: ChangeKind,
  purged: readonly { readonly id: string; readonly revision: number }[],
): Promise<Set<string>> {
  const query = knex('changes')
    .select('id', 'revision')
    .where({ kind })
    .whereRaw('?? = ?? * 1000', ['time', 'revision']);
  const revisions = purged.map(({ revision }) => revision);
  const logged = await whereAmong<{ id: string; revision: number }>(knex, query, 'revision', revisions);
  const isLogged = new Set(logged.map(({ id, revision }) => `${revision} ${id}`));
  return new Set(purged.filter(({ id, revision }) => isLogged.has(`${revision} ${id}`)).map(({ id }) => id));
}

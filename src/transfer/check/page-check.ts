import type { Knex } from 'knex';
import { hashOfText } from '../../content/pages/page.js';
import { eachRevisionRow } from '../../content/pages/revision-table.js';
import type { WikiState } from '../../foundation/db/state.js';
import { eachRow } from '../../foundation/db/tables.js';

interface PageRow {
  readonly page_key: number;
  readonly id: string;
  readonly live: number;
  readonly revision: number;
  readonly size: number;
  readonly hash: string;
}

interface RevisionRow {
  readonly revision: number;
  readonly time: number;
  readonly type: string;
  readonly size: number;
  readonly size_change: number;
  readonly text: string | null;
  /** Why its packed form does not give a text. */
  readonly damage?: string;
}

export async function* checkPages(knex: Knex, { lastPageKey }: WikiState): AsyncGenerator<string> {
  for await (const page of eachRow<PageRow>(knex, 'pages')) {
    const { id, page_key } = page;
    if (page_key > lastPageKey) yield `page ${id}: its key was never handed out`;
    let last: RevisionRow | undefined;
    for await (const row of eachRevisionRow<RevisionRow>(knex, page_key, (row, damage) => ({
      ...row,
      damage,
    }))) {
      const problem = await revisionProblem(row, last, () => followsPurge(knex, page_key, row, last));
      if (problem) yield `page ${id}: revision ${row.revision} ${problem}`;
      last = row;
    }
    if (last?.revision !== page.revision)
      yield `page ${id}: its current revision ${page.revision} is not the last of its history`;
    else if (page.live !== Number(last.text !== null))
      yield `page ${id}: it is marked ${page.live ? 'existing but has no text' : 'deleted but has a text'}`;
    else if (page.size !== last.size || page.hash !== hashOfText(last.text ?? ''))
      yield `page ${id}: its text does not match its size and hash`;
  }
  const orphans = knex('revisions')
    .distinct('page_key')
    .whereNotIn('page_key', knex('pages').select('page_key'));
  for (const key of await orphans.pluck<number[]>('page_key'))
    yield `page key ${key}: it has revisions but no page`;
}

async function revisionProblem(
  { revision, time, type, size, size_change, text, damage }: RevisionRow,
  before: RevisionRow | undefined,
  followsPurge: () => Promise<boolean>,
): Promise<string | undefined> {
  if (damage) return `cannot be unpacked: ${damage}`;
  if (text !== null && Buffer.byteLength(text) !== size)
    return `has ${Buffer.byteLength(text)} bytes in place of ${size}`;
  // An imported history may have come with gaps. One that was written here has none.
  if (time === revision * 1000) return undefined;
  if ((text === null) !== (type === 'D'))
    return text === null ? 'has lost its text' : 'is a deletion with a text';
  const startsHistory = type === 'C' || (type === 'D' && !before);
  return startsHistory || size - size_change === before?.size || (await followsPurge())
    ? undefined
    : 'does not follow from the one before it; one may be missing';
}

async function followsPurge(
  knex: Knex,
  key: number,
  { revision }: RevisionRow,
  before: RevisionRow | undefined,
): Promise<boolean> {
  const between = knex('purges')
    .where({ kind: 'page', history_key: String(key) })
    .whereBetween('revision', [(before?.revision ?? 0) + 1, revision - 1]);
  return (await between.first<unknown>()) !== undefined;
}

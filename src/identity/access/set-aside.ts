import type { Knex } from 'knex';
import type { Author } from '../../foundation/changes/audit-log.js';
import type { ChangeKind } from '../../foundation/changes/change.js';
import { insertRows, whereAmong } from '../../foundation/db/bulk.js';
import { startingWith } from '../../foundation/db/conditions.js';
import type { Transaction } from '../../foundation/db/write-queue.js';
import { baseName } from '../../foundation/ids/namespace.js';
import { attachedTo, attachmentsOf } from './attachments.js';
import { changeRules, readRules } from './rule-table.js';

// Some pages and files follow the rules of another id, their origin: a history that a move has set aside, a page's
// imported comments, and the attachments of a page that has moved.

/** In the id of every history that a move has set aside. */
export const SET_ASIDE_MARK = '_deleted_';

/** Ends the id of the page that holds another page's comments. */
export const DISCUSSION_MARK = '_discussion';

export function mayHaveOrigin(id: string): boolean {
  return id.includes(SET_ASIDE_MARK) || id.endsWith(DISCUSSION_MARK) || attachedTo(id) !== undefined;
}

/** The origin of each of these ids that has one. */
export async function originsOf(
  knex: Knex,
  kind: ChangeKind,
  ids: readonly string[],
): Promise<Map<string, string>> {
  const query = knex('set_aside').select('id', 'origin').where({ kind });
  const rows = await whereAmong<{ id: string; origin: string }>(knex, query, 'id', ids.filter(mayHaveOrigin));
  return new Map(rows.map(({ id, origin }) => [id, origin]));
}

export function idsGovernedBy(knex: Knex, kind: ChangeKind, origin: string): Promise<string[]> {
  return knex('set_aside').where({ kind, origin }).pluck<string[]>('id');
}

/** With no origin, the id follows its own rules again. */
export async function setOrigin(
  { knex, state }: Transaction,
  kind: ChangeKind,
  id: string,
  origin: string | undefined,
): Promise<void> {
  if (!mayHaveOrigin(id)) return;
  if (origin === undefined) await knex('set_aside').where({ id, kind }).delete();
  else await insertRows(knex, 'set_aside', [{ id, kind, origin }], { key: ['id', 'kind'] });
  state.accessEpoch++;
}

/**
 * Keeps the history that was at `from` under that id's rules. A page's own rules are also copied, so that lifting
 * them for the page that takes its place opens nothing, and so that an export has them.
 */
export async function keepProtected(
  transaction: Transaction,
  author: Author,
  kind: ChangeKind,
  from: string,
  id: string,
): Promise<void> {
  const { knex } = transaction;
  await setOrigin(transaction, kind, id, (await originsOf(knex, kind, [from])).get(from) ?? from);
  const rules = kind === 'page' ? await readRules(knex, { scope: from }) : [];
  await changeRules(transaction, author, { set: rules.map((rule) => ({ ...rule, scope: id })) });
}

/** A page's attachments keep their ids when it moves, and follow the rules of its new one. */
export async function followWithAttachments(
  transaction: Transaction,
  from: string,
  to: string,
): Promise<void> {
  const { knex } = transaction;
  const prefix = `${attachmentsOf(from)}:`;
  const here = await knex('media').where(startingWith('id', prefix)).pluck<string[]>('id');
  const ofOthers = await originsOf(knex, 'media', here);
  const following = await knex('set_aside')
    .where({ kind: 'media' })
    .where(startingWith('origin', prefix))
    .pluck<string[]>('id');
  for (const id of [...here.filter((each) => attachedTo(each) === from && !ofOthers.has(each)), ...following])
    await setOrigin(transaction, 'media', id, `${attachmentsOf(to)}:${baseName(id)}`);
}

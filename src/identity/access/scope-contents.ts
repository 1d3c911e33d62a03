import type { Knex } from 'knex';
import { HISTORY_TABLES } from '../../foundation/changes/history-tables.js';
import { startingWith } from '../../foundation/db/conditions.js';

/** Whether a rule's scope holds any page or file. A deleted one counts, since its history can be read. */
export async function holdsAnything(knex: Knex, scope: string): Promise<boolean> {
  const { page, media } = HISTORY_TABLES;
  const isNamespace = scope.endsWith('*');
  for (const { current } of isNamespace ? [page, media] : [page]) {
    const inScope = isNamespace ? startingWith('id', scope.slice(0, -1)) : { id: scope };
    if (await knex(current).where(inScope).first<unknown>('id')) return true;
  }
  return false;
}

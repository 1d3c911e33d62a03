import type { Knex } from 'knex';
import type { Migration } from './migration.js';

const TABLES = {
  page: { current: 'pages', history: 'revisions', key: 'page_key' },
  media: { current: 'media', history: 'media_revisions', key: 'media_key' },
};

// 0.1.0 cut the id to this length, and counted up from the deletion's revision to a name that was free.
const LONGEST_STEM = 230;
const MOST_NAMES_TRIED = 1000;

export const up: Migration = async ({ knex, types, createTable }) => {
  // Histories that a move has pushed off their id. They stay under the rules of `origin`.
  await createTable('set_aside', (table) => {
    table.specificType('id', types.name(255)).notNullable();
    table.specificType('kind', types.name(8)).notNullable();
    table.specificType('origin', types.name(255)).notNullable();
    table.primary(['id', 'kind']);
  });

  for (const kind of ['page', 'media'] as const) {
    const ids = await knex(TABLES[kind].current).where('id', 'like', '%_deleted_%').pluck<string[]>('id');
    const origins = new Map<string, string>();
    // Shortest first, since what was set aside may have been set aside again.
    for (const id of ids.sort((a, b) => a.length - b.length)) {
      const former = await formerId(knex, kind, id);
      if (former === undefined) continue;
      const origin = origins.get(former) ?? former;
      origins.set(id, origin);
      await knex('set_aside').insert({ id, kind, origin }).onConflict(['id', 'kind']).ignore();
      for (const rule of kind === 'page' ? await knex<object>('access_rules').where({ scope: former }) : [])
        await knex('access_rules')
          .insert({ ...rule, scope: id })
          .onConflict(['scope', 'subject'])
          .ignore();
    }
  }
};

/** Undefined for a page or file that only has such a name. */
async function formerId(knex: Knex, kind: keyof typeof TABLES, id: string): Promise<string | undefined> {
  const [, stem = '', number] = /^(.+)_deleted_(\d{1,15})$/s.exec(id) ?? [];
  if (!number) return undefined;
  const { current, history, key } = TABLES[kind];
  const deletions = await knex(history)
    .whereIn(key, knex(current).select(key).where({ id }))
    .where({ type: 'D' })
    .whereBetween('revision', [Number(number) - MOST_NAMES_TRIED, Number(number)])
    .pluck<number[]>('revision');
  if (deletions.length === 0) return undefined;
  if (Array.from(stem).length < LONGEST_STEM) return stem;
  const logged = await knex('changes')
    .where({ kind, type: 'D' })
    .whereIn('revision', deletions)
    .orderBy('revision', 'desc')
    .pluck<string[]>('id');
  return logged.find((other) => other !== id && other.startsWith(stem)) ?? stem;
}

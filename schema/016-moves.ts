import type { Knex } from 'knex';
import type { Migration } from './migration.js';

const TABLES = {
  page: { current: 'pages', history: 'revisions', key: 'page_key' },
  media: { current: 'media', history: 'media_revisions', key: 'media_key' },
};
type Kind = keyof typeof TABLES;

const NO_META = JSON.stringify({ creator: '', contributors: [], custom: {} });

export const up: Migration = async ({ knex, types, createTable, addColumn, addIndex }) => {
  // Each time that a history got another id. The entries of the change log before `position` have its old one.
  await createTable('moves', (table) => {
    table.specificType('kind', types.name(8)).notNullable();
    table.specificType('from_id', types.name(255)).notNullable();
    table.integer('position').notNullable();
    table.specificType('history_key', types.name(32)).notNullable();
    table.specificType('to_id', types.name(255)).notNullable();
    // The history's first revision under the new id. All lower ones were made under an earlier id.
    table.bigInteger('revision').notNullable();
    table.primary(['kind', 'from_id', 'position', 'history_key']);
  });
  await addIndex('moves', 'history_key');
  // 1 for a rule that came along with a page from another namespace, and gives no more than the new one does.
  await addColumn('access_rules', 'capped', (table, name) => table.integer(name).notNullable().defaultTo(0));

  await recordLoggedMoves(knex);
  for (const kind of ['page', 'media'] as const) await recordSetAside(knex, kind);
  // What a move left at the old id had a copy of the page's metadata.
  await knex('pages')
    .where({ live: 0, stamp: 1 })
    .whereIn('id', knex('moves').select('from_id').where({ kind: 'page' }))
    .update({ meta: NO_META });
};

interface Pair {
  readonly kind: Kind;
  readonly position: number;
  readonly from_id: string;
  readonly to_id: string;
  readonly revision: number;
  readonly time: number;
  readonly arrival: string;
  readonly departure: string;
}

/** A move logged an edit under the new id, and next a deletion under the old. A purge may have replaced their summaries. */
async function recordLoggedMoves(knex: Knex): Promise<void> {
  const pairs = await knex({ gone: 'changes' })
    .join({ came: 'changes' }, (on) => on.on('came.position', knex.raw('?? - 1', ['gone.position'])))
    .where({ 'gone.type': 'D', 'came.type': 'E', 'came.kind': knex.ref('gone.kind') })
    .where('came.author', knex.ref('gone.author'))
    .whereRaw('?? - ?? between 0 and 1000', ['gone.time', 'came.time'])
    .select<Pair[]>(
      ...['came.kind', 'came.position', 'came.revision', 'came.time'],
      ...['gone.id as from_id', 'came.id as to_id', 'came.summary as arrival', 'gone.summary as departure'],
    );
  const says = (summary: string, words: string): boolean =>
    summary.includes(words) || summary.startsWith('purged by ');
  for (const { time, arrival, departure, ...move } of pairs) {
    const { kind, from_id, to_id, revision } = move;
    if (from_id === to_id || !says(arrival, `moved from ${from_id}`) || !says(departure, `moved to ${to_id}`))
      continue;
    const { history, key } = TABLES[kind];
    const stored = await knex(history)
      .where({ revision, time, type: 'E', summary: arrival })
      .pluck<(number | string)[]>(key);
    const keys = stored.length > 0 ? stored : await purgedKeys(knex, move);
    for (const each of new Set(keys)) await knex('moves').insert({ ...move, history_key: String(each) });
  }
}

/** The history that lost the revision of this move. If it has moved on since, that is any that lost the number. */
async function purgedKeys(
  knex: Knex,
  { kind, to_id, revision }: Pick<Pair, 'kind' | 'to_id' | 'revision'>,
): Promise<string[]> {
  const rows = await knex('purges')
    .where({ kind, revision })
    .select<{ id: string; history_key: string }[]>('id', 'history_key');
  const there = rows.filter(({ id }) => id === to_id);
  return (there.length > 0 ? there : rows).map(({ history_key }) => history_key);
}

/** A history was set aside by the first move that came to its id after its last revision. */
async function recordSetAside(knex: Knex, kind: Kind): Promise<void> {
  const { current, key } = TABLES[kind];
  const rows = await knex('set_aside').where({ kind }).select<{ id: string; origin: string }[]>();
  for (const { id, origin } of rows) {
    const [, number] = /_deleted_(\d{1,15})$/.exec(id) ?? [];
    const keys = [
      ...(await knex(current).where({ id }).pluck<(number | string)[]>(key)),
      ...(await knex('purges').where({ kind, id }).limit(1).pluck<string[]>('history_key')),
    ];
    const [position] = await knex('moves')
      .where({ kind, to_id: origin })
      .where('revision', '>=', Number(number ?? 0))
      .orderBy('position')
      .pluck<number[]>('position');
    if (!number || keys.length === 0 || position === undefined) continue;
    const move = { kind, from_id: origin, to_id: id, position, revision: Number(number) + 1 };
    await knex('moves').insert({ ...move, history_key: String(keys[0]) });
  }
}

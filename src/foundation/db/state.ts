import type { Knex } from 'knex';
import type { SqlText } from './dialects/dialect.js';
import { dialectOf } from './dialects/index.js';
import { compiledOnce, execute, preparedByKey } from './statement.js';

/**
 * The one row that every write locks and every cache is checked against. Because writers take turns on it,
 * its counters rise in commit order.
 */
export interface WikiState {
  /** The newest entry of the change log. */
  lastChange: number;
  /** The highest page key handed out. */
  lastPageKey: number;
  /** Rises when users, credentials or access rules change. */
  accessEpoch: number;
  /** Rises when the index changes, and gives each entry its serial. */
  indexEpoch: number;
  /** The generation of the index that answers. */
  activeIndex: number;
  /** A digest of the indexer version that built it. */
  activeVersion: number;
  /** The generation being built beside it, or 0. */
  buildingIndex: number;
  buildingVersion: number;
  /** The highest page key that the build has reached. */
  builtUpTo: number;
  /** Rises when something stored is removed or corrected in place, and gives a purge its number. */
  lastPurge: number;
  /** Rises when a segment of the index is stored or removed. */
  segmentEpoch: number;
  /** The highest key in the index that a file was given. */
  lastFileKey: number;
  /** Rises when a file changes. */
  fileEpoch: number;
}

const COLUMNS: Readonly<Record<keyof WikiState, string>> = {
  lastChange: 'last_change',
  lastPageKey: 'last_page_key',
  accessEpoch: 'access_epoch',
  indexEpoch: 'index_epoch',
  activeIndex: 'active_index',
  activeVersion: 'active_version',
  buildingIndex: 'building_index',
  buildingVersion: 'building_version',
  builtUpTo: 'built_up_to',
  lastPurge: 'last_purge',
  segmentEpoch: 'segment_epoch',
  lastFileKey: 'last_file_key',
  fileEpoch: 'file_epoch',
};
const FIELDS = Object.keys(COLUMNS) as (keyof WikiState)[];

type StateRow = Record<string, number>;

const selectState = preparedByKey<Record<string, never>, StateRow>((knex) =>
  knex('wiki_state').select(Object.values(COLUMNS)),
);
const updateState = compiledOnce<Record<keyof WikiState, number>>((knex, state) =>
  knex('wiki_state').update(Object.fromEntries(FIELDS.map((field) => [COLUMNS[field], state[field]]))),
);

export async function readState(knex: Knex): Promise<WikiState> {
  return fromRows(await selectState(knex, {}));
}

/** For a change that has no entry in the change log. The caches of every process are told that "all" has changed. */
export function dropCaches(state: WikiState): void {
  state.lastPurge++;
}

export async function lockState(transaction: Knex): Promise<WikiState> {
  return fromRows(await execute(transaction, { sql: dialectOf(transaction).lockState, values: [] }));
}

/** None if nothing has changed. */
export function stateUpdates(transaction: Knex, before: WikiState, after: WikiState): SqlText[] {
  return FIELDS.some((field) => before[field] !== after[field])
    ? [updateState(transaction, { ...after })]
    : [];
}

function fromRows([row]: StateRow[]): WikiState {
  if (!row) throw new Error('The table wiki_state has lost its row');
  const state = {} as WikiState;
  for (const field of FIELDS) state[field] = Number(row[COLUMNS[field]]);
  return state;
}

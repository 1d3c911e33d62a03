import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { withSql } from '../support/database.js';
import { eventually, range } from '../support/waiting.js';

export const QUICK = { databaseTimeoutSeconds: 2 };

export const statusOf = async (caller, method, ...params) =>
  (await caller.json(params, `/jsonrpc/${method}`)).status;

export const health = async (site) => (await site.anonymous.fetch('/healthz')).status;

/** Saves that queue for one page's turn, and more to other pages than one commit takes. */
export const manySaves = ({ admin }) => [
  ...range(30).map((n) => statusOf(admin, 'core.appendPage', 'start', `line ${n}\n`)),
  ...range(70).map((n) => statusOf(admin, 'core.savePage', `page${n}`, 'refused')),
];

export const manyReads = ({ admin }) => range(30).map(() => statusOf(admin, 'core.getPage', 'start'));

/** The promise that is made to callers. Waits that added up would take a minute even under `QUICK`. */
export async function assertAll503Within30Seconds(statuses) {
  const late = sleep(30_000, ['still waiting'], { ref: false });
  assert.deepEqual([...new Set(await Promise.race([Promise.all(statuses), late]))], [503]);
}

export async function assertRecovers(site) {
  await eventually(async () => (await health(site)) === 200);
  await eventually(() => site.admin.call('core.savePage', 'recovered', 'yes'));
  assert.equal(await site.admin.call('core.getPage', 'recovered'), 'yes');
}

/** Runs `work` while another program holds the wiki's write lock. */
export function withWriteLockHeld(database, work) {
  return withSql(database, (knex) =>
    knex.transaction(async (other) => {
      await other('wiki_state').increment('segment_epoch', 1);
      await work();
    }),
  );
}

import type { Knex } from 'knex';
import type { Access } from '../access/access.js';
import { Level } from '../access/rule.js';
import type { Actor } from '../base/actor.js';
import { Fault, limitExceeded } from '../base/fault.js';
import { insertRows } from '../db/bulk.js';
import type { Database } from '../db/database.js';
import { prepared } from '../db/statement.js';
import type { IdReader } from '../ids/id-reader.js';
import type { Settings } from '../settings/settings.js';

const selectLock = prepared<{ id: string }, { holder: string; expiresAt: number }>((knex, { id }) =>
  knex('page_locks').select('holder', 'expires_at as expiresAt').where({ id }),
);

function holderOf({ user, address }: Actor): string {
  return user ? `user ${user.login}` : `address ${address}`;
}

export async function lockOn(knex: Knex, actor: Actor, id: string): Promise<'none' | 'own' | 'other'> {
  const [lock] = await selectLock(knex, { id });
  if (!lock || lock.expiresAt <= Date.now()) return 'none';
  return lock.holder === holderOf(actor) ? 'own' : 'other';
}

/** For a save's transaction: someone else's lock stops it, and the saver's own ends with it. */
export async function passLocks(knex: Knex, actor: Actor, ids: readonly string[]): Promise<void> {
  for (const id of ids) {
    const lock = await lockOn(knex, actor, id);
    if (lock === 'other') throw new Fault('pageLocked', `someone else is editing ${id}`);
    if (lock === 'own') await knex('page_locks').where({ id }).delete();
  }
}

/** Lets an editor keep others from saving a page for a while. Each call tells for each id whether it worked. */
export class Locks {
  constructor(
    private readonly database: Database,
    private readonly access: Access,
    private readonly ids: IdReader,
    private readonly settings: Settings,
  ) {}

  lock(actor: Actor, rawIds: readonly string[]): Promise<boolean[]> {
    return this.each(actor, rawIds, async (knex, id) => {
      if ((await lockOn(knex, actor, id)) === 'other') return false;
      const row = { id, holder: holderOf(actor), expires_at: Date.now() + this.settings.lockSeconds * 1000 };
      await insertRows(knex, 'page_locks', [row], { key: ['id'] });
      return true;
    });
  }

  unlock(actor: Actor, rawIds: readonly string[]): Promise<boolean[]> {
    return this.each(actor, rawIds, async (knex, id) => {
      return (
        (await lockOn(knex, actor, id)) === 'own' && (await knex('page_locks').where({ id }).delete()) > 0
      );
    });
  }

  async removeExpired(): Promise<void> {
    await this.database.writer('page_locks').where('expires_at', '<', Date.now()).delete();
  }

  private async each(
    actor: Actor,
    rawIds: readonly string[],
    change: (knex: Knex, id: string) => Promise<boolean>,
  ): Promise<boolean[]> {
    const { maxBatchCalls } = this.settings;
    if (rawIds.length > maxBatchCalls) throw limitExceeded('too many pages', 'maxBatchCalls', maxBatchCalls);
    const ids = rawIds.map((raw) => this.ids.clean(raw));
    const permitted = await this.access.readable(
      actor,
      'page',
      ids.map((id) => ({ id })),
    );
    const editable = new Set(
      permitted.filter(({ item, level }) => item.id && level >= Level.edit).map(({ item }) => item.id),
    );
    if (editable.size === 0) return ids.map(() => false);
    return this.database.write(async ({ knex }) => {
      const results: boolean[] = [];
      for (const id of ids) results.push(editable.has(id) && (await change(knex, id)));
      return results;
    });
  }
}

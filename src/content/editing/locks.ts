import type { Knex } from 'knex';
import type { Actor } from '../../foundation/base/actor.js';
import { holderOf, loginOfHolder } from '../../foundation/base/actor.js';
import { Fault, limitExceeded } from '../../foundation/base/fault.js';
import { insertRows, preparedAmong, whereAmong } from '../../foundation/db/bulk.js';
import type { Database } from '../../foundation/db/database.js';
import type { IdReader } from '../../foundation/ids/id-reader.js';
import type { Settings } from '../../foundation/settings/settings.js';
import type { Access } from '../../identity/access/access.js';

const selectInForce = preparedAmong<{ id: string; holder: string }, { now: number }>('id', (knex, { now }) =>
  knex('page_locks').select('id', 'holder').where('expires_at', '>', now),
);

/** The locks that are in force on some pages. */
export class LockCheck {
  private constructor(
    private readonly knex: Knex,
    private readonly holders: ReadonlyMap<string, string>,
  ) {}

  static async of(knex: Knex, ids: readonly string[]): Promise<LockCheck> {
    const rows = await selectInForce(knex, ids, { now: Date.now() });
    return new LockCheck(knex, new Map(rows.map(({ id, holder }) => [id, holder])));
  }

  isHeldBy(actor: Actor, id: string): boolean {
    return this.holders.get(id) === holderOf(actor);
  }

  /** The fault for a save, if someone else holds one of these pages. */
  refusal(actor: Actor, ids: readonly string[]): Fault | undefined {
    const locked = ids.find((id) => this.holders.has(id) && !this.isHeldBy(actor, id));
    return locked === undefined ? undefined : new Fault('pageLocked', `someone else is editing ${locked}`);
  }

  /** Gives those that were locked. */
  async release(ids: readonly string[]): Promise<string[]> {
    const held = ids.filter((id) => this.holders.has(id));
    if (held.length > 0) await whereAmong(this.knex, this.knex('page_locks').delete(), 'id', held);
    return held;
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
    return this.change(actor, rawIds, async (knex, locks, ids) => {
      const free = ids.filter((id) => !locks.refusal(actor, [id]));
      const terms = { holder: holderOf(actor), expires_at: Date.now() + this.settings.lockSeconds * 1000 };
      await insertRows(
        knex,
        'page_locks',
        free.map((id) => ({ id, ...terms })),
        { key: ['id'] },
      );
      return free;
    });
  }

  unlock(actor: Actor, rawIds: readonly string[]): Promise<boolean[]> {
    return this.change(actor, rawIds, async (_knex, locks, ids) => {
      return locks.release(ids.filter((id) => locks.isHeldBy(actor, id)));
    });
  }

  /** The lock in force, if any. Its holder's login is empty if they are not signed in. */
  async find(
    actor: Actor,
    rawId: string,
  ): Promise<{ login: string; isOwn: boolean; expiresAt: number } | undefined> {
    const id = this.ids.page(rawId);
    await this.access.require(actor, 'read', 'page', id);
    const lock = await this.database
      .reader('page_locks')
      .where({ id })
      .where('expires_at', '>', Date.now())
      .first<{ holder: string; expires_at: number } | undefined>();
    return (
      lock && {
        login: loginOfHolder(lock.holder),
        isOwn: lock.holder === holderOf(actor),
        expiresAt: lock.expires_at,
      }
    );
  }

  /** Ends anyone's locks, and gives the ids that were locked. */
  async break(actor: Actor, rawIds: readonly string[]): Promise<string[]> {
    this.access.requireAdmin(actor);
    const ids = [...new Set(this.cleanAll(rawIds))];
    return this.database.write(async ({ knex }) => (await LockCheck.of(knex, ids)).release(ids));
  }

  async removeExpired(): Promise<void> {
    await this.database.writer('page_locks').where('expires_at', '<', Date.now()).delete();
  }

  /** `apply` is given the pages that the actor may edit, and gives those that it changed. */
  private async change(
    actor: Actor,
    rawIds: readonly string[],
    apply: (knex: Knex, locks: LockCheck, ids: readonly string[]) => Promise<string[]>,
  ): Promise<boolean[]> {
    const ids = this.cleanAll(rawIds);
    const named = Array.from(new Set(ids), (id) => ({ id })).filter(({ id }) => id);
    const editable = (await this.access.permitted(actor, 'edit', 'page', named)).map(({ item }) => item.id);
    if (editable.length === 0) return ids.map(() => false);
    const changed = await this.database.write(async ({ knex }) =>
      apply(knex, await LockCheck.of(knex, editable), editable),
    );
    return ids.map((id) => changed.includes(id));
  }

  private cleanAll(rawIds: readonly string[]): string[] {
    const { maxBatchCalls } = this.settings;
    if (rawIds.length > maxBatchCalls) throw limitExceeded('too many pages', 'maxBatchCalls', maxBatchCalls);
    return rawIds.map((raw) => this.ids.clean(raw));
  }
}

import { requireUser, withReadScope, type Actor } from '../../foundation/base/actor.js';
import { limitExceeded } from '../../foundation/base/fault.js';
import type { Warn } from '../../foundation/base/log.js';
import type { Domain } from '../../wiki/domain.js';
import {
  isNamespace,
  newSubscription,
  nextDue,
  subscriptions,
  type Style,
  type Subscription,
} from './subscription-table.js';

/** Users' own subscriptions. */
export class Subscriptions {
  constructor(private readonly wiki: Pick<Domain, 'database' | 'access' | 'ids' | 'settings'>) {}

  async add(actor: Actor, written: string, style: Style, warn: Warn): Promise<void> {
    const { database, access, settings } = this.wiki;
    const { login, mail } = requireUser(actor);
    const target = this.targetOf(written);
    if (!isNamespace(target)) await access.require(withReadScope(actor), 'read', 'page', target);
    await database.write(async ({ knex, state }) => {
      const own = await subscriptions(knex).where({ login });
      const earlier = own.find((each) => each.target === target);
      if (earlier) {
        if (earlier.style !== style)
          await subscriptions(knex)
            .where({ login, target })
            .update({ style, due_at: nextDue(style, settings.digestHour) });
      } else if (own.length >= settings.maxSubscriptions) {
        throw limitExceeded('you have too many subscriptions', 'maxSubscriptions', settings.maxSubscriptions);
      } else {
        await subscriptions(knex).insert(
          newSubscription({ login, target, style, position: state.lastChange }, settings.digestHour),
        );
      }
    });
    if (!settings.smtpUrl) warn('the wiki sends no mail until the setting smtpUrl is given');
    else if (!mail) warn(`${login} has no mail address, and gets no mail until they have one`);
  }

  async remove(actor: Actor, written: string): Promise<boolean> {
    const own = { login: requireUser(actor).login, target: this.targetOf(written) };
    return (await this.wiki.database.write(async ({ knex }) => subscriptions(knex).where(own).delete())) > 0;
  }

  async list(actor: Actor): Promise<Pick<Subscription, 'target' | 'style'>[]> {
    const own = await subscriptions(this.wiki.database.reader)
      .where({ login: requireUser(actor).login })
      .orderBy('target');
    return own.map(({ target, style }) => ({ target, style }));
  }

  /** As in rules, a namespace may also be written with `:*`. */
  private targetOf(written: string): string {
    const { ids } = this.wiki;
    if (/^\s*(:|:?\*)\s*$/.test(written)) return ':';
    return ids.page(written) + (/:\*?\s*$/.test(written) ? ':' : '');
  }
}

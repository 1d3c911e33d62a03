import { cursorAfter } from '../../content/pages/change-feed.js';
import { HiddenPages } from '../../content/pages/hidden-pages.js';
import type { Actor, User } from '../../foundation/base/actor.js';
import { chunksOf } from '../../foundation/base/lists.js';
import type { LoggedChange } from '../../foundation/changes/change-log.js';
import { wasImported } from '../../foundation/changes/change.js';
import { movesFrom, type LoggedMove } from '../../foundation/changes/move-log.js';
import { namespaceOf } from '../../foundation/ids/namespace.js';
import { SET_ASIDE_MARK } from '../../identity/access/set-aside.js';
import type { Domain } from '../../wiki/domain.js';
import { mailAbout } from './change-text.js';
import { covers, isNamespace, nextDue, subscriptions, type Subscription } from './subscription-table.js';
import type { Transport } from './transport.js';

const CHANGES_PER_READ = 500;
/** More changes than this at once, as from a script or after an outage, come as one mail. */
const MOST_SINGLE_MAILS = 100;
const [FIRST_RETRY_MS, LONGEST_RETRY_MS] = [10_000, 3_600_000];

type Reader = Actor & { readonly user: User };

/** Follows the change log for each subscription. Its position is stored after each mail, so a kill loses none. */
export class ChangeMails {
  private readonly hidden: HiddenPages;

  constructor(
    private readonly wiki: Domain,
    private readonly transport: Transport,
  ) {
    this.hidden = new HiddenPages(wiki.settings.hidePages);
  }

  async due(lastChange: number, limit = 1_000_000): Promise<Subscription[]> {
    return subscriptions(this.wiki.database.reader)
      .where('due_at', '<=', Date.now())
      .where((either) => void either.where('position', '<', lastChange).orWhere({ style: 'digest' }))
      .orderBy(['position', 'login', 'target'])
      .limit(limit);
  }

  /** Moves on at once all that no change concerns, which is nearly all, and gives the others. */
  async passOverQuiet(due: readonly Subscription[], lastChange: number): Promise<Subscription[]> {
    const { database, settings } = this.wiki;
    const touchedAt = await this.touchedSince(
      Math.min(due[0]?.position ?? lastChange, lastChange),
      lastChange,
    );
    const isQuiet = ({ target, position }: Subscription): boolean => (touchedAt.get(target) ?? 0) <= position;
    for (const style of ['every', 'digest'] as const) {
      const secrets = due.filter((each) => each.style === style && isQuiet(each)).map(({ secret }) => secret);
      for (const some of chunksOf(secrets, 500)) {
        const moved = { position: lastChange, due_at: nextDue(style, settings.digestHour) };
        await database.write(async ({ knex }) =>
          subscriptions(knex)
            .whereIn('secret', some)
            .where({ style })
            .where('position', '<=', lastChange)
            .update(moved),
        );
      }
    }
    return due.filter((each) => !isQuiet(each));
  }

  async send(subscription: Subscription, lastChange: number, mayGoOn: () => boolean): Promise<void> {
    const { settings, log } = this.wiki;
    const { login, style } = subscription;
    const move = await this.moveOf(subscription, lastChange);
    const until = move ? move.position - 1 : lastChange;
    const changes = await this.changesFor(subscription, until);
    const isOneMail = style === 'digest' || changes.length > MOST_SINGLE_MAILS;
    for (const some of chunksOf(changes, isOneMail ? Math.max(changes.length, 1) : 1)) {
      const reader = await this.readerOf(login);
      const mail = reader && (await mailAbout(this.wiki, reader, subscription, some));
      if (!mayGoOn() || !(await this.exists(subscription))) return;
      const refusal = mail && (await this.transport.send(reader.user, mail));
      if (refusal) log.warn({ user: login, ...refusal }, 'a mail about changes was refused');
      if (refusal && !refusal.isFinal) {
        // The longer it has waited, the longer it waits.
        const pause = Math.min(
          Math.max(Date.now() - (some.at(-1)?.time ?? 0), FIRST_RETRY_MS),
          LONGEST_RETRY_MS,
        );
        return this.store(subscription, { due_at: Date.now() + pause });
      }
      await this.store(subscription, { position: some.at(-1)?.position });
    }
    if (move) await this.follow(subscription, move);
    else await this.store(subscription, { position: until, due_at: nextDue(style, settings.digestHour) });
  }

  /** For each page and namespace, the position of its latest change that was no import. */
  private async touchedSince(after: number, until: number): Promise<Map<string, number>> {
    const rows = await this.wiki.database
      .reader('changes')
      .whereBetween('position', [after + 1, until])
      .where({ kind: 'page' })
      .whereRaw('?? <> ?? * 1000', ['time', 'revision'])
      .groupBy('id')
      .select('id')
      .max<{ id: string; last: number }[]>('position as last');
    const touchedAt = new Map<string, number>();
    for (const { id, last } of rows) {
      const namespaces = Array.from(id.matchAll(/:/g), ({ index }) => id.slice(0, index + 1));
      for (const target of [':', ...namespaces, id])
        touchedAt.set(target, Math.max(touchedAt.get(target) ?? 0, last));
    }
    return touchedAt;
  }

  /** Of a user's subscriptions that cover a page, the narrowest one tells of it. */
  private async changesFor(
    { login, target, position }: Subscription,
    until: number,
  ): Promise<LoggedChange[]> {
    const { database, changes: feed } = this.wiki;
    const reader = await this.readerOf(login);
    if (!reader) return [];
    const others = isNamespace(target) ? await subscriptions(database.reader).where({ login }) : [];
    const narrower = others.filter(
      (other) => other.target !== target && other.target !== ':' && covers(target, other.target),
    );
    const isNews = (change: LoggedChange): boolean =>
      change.kind === 'page' &&
      change.position <= until &&
      covers(target, change.id) &&
      change.author !== login &&
      !wasImported(change) &&
      !(isNamespace(target) && this.hidden.has(change.id)) &&
      !narrower.some((other) => covers(other.target, change.id) && other.created_at <= change.time);

    const news: LoggedChange[] = [];
    const wanted = { namespace: namespaceOf(target), meta: false, limit: CHANGES_PER_READ };
    for (let after = position; after < until;) {
      const { changes } = await feed.forwards(reader, { ...wanted, cursor: cursorAfter(after) });
      news.push(...changes.filter(isNews));
      after = changes[CHANGES_PER_READ - 1]?.position ?? until;
    }
    return news;
  }

  /** Undefined for someone who has left, is suspended or has no address. What they miss is not kept for them. */
  private async readerOf(login: string): Promise<Reader | undefined> {
    const { accounts, access } = this.wiki;
    const user = await accounts.find(login);
    if (!user?.mail) return undefined;
    const reader: Reader = { user, proof: 'token', scopes: ['read'], address: '' };
    return access.isApiUser(reader) ? reader : undefined;
  }

  private async moveOf(
    { target, position }: Subscription,
    lastChange: number,
  ): Promise<LoggedMove | undefined> {
    const moves = isNamespace(target) ? [] : await movesFrom(this.wiki.database.reader, 'page', [target]);
    return moves.find(
      (move) => move.position > position && move.position <= lastChange && !move.to.includes(SET_ASIDE_MARK),
    );
  }

  /** A subscription goes along with its page, unless that would tell its user an id which they may not see. */
  private async follow(subscription: Subscription, { to, position }: LoggedMove): Promise<void> {
    const { database, accounts, access } = this.wiki;
    const { login, secret } = subscription;
    const user = (await accounts.findAny(login))?.user;
    const mayRead =
      user &&
      (await access.allows({ user, proof: 'token', scopes: ['read'], address: '' }, 'read', 'page', to));
    await database.write(async ({ knex }) => {
      const own = subscriptions(knex).where({ secret });
      if (!mayRead) await own.update({ position });
      else if ((await subscriptions(knex).where({ login, target: to })).length > 0) await own.delete();
      else await own.update({ target: to, position: position - 1 });
    });
  }

  private async exists({ secret }: Subscription): Promise<boolean> {
    return (await subscriptions(this.wiki.database.reader).where({ secret })).length > 0;
  }

  private async store({ secret }: Subscription, changes: Partial<Subscription>): Promise<void> {
    await this.wiki.database.write(async ({ knex }) => subscriptions(knex).where({ secret }).update(changes));
  }
}

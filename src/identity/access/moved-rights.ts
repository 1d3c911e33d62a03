import type { Knex } from 'knex';
import { setImmediate } from 'node:timers/promises';
import type { User } from '../../foundation/base/actor.js';
import { Fault } from '../../foundation/base/fault.js';
import type { Author } from '../../foundation/changes/audit-log.js';
import type { ChangeKind } from '../../foundation/changes/change.js';
import type { Database } from '../../foundation/db/database.js';
import type { Transaction } from '../../foundation/db/write-queue.js';
import type { IdRules } from '../../foundation/ids/clean-id.js';
import { namespaceOf } from '../../foundation/ids/namespace.js';
import type { Access } from './access.js';
import { audienceOf, usersForPlaceholders, type Directory } from './audience.js';
import { capped, minimumLevel, stricter, type OwnRule } from './carried-rules.js';
import { hasPlaceholder, isRuleFor } from './placeholders.js';
import { expand, Policy } from './policy.js';
import { changeRules, readRules } from './rule-table.js';
import { Level, type Rule } from './rule.js';
import { idsGovernedBy, originsOf, setOrigin } from './set-aside.js';

export interface IdChange {
  readonly kind: ChangeKind;
  readonly from: string;
  readonly to: string;
  /** Whether the page is the last that left `to`, so that the rules there are old copies of its own. */
  readonly isReturn?: boolean;
  /** The page whose rules it follows from now on: for comments, the page that they are about. */
  readonly origin?: string | undefined;
}

/** Works out who may do what with a page or file after a move. */
export class MovedRights {
  constructor(
    private readonly database: Database,
    private readonly access: Access,
    private readonly idRules: IdRules,
    private readonly directory: () => Promise<Directory>,
  ) {}

  /** Those of these pages whose readers may all read the new id, so that a link there may name it. */
  async mayName(change: IdChange, pages: readonly string[]): Promise<Set<string>> {
    const { reader } = this.database;
    const safe = new Set(pages);
    if (safe.size === 0) return safe;
    const { kind, to, origin } = change;
    const before = await readRules(reader);
    const directory = await this.directory();
    const users = directory?.users ?? usersForPlaceholders(before, [change.from, to]);
    const rules = kind === 'page' ? await this.rulesAfter(reader, before, change, users) : before;
    for (const user of audienceOf(rules, directory, pages)) {
      // A large directory must not hold up other calls.
      await setImmediate();
      const levelsOf = this.access.levelsUnder(rules, user);
      if (Math.min(...(await levelsOf(kind, [to, origin ?? to]))) >= Level.read) continue;
      const ids = [...safe];
      for (const [at, level] of (await levelsOf('page', ids)).entries())
        if (level >= Level.read) safe.delete(ids[at] ?? '');
    }
    return safe;
  }

  /**
   * Gives the step of a move's transaction that takes a page's own rules to its new id. The old id keeps them too, so
   * that what the move leaves there stays as hidden as the page was.
   */
  async prepare(author: Author, change: IdChange): Promise<(transaction: Transaction) => Promise<void>> {
    const { from, to } = change;
    const personal = (await readRules(this.database.reader)).filter(
      ({ scope, subject }) =>
        hasPlaceholder(scope + subject) && [from, to].some((id) => isRuleFor(scope, id)),
    );
    // The sign-in backend may be slow, so it is not asked under the write lock.
    const users =
      personal.length > 0
        ? ((await this.directory())?.users ?? usersForPlaceholders(personal, [from, to]))
        : [];

    return async (transaction) => {
      const { knex } = transaction;
      const before = await readRules(knex);
      const after = await this.rulesAfter(knex, before, change, users);
      this.refuseNewReaders(before, after, change, users);
      await setOrigin(transaction, 'page', to, change.origin);
      const own = after.filter(({ scope }) => scope === to);
      const remove = before.filter(({ scope }) => scope === to);
      if (own.length === 0 && remove.length === 0) return;
      const others = await idsGovernedBy(knex, 'page', to);
      const earlier = this.rulesNaming(to, before, users);
      const grants = own.filter((rule) => givesMore(rule, earlier));
      const set = [...own, ...others.flatMap((id) => protectiveRules(id, before, grants))];
      await changeRules(transaction, author, { set, remove });
    };
  }

  /** All rules, with those of the new id replaced. */
  private async rulesAfter(
    knex: Knex,
    rules: readonly Rule[],
    { from, to, isReturn, origin }: IdChange,
    users: readonly User[],
  ): Promise<Rule[]> {
    const origins = await originsOf(knex, 'page', [from, to]);
    const [oldOrigin, targetOrigin] = [origins.get(from), origins.get(to)];
    const isRename = [from, oldOrigin ?? from].every((id) => namespaceOf(id) === namespaceOf(to));
    const ownRules = (id: string, among: readonly User[], follows: string | undefined): OwnRule[] => {
      const own = this.rulesNaming(id, rules, among);
      // Comments that go along with their page need no copy of its rules.
      return follows && !origin ? stricter(this.rulesNaming(follows, rules, among), own) : own;
    };
    const carried = ownRules(from, users, oldOrigin);
    const waiting = isRename && isReturn ? [] : ownRules(to, [], targetOrigin);
    const own = stricter(isRename ? carried : capped(carried), waiting);
    return [...rules.filter(({ scope }) => scope !== to), ...own.map((rule) => ({ ...rule, scope: to }))];
  }

  /** The rules for this very page. Those with placeholders in their scope are spelled out for these users. */
  private rulesNaming(id: string, rules: readonly Rule[], users: readonly User[]): OwnRule[] {
    const personal = rules.filter(({ scope }) => hasPlaceholder(scope) && isRuleFor(scope, id));
    const spelledOut = users.flatMap((user) => personal.flatMap((rule) => expand(rule, user, this.idRules)));
    const own = [...rules, ...spelledOut].filter(({ scope }) => scope === id);
    return [...new Map(own.sort((a, b) => a.level - b.level).map((rule) => [rule.subject, rule])).values()];
  }

  /** A rule with a placeholder can name the new id, and no rule of the page's own could take that grant away. */
  private refuseNewReaders(
    before: readonly Rule[],
    after: readonly Rule[],
    { from, to }: IdChange,
    users: readonly User[],
  ): void {
    const personal = before.filter(({ scope }) => hasPlaceholder(scope) && isRuleFor(scope, to));
    for (const user of users) {
      if (Policy.compile(personal, user, this.idRules).ownLevel(to) === undefined) continue;
      const [then, now] = [before, after].map((rules) => Policy.compile(rules, user, this.idRules)) as [
        Policy,
        Policy,
      ];
      const wasBarred = then.pageLevel(from) === Level.none;
      const comesByNamespace = then.ownLevel(from) === undefined && now.namespaceLevel(to) > Level.none;
      if (wasBarred && !comesByNamespace && now.pageLevel(to) > Level.none)
        throw new Fault(
          'invalidParams',
          `a rule with a placeholder opens ${to} to someone who may not read ${from}; let them read it first, or choose another id`,
        );
    }
  }
}

/** Whether a rule can let in someone whom neither the namespace nor the earlier rules did. */
function givesMore({ subject, level, capped }: OwnRule, earlier: readonly OwnRule[]): boolean {
  const had = earlier.find((rule) => rule.subject === subject && !rule.capped)?.level ?? Level.none;
  return !capped && level > had;
}

/** A set-aside history follows its old id's rules. These keep it closed to the grants of a page that moves to that id. */
function protectiveRules(id: string, rules: readonly Rule[], brought: readonly OwnRule[]): Rule[] {
  const own = rules.filter(({ scope }) => scope === id);
  const grants = brought.filter((grant) => !own.some(({ subject }) => subject === grant.subject));
  const limited = grants.map(({ subject, level }) => ({
    subject,
    level: Math.min(level, minimumLevel(subject, own)),
  }));
  return capped(limited).map((rule) => ({ ...rule, scope: id }));
}

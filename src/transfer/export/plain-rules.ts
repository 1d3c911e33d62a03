import type { Knex } from 'knex';
import type { User } from '../../foundation/base/actor.js';
import type { ChangeKind } from '../../foundation/changes/change.js';
import { containing } from '../../foundation/db/conditions.js';
import { namespaceOf } from '../../foundation/ids/namespace.js';
import { attachmentsOf } from '../../identity/access/attachments.js';
import { audienceOf } from '../../identity/access/audience.js';
import { Policy } from '../../identity/access/policy.js';
import { readRules } from '../../identity/access/rule-table.js';
import { Level, type Rule } from '../../identity/access/rule.js';
import type { Domain } from '../../wiki/domain.js';

/**
 * The rules as DokuWiki can hold them. It knows no capped rules, no attachments and no page that follows another's
 * rules. Where it would let in too many, the page or namespace is closed, and opened again for each user by name.
 */
export async function plainRules(
  knex: Knex,
  { access, settings }: Domain,
  users: readonly User[],
): Promise<Rule[]> {
  const rules = await readRules(knex);
  const plain = rules.map(({ scope, subject, level }) => ({ scope, subject, level }));
  const following = await knex('set_aside').where({ kind: 'page' }).pluck<string[]>('id');
  const ids: Record<ChangeKind, string[]> = {
    page: [...new Set([...following, ...rules.filter(({ capped }) => capped).map(({ scope }) => scope)])],
    media: await knex('media')
      .where(containing(knex, 'id', `${attachmentsOf('')}:`))
      .pluck<string[]>('id'),
  };
  const scopeOf = (kind: ChangeKind, id: string): string => (kind === 'page' ? id : `${namespaceOf(id)}:*`);

  /** For each scope: a user's lowest level there, and whether DokuWiki would give them more. */
  const compare = async (
    user: User | undefined,
  ): Promise<Map<string, { level: number; isWider: boolean }>> => {
    const [levelsOf, there] = [access.levelsUnder(rules, user), Policy.compile(plain, user, settings)];
    const found = new Map<string, { level: number; isWider: boolean }>();
    for (const kind of ['page', 'media'] as const)
      for (const [at, own] of (await levelsOf(kind, ids[kind])).entries()) {
        const id = ids[kind][at] ?? '';
        const level = Math.min(own, found.get(scopeOf(kind, id))?.level ?? Level.admin);
        const theirs = kind === 'page' ? there.pageLevel(id) : there.namespaceLevel(id);
        found.set(scopeOf(kind, id), { level, isWider: theirs > level });
      }
    return found;
  };

  const tooWide = new Set<string>();
  for (const user of audienceOf(rules, { users, defaultGroup: settings.defaultGroup }, []))
    for (const [scope, { isWider }] of await compare(user)) if (isWider) tooWide.add(scope);
  const explicit = Array.from(tooWide, (scope): Rule => ({ scope, subject: '@ALL', level: Level.none }));
  for (const user of tooWide.size > 0 ? users : [])
    for (const [scope, { level }] of await compare(user))
      if (tooWide.has(scope) && level > Level.none && level < Level.admin)
        explicit.push({ scope, subject: user.login, level });
  return [...plain.filter(({ scope }) => !tooWide.has(scope)), ...explicit];
}

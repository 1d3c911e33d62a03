import type { Actor, User } from '../../foundation/base/actor.js';
import { Fault, quote } from '../../foundation/base/fault.js';
import type { Warn } from '../../foundation/base/log.js';
import type { Database } from '../../foundation/db/database.js';
import type { IdReader } from '../../foundation/ids/id-reader.js';
import type { Access } from './access.js';
import { scopeMeantBy, subjectMeantBy } from './rule-spelling.js';
import type { RuleStore } from './rule-store.js';
import { RULE_LEVELS, type Rule } from './rule.js';
import { holdsAnything } from './scope-contents.js';

interface RulesParts {
  readonly database: Database;
  readonly store: RuleStore;
  readonly access: Access;
  readonly ids: IdReader;
  readonly cleanName: (name: string) => string;
  readonly findUser: (login: string) => Promise<User | undefined>;
}

/** Administration of the access rules. */
export class Rules {
  constructor(private readonly parts: RulesParts) {}

  list(actor: Actor): Promise<Rule[]> {
    this.parts.access.requireAdmin(actor);
    return this.parts.store.list();
  }

  /** Gives the rule as it is stored. `warn` hears why it may not do what was meant. */
  async set(actor: Actor, written: Rule, warn?: Warn): Promise<Rule> {
    const { store, access, findUser } = this.parts;
    access.requireAdmin(actor);
    const { level } = written;
    if (!RULE_LEVELS.includes(level)) {
      throw new Fault('invalidParams', `${level} is not a level; use ${RULE_LEVELS.join(', ')}`);
    }
    const [scope, subject] = this.meant(written.scope, written.subject);
    // Guessing could open a page to everyone.
    if (subject.toUpperCase() === 'ALL' && !(await findUser(subject)))
      throw new Fault('invalidParams', `no user is named ${quote(written.subject)}; everyone is @ALL`);
    const warnings = warn ? await this.warningsFor(scope, subject) : [];
    await store.set(actor, { scope, subject, level });
    for (const warning of warnings) warn?.(warning);
    return { scope, subject, level };
  }

  /** False if there was no such rule. */
  async remove(actor: Actor, scope: string, subject: string): Promise<boolean> {
    const { store, access } = this.parts;
    access.requireAdmin(actor);
    // An imported rule may be spelled in a way that cleaning would change.
    return (await store.remove(actor, scope, subject)) || store.remove(actor, ...this.meant(scope, subject));
  }

  private meant(scope: string, subject: string): [string, string] {
    return [scopeMeantBy(scope, this.parts.ids.rules), subjectMeantBy(subject, this.parts.cleanName)];
  }

  private async warningsFor(scope: string, subject: string): Promise<string[]> {
    const { database, findUser } = this.parts;
    const warnings: string[] = [];
    if (!scope.endsWith('*') && (await holdsAnything(database.reader, `${scope}:*`)))
      warnings.push(`the rule is for the page ${scope} alone; the namespace is ${scope}:*`);
    // Rules can be set while the sign-in backend is down.
    if (!/^@|%/.test(subject) && !(await findUser(subject).catch(() => true)))
      warnings.push(`no user is named ${subject} yet; a group is written @${subject}`);
    return warnings;
  }
}

import { LRUCache } from 'lru-cache';
import { networkOf } from '../../foundation/base/actor.js';
import type { Job } from '../../foundation/base/jobs.js';
import type { Log } from '../../foundation/base/log.js';
import { audit, type AuditEntry, type Author } from '../../foundation/changes/audit-log.js';
import type { Database } from '../../foundation/db/database.js';

// In one period, so many refusals get entries of their own: from one source, and in all.
const [ENTRIES_PER_SOURCE, ENTRIES_PER_PERIOD] = [10, 100];
/** The rest is summed up for so many sources, and beyond them in one last entry. */
const MOST_SOURCES = 100;
const PASSWORD_ENTRY_MS = 3_600_000;

interface Refusal {
  /** Only if that account exists. Any other name may be a password typed into the wrong field. */
  readonly login?: string | undefined;
  readonly address: string;
  readonly reason: string;
}

const OTHERS: Refusal = { address: '', reason: 'from further addresses or for further accounts' };

/** Puts refusals, and passwords that start no session, in the audit log. However many come, the entries stay few. */
export class SignInLog implements Job {
  readonly name = 'summing up refused sign-ins';
  readonly everySeconds = 600;
  private readonly sources = new Map<string, { refusal: Refusal; logged: number; unlogged: number }>();
  private logged = 0;
  private readonly recent = new LRUCache<string, true>({ max: 10_000, ttl: PASSWORD_ENTRY_MS });
  private writing: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly database: Database,
    private readonly log: Log,
  ) {}

  refused(refusal: Refusal): void {
    const own = `${networkOf(refusal.address)} ${refusal.login ?? ''}`;
    const key = this.sources.has(own) || this.sources.size < MOST_SOURCES ? own : '';
    const source = this.sources.get(key) ?? { refusal: key ? refusal : OTHERS, logged: 0, unlogged: 0 };
    this.sources.set(key, source);
    if (!key || source.logged >= ENTRIES_PER_SOURCE || this.logged >= ENTRIES_PER_PERIOD) {
      source.unlogged++;
      return;
    }
    source.logged++;
    this.logged++;
    this.writeRefusal(refusal);
  }

  /** A program sends its password with every call, so this is noted once an hour for each address. */
  usedPassword(login: string, address: string): void {
    const key = `${networkOf(address)} ${login}`;
    if (this.recent.has(key)) return;
    this.recent.set(key, true);
    this.write({ user: { login }, proof: 'password', address }, { action: 'login', target: login });
  }

  /** Resolves when the entries so far are stored. */
  async written(): Promise<void> {
    await this.writing;
  }

  /** Ends the period. */
  run(): Promise<void> {
    for (const { refusal, unlogged } of this.sources.values())
      if (unlogged > 0) this.writeRefusal(refusal, unlogged);
    this.sources.clear();
    this.logged = 0;
    return this.written();
  }

  private writeRefusal({ login, address, reason }: Refusal, count?: number): void {
    const author = { user: login ? { login } : undefined, proof: 'none', address } as const;
    this.write(author, { action: 'login.failed', target: login ?? '', reason, count });
  }

  /** Nobody waits for it, since a caller who only reads must get an answer while the database takes no writes. */
  private write(author: Author, entry: AuditEntry): void {
    const stored = this.database
      .write((transaction) => audit(transaction, author, entry))
      .catch((err: unknown) =>
        this.log.warn({ err, action: entry.action }, 'a sign-in is not in the audit log'),
      );
    this.writing = Promise.all([this.writing, stored]).then(() => undefined);
  }
}

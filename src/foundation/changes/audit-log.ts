import type { Actor } from '../base/actor.js';
import { toStorable, truncate } from '../base/text.js';
import { insertRows } from '../db/bulk.js';
import type { Transaction } from '../db/write-queue.js';

export const AUDIT_ACTIONS = [
  'login',
  'login.failed',
  'session.end',
  'user.add',
  'user.update',
  'user.suspend',
  'user.resume',
  'user.remove',
  'user.invite',
  'user.reset',
  'user.link',
  'user.lapse',
  'user.leave',
  'acl.set',
  'acl.remove',
  'token.create',
  'token.revoke',
  'grant.add',
  'grant.revoke',
  'consumer.add',
  'consumer.update',
  'consumer.remove',
  'webhook.add',
  'webhook.rotate',
  'webhook.resume',
  'webhook.remove',
  'remote.add',
  'remote.remove',
  'purge',
  'import',
  'export',
] as const;

/** Who made a change: a caller, or the directory whose word the wiki has followed. */
export type Author =
  | {
      readonly proof: Actor['proof'];
      readonly address?: string;
      readonly user?: { readonly login: string } | undefined;
    }
  | 'directory';

const UNNAMED: Partial<Record<Actor['proof'], string>> = { local: '(operator)', provider: '(provider)' };

/** It must hold no secret. */
export interface AuditEntry {
  readonly action: (typeof AUDIT_ACTIONS)[number];
  readonly target: string;
  readonly before?: object | undefined;
  readonly after?: object | undefined;
  readonly reason?: string | undefined;
  /** How many events it stands for, if more than one. */
  readonly count?: number | undefined;
}

/** Call it in the transaction that makes the change, so that neither is stored without the other. */
export async function audit(
  { knex }: Transaction,
  author: Author,
  what: AuditEntry | AuditEntry[],
): Promise<void> {
  const entries = [what].flat();
  if (entries.length === 0) return;
  const [last = 0] = await knex('audit_events').orderBy('number', 'desc').limit(1).pluck<number[]>('number');
  const rows = entries.map(({ action, target, ...details }, at) => ({
    number: last + at + 1,
    time: Date.now(),
    ...columnsOf(author),
    action,
    target: truncate(toStorable(target), 300),
    details: JSON.stringify(details),
  }));
  await insertRows(knex, 'audit_events', rows);
}

function columnsOf(author: Author): Record<'actor' | 'via' | 'address', string> {
  if (typeof author === 'string') return { actor: `(${author})`, via: author, address: '' };
  const { user, proof, address = '' } = author;
  return { actor: user?.login ?? UNNAMED[proof] ?? '', via: proof, address };
}

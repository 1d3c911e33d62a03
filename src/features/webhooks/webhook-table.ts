import type { Knex } from 'knex';

export const HOOK_KINDS = ['page', 'media', 'meta', 'access'] as const;
export type HookKind = (typeof HOOK_KINDS)[number];

/** What has made a hook wait to be resumed: a copy of the wiki, its owner's removal, or the receiver's 410. */
export type Stop = 'copy' | 'removal' | 'receiver';

export interface OldSecret {
  readonly secret: string;
  /** When it stops signing, in milliseconds since 1970. */
  readonly until: number;
}

/** The migration says what each member holds. */
export interface Hook {
  readonly id: string;
  readonly url: string;
  readonly secret: string;
  readonly oldSecrets: readonly OldSecret[];
  readonly namespace: string;
  readonly kinds: readonly HookKind[];
  readonly owner: string;
  readonly createdAt: number;
  readonly place: string;
  readonly stoppedBy: Stop | '';
  readonly position: number;
  readonly failures: number;
  readonly lastError: string;
  readonly failedAt: number;
  readonly holder: string;
  readonly freeAt: number;
}

const COLUMNS: Readonly<Record<keyof Hook, string>> = {
  id: 'webhook_id',
  url: 'url',
  secret: 'secret',
  oldSecrets: 'old_secrets',
  namespace: 'namespace',
  kinds: 'kinds',
  owner: 'owner',
  createdAt: 'created_at',
  place: 'place',
  stoppedBy: 'stopped_by',
  position: 'position',
  failures: 'failures',
  lastError: 'last_error',
  failedAt: 'failed_at',
  holder: 'holder',
  freeAt: 'free_at',
};

/** Oldest first. */
export async function readHooks(knex: Knex, where: Partial<Hook> = {}): Promise<Hook[]> {
  const rows = await knex('webhooks')
    .select<(Omit<Hook, 'kinds' | 'oldSecrets'> & { kinds: string; oldSecrets: string | null })[]>(COLUMNS)
    .where(rowOf(where))
    .orderBy(['created_at', 'webhook_id']);
  return rows.map((row) => ({
    ...row,
    kinds: row.kinds.split(' ') as HookKind[],
    oldSecrets: JSON.parse(row.oldSecrets ?? '[]') as OldSecret[],
  }));
}

export async function insertHook(knex: Knex, hook: Hook): Promise<void> {
  await knex('webhooks').insert(rowOf(hook));
}

/** False if no hook is as `where` says. */
export async function updateHook(knex: Knex, where: Partial<Hook>, changes: Partial<Hook>): Promise<boolean> {
  return (await knex('webhooks').where(rowOf(where)).update(rowOf(changes))) > 0;
}

export async function deleteHook(knex: Knex, id: string): Promise<void> {
  await knex('webhooks').where(rowOf({ id })).delete();
}

/** Comparing a hook's `place` would miss a copy that is later put where the original was. */
export async function stopCopiedHooks(knex: Knex): Promise<void> {
  await updateHook(knex, { stoppedBy: '' }, { stoppedBy: 'copy' });
}

function rowOf(hook: Partial<Hook>): Record<string, unknown> {
  const stored = {
    ...hook,
    ...(hook.kinds && { kinds: hook.kinds.join(' ') }),
    ...(hook.oldSecrets && { oldSecrets: JSON.stringify(hook.oldSecrets) }),
  };
  return Object.fromEntries(
    Object.entries(stored).map(([name, value]) => [COLUMNS[name as keyof Hook], value]),
  );
}

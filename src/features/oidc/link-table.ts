import type { Knex } from 'knex';

/** Binds an account to a user of the provider. The migration says what each member holds. */
export interface Link {
  readonly identity: string;
  readonly login: string;
  readonly groups: readonly string[];
  readonly areGroupsFromToken: boolean;
  readonly vouchedAt: number;
  readonly loggedOutAt: number;
  readonly refreshToken: string | null;
}

interface LinkRow {
  identity: string;
  login: string;
  claimed_groups: string;
  groups_from_token: number;
  vouched_at: number;
  logged_out_at: number;
  refresh_token: string | null;
}

export function links(knex: Knex): Knex.QueryBuilder<LinkRow, LinkRow[]> {
  return knex<LinkRow, LinkRow[]>('oidc_accounts');
}

export async function readLink(
  knex: Knex,
  where: Partial<Pick<Link, 'identity' | 'login'>>,
): Promise<Link | undefined> {
  const [row] = await links(knex).where(where);
  return (
    row && {
      identity: row.identity,
      login: row.login,
      groups: JSON.parse(row.claimed_groups) as string[],
      areGroupsFromToken: row.groups_from_token === 1,
      vouchedAt: row.vouched_at,
      loggedOutAt: row.logged_out_at,
      refreshToken: row.refresh_token,
    }
  );
}

export async function insertLink(knex: Knex, identity: string, login: string): Promise<void> {
  await links(knex).insert({
    identity,
    login,
    claimed_groups: '[]',
    groups_from_token: 0,
    vouched_at: 0,
    logged_out_at: 0,
  });
}

export async function updateLink(knex: Knex, identity: string, changes: Partial<Link>): Promise<void> {
  const { groups, areGroupsFromToken, vouchedAt, loggedOutAt, refreshToken } = changes;
  await links(knex)
    .where({ identity })
    .update({
      claimed_groups: groups && JSON.stringify(groups),
      groups_from_token: areGroupsFromToken === undefined ? undefined : Number(areGroupsFromToken),
      vouched_at: vouchedAt,
      logged_out_at: loggedOutAt,
      refresh_token: refreshToken,
    });
}

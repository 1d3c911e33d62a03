import type { VNode } from 'preact';
import type { ScreenProps } from '../lib/route.js';
import { useSession } from '../lib/session.js';
import { Problem } from '../lib/wiki.js';
import { Refusal, SignInFirst } from '../parts/refusal.js';
import { Tabs } from '../parts/tabs.js';
import { WhoMayRead } from './access.js';
import { AuditLog } from './audit.js';
import { Groups } from './groups.js';
import { Rules } from './rules.js';
import { Users } from './users.js';
import { Webhooks } from './webhooks.js';

/** `usermanager` and `acl` are DokuWiki's names, for old links. */
const TABS = [
  ['usermanager', 'Users', Users],
  ['groups', 'Groups', Groups],
  ['acl', 'Rules', Rules],
  ['access', 'Who can read', WhoMayRead],
  ['webhooks', 'Webhooks', Webhooks],
  ['audit', 'Audit log', AuditLog],
] as const;
const NOT_ADMIN = new Problem('This is for administrators.');

export function AdminScreen({ route }: ScreenProps): VNode {
  const { user } = useSession();
  if (!user) return <SignInFirst />;
  if (!user.isadmin) return <Refusal error={NOT_ADMIN} />;
  return <Tabs route={route} heading="Administration" action="admin" tabs={TABS} open={route.page} />;
}

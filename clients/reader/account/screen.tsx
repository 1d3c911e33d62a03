import type { VNode } from 'preact';
import type { ScreenProps } from '../lib/route.js';
import { useSession } from '../lib/session.js';
import { SignInFirst } from '../parts/refusal.js';
import { Tabs, type Tab } from '../parts/tabs.js';
import { Profile } from './profile.js';
import { Sessions } from './sessions.js';
import { Subscriptions } from './subscriptions.js';
import { Applications, Tokens } from './tokens.js';

const TABS = [
  ['profile', 'Profile', Profile],
  ['sessions', 'Sessions', Sessions],
  ['tokens', 'Tokens', Tokens],
  ['applications', 'Applications', Applications],
] as const;
const MAIL: Tab = ['subscriptions', 'Subscriptions', Subscriptions];

export function AccountScreen({ route }: ScreenProps): VNode {
  const { user, hasMail } = useSession();
  if (!user) return <SignInFirst />;
  const open = route.do === 'subscribe' ? 'subscriptions' : route.page;
  return (
    <Tabs
      route={route}
      heading="Your account"
      action="profile"
      tabs={hasMail ? [...TABS, MAIL] : TABS}
      open={open}
    />
  );
}

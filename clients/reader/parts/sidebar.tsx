import type { VNode } from 'preact';
import { useRef } from 'preact/hooks';
import { useChanges } from '../lib/changes.js';
import { useLoad } from '../lib/loading.js';
import type { OpenPage } from '../lib/open-page.js';
import { href, type Route, type ScreenProps } from '../lib/route.js';
import { useSession } from '../lib/session.js';
import { namespaceOf, viewOf } from '../lib/wiki.js';
import { Content } from './content.js';
import { Icon, type IconName } from './icon.js';
import { Tree } from './tree.js';

interface SidebarProps extends ScreenProps {
  readonly open: OpenPage | undefined;
}

export function Sidebar({ route, open }: SidebarProps): VNode {
  const { user } = useSession();
  const ns = open && namespaceOf(open.id);
  const place = (to: Route, icon: IconName, name: string): VNode => (
    <li>
      <a href={href(to)} aria-current={route.do === to.do && !route.id ? 'page' : undefined}>
        <Icon name={icon} />
        {name}
      </a>
    </li>
  );
  return (
    <nav class="sidebar" aria-label="Wiki">
      <ul class="places">
        {place({ do: '' }, 'home', 'Start page')}
        {place({ do: 'recent' }, 'clock', 'Recent changes')}
        {place({ do: 'tags' }, 'tag', 'Tags')}
        {place({ do: 'media' }, 'picture', 'Files')}
        {user && place({ do: 'new', ns }, 'plus', 'New page')}
        {user && place({ do: 'reports' }, 'list', 'Reports')}
        {user && place({ do: 'profile' }, 'user', 'Your account')}
        {user?.isadmin && place({ do: 'admin' }, 'shield', 'Administration')}
      </ul>
      <SidebarPage route={route} open={open} />
      <Tree namespace="" open={open} />
    </nav>
  );
}

/** That of the open page. Other screens keep the last one, or begin with the start page's. */
function SidebarPage({ route, open }: SidebarProps): VNode | null {
  const last = useRef<string | undefined>(undefined);
  if (open) last.current = open.sidebar ?? '';
  const wanted = last.current ?? (route.do ? undefined : '');
  const { value, reload } = useLoad(async () => {
    const id = wanted ?? (await viewOf('')).sidebar;
    return id ? viewOf(id) : undefined;
  }, [wanted]);
  useChanges(({ id }) => id === value?.id && reload());
  return value?.html ? <Content html={value.html} language={value} isAside /> : null;
}

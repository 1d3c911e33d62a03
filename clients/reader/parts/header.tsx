import type { VNode } from 'preact';
import { pagesWithDrafts, removeDrafts } from '../editing/draft-store.js';
import { useAction } from '../lib/loading.js';
import { href, type ScreenProps } from '../lib/route.js';
import { useSession } from '../lib/session.js';
import { tellOtherTabs } from '../lib/tabs.js';
import { wiki } from '../lib/wiki.js';
import { Icon } from './icon.js';
import { Failure } from './notices.js';
import { SearchBox } from './search-box.js';

interface HeaderProps extends ScreenProps {
  readonly isMenuOpen: boolean;
  readonly onMenu: (isOpen: boolean) => void;
}

export function Header({ route, isMenuOpen, onMenu }: HeaderProps): VNode {
  const { title, user } = useSession();
  const { run, error } = useAction();
  const signOut = async (login: string): Promise<void> => {
    const pages = pagesWithDrafts(login).join(', ');
    if (pages && !confirm(`Signing out removes your unsaved changes to ${pages}. Sign out?`)) return;
    await wiki.call('core.logoff');
    removeDrafts(login);
    tellOtherTabs('signed out');
    // Loaded anew, so that nothing private stays on the screen.
    location.assign(href({}));
  };
  return (
    <header class="bar">
      <button
        class="menu quiet"
        aria-label="Menu"
        aria-expanded={isMenuOpen}
        onClick={() => onMenu(!isMenuOpen)}
      >
        <Icon name={isMenuOpen ? 'close' : 'menu'} />
      </button>
      <a class="brand" href={href({})}>
        <img src="icon.svg" alt="" width="26" height="26" />
        <span>{title}</span>
      </a>
      <SearchBox route={route} />
      <div class="account">
        {user && <span class="who">{user.name || user.login}</span>}
        {user ? (
          <button class="button" onClick={() => run(() => signOut(user.login))}>
            Sign out
          </button>
        ) : (
          <a class="button" href={route.do === 'edit' ? '#SignIn' : href({ id: route.id, do: 'login' })}>
            Sign in
          </a>
        )}
      </div>
      <Failure error={error} />
    </header>
  );
}

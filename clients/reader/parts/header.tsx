import type { VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { pagesWithDrafts, removeDrafts } from '../editing/draft-store.js';
import { useAction } from '../lib/loading.js';
import { href, type ScreenProps } from '../lib/route.js';
import { useSession } from '../lib/session.js';
import { tellOtherTabs } from '../lib/tabs.js';
import { isDark, setDark } from '../lib/theme.js';
import { fileUrl, wiki } from '../lib/wiki.js';
import { Icon } from './icon.js';
import { Failure } from './notices.js';
import { SearchBox } from './search-box.js';

interface HeaderProps extends ScreenProps {
  readonly isMenuOpen: boolean;
  readonly onMenu: (isOpen: boolean) => void;
}

export function Header({ route, isMenuOpen, onMenu }: HeaderProps): VNode {
  const { title, user, logo, favicon } = useSession();
  const menu = useRef<HTMLButtonElement>(null);
  const [dark, showDark] = useState(isDark);
  useEffect(
    () =>
      document.querySelector('link[rel=icon]')?.setAttribute('href', favicon ? fileUrl(favicon) : 'icon.svg'),
    [favicon],
  );
  useEffect(() => {
    const closeOnEscape = ({ key }: KeyboardEvent): void => {
      if (key !== 'Escape' || !isMenuOpen) return;
      onMenu(false);
      menu.current?.focus();
    };
    addEventListener('keydown', closeOnEscape);
    return () => removeEventListener('keydown', closeOnEscape);
  }, [isMenuOpen]);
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
        ref={menu}
        class="menu quiet"
        aria-label="Menu"
        aria-expanded={isMenuOpen}
        onClick={() => onMenu(!isMenuOpen)}
      >
        <Icon name={isMenuOpen ? 'close' : 'menu'} />
      </button>
      <a class="brand" href={href({})}>
        <img src={logo ? fileUrl(logo) : 'icon.svg'} alt="" />
        <span>{title}</span>
      </a>
      <SearchBox route={route} />
      <div class="account">
        <button
          class="theme quiet"
          aria-label="Dark theme"
          title="Dark theme"
          aria-pressed={dark}
          onClick={() => {
            setDark(!isDark());
            showDark(isDark());
          }}
        >
          <Icon name="moon" />
        </button>
        {user && (
          <a class="who" href={href({ do: 'profile' })}>
            {user.name || user.login}
          </a>
        )}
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

import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { watchChanges } from './lib/changes.js';
import { remembered } from './lib/history-entry.js';
import { useLoad } from './lib/loading.js';
import { OpenPageContext, type OpenPage } from './lib/open-page.js';
import { useRoute } from './lib/route.js';
import { loadSession, SessionContext } from './lib/session.js';
import { whenOtherTab } from './lib/tabs.js';
import { Header } from './parts/header.js';
import { Failure, Notice } from './parts/notices.js';
import { Sidebar } from './parts/sidebar.js';
import { SCREENS } from './screens/by-action.js';
import { EditScreen } from './screens/edit.js';
import { PageScreen } from './screens/page.js';

export function App(): VNode | null {
  const route = useRoute();
  const [asked, setAsked] = useState(0);
  const { value, error } = useLoad(async () => ({ ...(await loadSession()), serial: asked }), [asked]);
  const [menuOpenAt, setMenuOpenAt] = useState<number>();
  const isMenuOpen = menuOpenAt === route.visit;
  const [open, setOpen] = useState<OpenPage>();
  const refresh = (): void => setAsked((count) => count + 1);
  useEffect(() => value && watchChanges(value.user?.login, refresh), [value]);
  useEffect(() => whenOtherTab('signed in', refresh), []);
  if (!value)
    return error ? (
      <main>
        <Failure error={error} retry={refresh} />
      </main>
    ) : null;

  const Screen = SCREENS.get(route.do) ?? PageScreen;
  const { notice } = remembered();
  return (
    <SessionContext.Provider value={{ ...value, refresh }}>
      <a class="skip" href="#Main">
        Skip to the content
      </a>
      <Header
        key={value.serial}
        route={route}
        isMenuOpen={isMenuOpen}
        onMenu={(isOpen) => setMenuOpenAt(isOpen ? route.visit : undefined)}
      />
      <div class={isMenuOpen ? 'frame menu-open' : 'frame'}>
        <Sidebar key={value.serial} route={route} open={open} />
        {/* Headings have ids in lower case, so the reader's own start with a capital. */}
        <main id="Main" tabIndex={-1}>
          <div class="toast" role="status">
            {notice && (
              <Notice key={route.visit} tone="good">
                {notice}
              </Notice>
            )}
          </div>
          <OpenPageContext.Provider value={setOpen}>
            {/* The editor outlasts its author's session, and decides for itself who may go on with it. */}
            <Screen key={Screen === EditScreen ? 'edit' : value.serial} route={route} />
          </OpenPageContext.Provider>
        </main>
      </div>
    </SessionContext.Provider>
  );
}

import { createContext } from 'preact';
import { useContext } from 'preact/hooks';
import type { WikiClient } from 'wikiwire/client';
import { hearingWarnings } from './warnings.js';
import { needsSignIn, wiki, wikiAs, type Result } from './wiki.js';

export interface Session extends Result<'wiki.getSiteInfo'> {
  readonly user: Result<'core.whoAmI'> | undefined;
  /** Rises whenever the user may have changed. What was loaded before must no longer be shown. */
  readonly serial: number;
  readonly refresh: () => void;
}

export const SessionContext = createContext<Session>({
  ...{ title: '', language: 'en', syntax: 'dokuwiki', hasMail: false },
  user: undefined,
  serial: 0,
  refresh: () => undefined,
});

export function useSession(): Session {
  return useContext(SessionContext);
}

export async function loadSession(): Promise<Omit<Session, 'serial' | 'refresh'>> {
  const [site, user] = await Promise.all([
    wiki.call('wiki.getSiteInfo'),
    wiki.call('core.whoAmI').catch(async (error: unknown) => {
      // The cookie of a session that has ended would keep even public pages closed.
      if (needsSignIn(error) && String(error).includes('session has ended')) await wiki.call('core.logoff');
      return undefined;
    }),
  ]);
  return { ...site, user };
}

/** A client that writes as the user on the screen, or not at all. */
export function useWriter(): WikiClient {
  return wikiAs(useSession().user?.login, hearingWarnings);
}

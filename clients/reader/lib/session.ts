import { createContext } from 'preact';
import { useContext } from 'preact/hooks';
import { needsSignIn, wiki, type Result } from './wiki.js';

export interface Session {
  readonly title: string;
  readonly user: Result<'core.whoAmI'> | undefined;
  /** Rises whenever the user may have changed. What was loaded before must no longer be shown. */
  readonly serial: number;
  readonly refresh: () => void;
}

export const SessionContext = createContext<Session>({
  title: '',
  user: undefined,
  serial: 0,
  refresh: () => undefined,
});

export function useSession(): Session {
  return useContext(SessionContext);
}

export async function loadSession(): Promise<Pick<Session, 'title' | 'user'>> {
  const [title, user] = await Promise.all([
    wiki.call('core.getWikiTitle'),
    wiki.call('core.whoAmI').catch(async (error: unknown) => {
      // The cookie of a session that has ended would keep even public pages closed.
      if (needsSignIn(error) && String(error).includes('session has ended')) await wiki.call('core.logoff');
      return undefined;
    }),
  ]);
  return { title, user };
}

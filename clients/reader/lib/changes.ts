import { useEffect, useRef } from 'preact/hooks';
import type { Change } from 'wikiwire/client';
import { needsSignIn, wikiAs } from './wiki.js';

// A stream for each tab would use up the six connections that a browser opens to one host.
const POLL_MS = 2000;

const listeners = new Set<(change: Change) => void>();
let poll: (() => Promise<void>) | undefined;

/**
 * Hears of changes to pages from now on, while the tab is in view, and so also learns when the session of `login` has
 * ended. Gives the way to stop.
 */
export function watchChanges(login: string | undefined, onEnded: () => void): () => void {
  const wiki = wikiAs(login);
  let cursor = 'now';
  let isAsking = false;
  poll = async () => {
    if (isAsking || (document.hidden && cursor !== 'now')) return;
    isAsking = true;
    try {
      const found = await wiki.call('wiki.getChanges', { cursor, limit: 500 });
      cursor = found.cursor;
      for (const change of found.changes.filter(({ kind }) => kind === 'page'))
        for (const listener of listeners) listener(change);
    } catch (error) {
      // After any other fault, the next turn tries again.
      if (needsSignIn(error)) {
        stop();
        if (login) onEnded();
      }
    }
    isAsking = false;
  };
  const timer = setInterval(checkForChanges, POLL_MS);
  const stop = (): void => {
    clearInterval(timer);
    document.removeEventListener('visibilitychange', checkForChanges);
  };
  document.addEventListener('visibilitychange', checkForChanges);
  checkForChanges();
  return stop;
}

export function checkForChanges(): void {
  void poll?.();
}

export function useChanges(listener: (change: Change) => void): void {
  const latest = useRef(listener);
  latest.current = listener;
  useEffect(() => {
    const hear = (change: Change): void => latest.current(change);
    listeners.add(hear);
    return () => void listeners.delete(hear);
  }, []);
}

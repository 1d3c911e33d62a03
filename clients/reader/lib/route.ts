import { useEffect, useState } from 'preact/hooks';
import { remember, remembered } from './history-entry.js';
import { keepPlace, leavePlace, returnToPlace } from './scrolling.js';

const NAMES = [
  's',
  'id',
  'do',
  'rev',
  'to',
  'at',
  'section',
  'syntax',
  'title',
  'q',
  'kind',
  'redirect',
  'idx',
  'ns',
  'image',
  'page',
  'user',
] as const;

/** The query of the reader's URL. Its names are DokuWiki's, so that old links need no translating. */
export type Route = Partial<Record<(typeof NAMES)[number], string | number>>;

export type Current = Readonly<Record<keyof Route, string>> & {
  /** Differs for each arrival, also at the same URL. */
  readonly visit: number;
};

export interface ScreenProps {
  readonly route: Current;
}

let visits = 0;
let shownSearch = location.search;
const listeners = new Set<() => void>();

export function href(route: Route, anchor = ''): string {
  const given = Object.entries(route).flatMap(([name, value]) => (value ? [[name, String(value)]] : []));
  const query = new URLSearchParams(given).toString().replaceAll('%3A', ':');
  return `./${query && '?'}${query}${anchor && '#'}${anchor}`;
}

export function navigate(url: string, notice?: string): void {
  leavePlace();
  remember({ notice: undefined });
  const isSame = new URL(url, location.href).href === location.href;
  history[isSame ? 'replaceState' : 'pushState']({ notice }, '', url);
  arrive();
}

/** Loads what is shown again. */
export function revisit(notice?: string): void {
  keepPlace();
  remember({ notice });
  arrive();
}

/** Gives what is shown another URL, without loading it again. */
export function replaceRoute(url: string): void {
  history.replaceState(history.state, '', url);
  announce();
}

function arrive(): void {
  visits++;
  announce();
}

function announce(): void {
  shownSearch = location.search;
  for (const listener of listeners) listener();
}

/** Lets plain links within the reader work without loading it anew. */
export function followLinks(): void {
  addEventListener('pagehide', keepPlace);
  addEventListener('popstate', () => {
    // An entry without a key comes from a link within the page, and the browser scrolls to that itself.
    if (remembered().key) leavePlace();
    if (location.search === shownSearch) returnToPlace();
    else arrive();
  });
  addEventListener('click', (event) => {
    const link = event.target instanceof Element ? event.target.closest('a') : null;
    const isPlain = !(
      event.metaKey ||
      event.ctrlKey ||
      event.shiftKey ||
      event.altKey ||
      event.defaultPrevented
    );
    if (!link || !isPlain || link.origin !== location.origin || link.pathname !== location.pathname) return;
    if (link.hash && link.search === location.search) return keepPlace();
    event.preventDefault();
    navigate(link.href);
  });
}

export function useRoute(): Current {
  const [route, setRoute] = useState(currentRoute);
  useEffect(() => {
    const update = (): void => setRoute(currentRoute());
    listeners.add(update);
    return () => void listeners.delete(update);
  }, []);
  return route;
}

export function currentRoute(): Current {
  const query = new URLSearchParams(location.search);
  const values = Object.fromEntries(NAMES.map((name) => [name, query.get(name) ?? ''])) as Record<
    keyof Route,
    string
  >;
  // DokuWiki's index needs no `do`.
  return { ...values, do: values.do || (query.has('idx') ? 'index' : ''), visit: visits };
}

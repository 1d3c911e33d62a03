import { useEffect, useState } from 'preact/hooks';

/** The query of the reader's URL. Its names are DokuWiki's, so that old links need no translating. */
export type Route = Partial<
  Record<'id' | 'do' | 'rev' | 'to' | 'section' | 'q' | 'kind' | 'redirect', string | number>
>;

export type Current = Readonly<Record<keyof Route, string>> & {
  /** Differs for each arrival, also at the same URL. */
  readonly visit: number;
};

export interface ScreenProps {
  readonly route: Current;
}

interface Remembered {
  readonly scrollY?: number;
  /** What to tell the user on arrival. */
  readonly notice?: string;
  /** Where the editor that was open here keeps its draft. */
  readonly draftKey?: string;
}

let visits = 0;
let shownSearch = location.search;
const listeners = new Set<() => void>();

export function href(route: Route, anchor = ''): string {
  const given = Object.entries(route).flatMap(([name, value]) => (value ? [[name, String(value)]] : []));
  const query = new URLSearchParams(given).toString().replaceAll('%3A', ':');
  return `./${query && '?'}${query}${anchor && '#'}${anchor}`;
}

export function remembered(): Remembered {
  return (history.state as Remembered | null) ?? {};
}

export function remember(more: Remembered): void {
  history.replaceState({ ...remembered(), ...more }, '');
}

export function navigate(url: string, notice?: string): void {
  remember({ scrollY, notice: undefined });
  const isSame = new URL(url, location.href).href === location.href;
  history[isSame ? 'replaceState' : 'pushState']({ notice }, '', url);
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
  addEventListener('popstate', () => location.search !== shownSearch && arrive());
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
    if (link.hash && link.search === location.search) return;
    event.preventDefault();
    navigate(link.href);
  });
}

export function useRoute(): Current {
  const [route, setRoute] = useState(current);
  useEffect(() => {
    const update = (): void => setRoute(current());
    listeners.add(update);
    return () => void listeners.delete(update);
  }, []);
  return route;
}

function current(): Current {
  const query = new URLSearchParams(location.search);
  const value = (name: string): string => query.get(name) ?? '';
  return {
    // DokuWiki's index names its namespace in `idx`.
    id: value('idx') ? `${value('idx')}:` : value('id'),
    ...{ do: value('do'), rev: value('rev'), to: value('to') },
    ...{
      section: value('section'),
      q: value('q'),
      kind: value('kind'),
      redirect: value('redirect'),
      visit: visits,
    },
  };
}

import { useLayoutEffect, useRef } from 'preact/hooks';
import { currentRoute } from './route.js';
import { returnToPlace } from './scrolling.js';
import { useSession } from './session.js';

let isFirst = true;

/** Does what a browser does for a new document, once a screen has its content: title, scrolling and focus. */
export function useArrival(title: string, isReady = true): void {
  const { title: wikiTitle } = useSession();
  const arrival = `${currentRoute().visit} ${title}`;
  const done = useRef('');
  useLayoutEffect(() => {
    if (!isReady || done.current === arrival) return;
    done.current = arrival;
    document.title = `${title} · ${wikiTitle}`;
    // The copy of a public page that the server has sent ahead.
    document.getElementById('Static')?.remove();
    const target = returnToPlace() ? undefined : scrollToTarget();
    if (target && target.tabIndex < 0) target.tabIndex = -1;
    (target ?? (isFirst ? undefined : document.querySelector('main')))?.focus({ preventScroll: true });
    isFirst = false;
  }, [arrival, isReady]);
}

/** The passage that was searched for, or else what the URL's fragment names. */
function scrollToTarget(): HTMLElement | undefined {
  const passage = document.getElementById('Passage');
  const target = passage ?? document.getElementById(anchorInUrl());
  for (let fold = target?.closest('details'); fold; fold = fold.parentElement?.closest('details'))
    fold.open = true;
  if (target) target.scrollIntoView({ block: passage ? 'center' : 'start' });
  else if (!isFirst) scrollTo(0, 0);
  return target ?? undefined;
}

export function anchorInUrl(): string {
  const [name = ''] = new URLSearchParams(location.hash.slice(1)).keys();
  return name;
}

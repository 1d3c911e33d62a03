import { useLayoutEffect } from 'preact/hooks';
import { remembered } from './route.js';
import { useSession } from './session.js';

let isFirst = true;

/** Does what a browser does for a new document, once a screen has its content: title, scrolling and focus. */
export function useArrival(title: string, isReady = true): void {
  const { title: wikiTitle } = useSession();
  useLayoutEffect(() => {
    if (!isReady) return;
    document.title = `${title} · ${wikiTitle}`;
    const { scrollY } = remembered();
    const target = scrollY === undefined ? elementNamed(location.hash.slice(1)) : null;
    if (target) target.scrollIntoView();
    else scrollTo(0, scrollY ?? 0);
    if (!isFirst) document.querySelector('main')?.focus({ preventScroll: true });
    isFirst = false;
  }, [title, isReady]);
}

function elementNamed(fragment: string): Element | null {
  const [name = ''] = new URLSearchParams(fragment).keys();
  return name ? document.getElementById(name) : null;
}

import { remember, remembered } from './history-entry.js';

/** How long a screen may take to grow to the height that it had. */
const GROWING_MS = 3000;

/** The history entry whose content is on the screen. */
let shown: string | undefined;
let growing: AbortController | undefined;

// The browser would scroll before the content is there.
history.scrollRestoration = 'manual';

/** On Back and Forward the entry has already changed, so the place cannot be kept in it. */
export function keepPlace(): void {
  try {
    if (shown && growing?.signal.aborted !== false) sessionStorage.setItem(`place ${shown}`, String(scrollY));
  } catch {
    // Without storage, every screen starts at its top.
  }
}

export function leavePlace(): void {
  keepPlace();
  growing?.abort();
  shown = undefined;
}

/** Scrolls to where the current entry was left. False if it is new. */
export function returnToPlace(): boolean {
  if (!remembered().key) remember({ key: Math.random().toString(36).slice(2) });
  shown = remembered().key;
  const place = placeOf(shown ?? '');
  if (place === undefined) return false;
  growing?.abort();
  const wait = (growing = new AbortController());
  const scroll = (): void => {
    scrollTo(0, place);
    if (scrollY >= place - 1) wait.abort();
  };
  const observer = new ResizeObserver(scroll);
  observer.observe(document.body);
  wait.signal.addEventListener('abort', () => observer.disconnect());
  for (const type of ['wheel', 'keydown', 'pointerdown'])
    addEventListener(type, () => wait.abort(), { signal: wait.signal });
  setTimeout(() => wait.abort(), GROWING_MS);
  scroll();
  return true;
}

function placeOf(key: string): number | undefined {
  try {
    const place = sessionStorage.getItem(`place ${key}`);
    return place === null ? undefined : Number(place);
  } catch {
    return undefined;
  }
}

import type { ComponentChildren, VNode } from 'preact';
import { useEffect, useRef } from 'preact/hooks';

interface MenuProps {
  readonly name: string;
  /** What the button shows. */
  readonly face: ComponentChildren;
  /** Links. */
  readonly children: ComponentChildren;
}

/** A button that opens a list of links. Escape or going anywhere else closes it. */
export function Menu({ name, face, children }: MenuProps): VNode {
  const box = useRef<HTMLDetailsElement>(null);
  useEffect(() => {
    const close = (event: Event): void => {
      const [menu, target] = [box.current, event.target as Element];
      if (!menu?.open) return;
      const isEscape = event instanceof KeyboardEvent && event.key === 'Escape';
      if (isEscape) menu.querySelector('summary')?.focus();
      if (isEscape || !menu.contains(target) || (event.type === 'click' && target.closest('a')))
        menu.open = false;
    };
    const listening = new AbortController();
    for (const type of ['click', 'keyup']) addEventListener(type, close, { signal: listening.signal });
    return () => listening.abort();
  }, []);
  return (
    <details class="dropdown" ref={box}>
      <summary class="button" aria-label={name}>
        {face}
      </summary>
      <div>{children}</div>
    </details>
  );
}

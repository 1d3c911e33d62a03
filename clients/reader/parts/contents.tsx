import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { View } from '../lib/wiki.js';

const BESIDE_THE_TEXT = matchMedia('(min-width: 78em)');
/** A heading counts as reached once it is this near the top of the window. */
const REACHED_PIXELS = 120;

/** The table of contents, which marks the section being read. */
export function Contents({
  view: { toc, title, language, direction },
}: {
  readonly view: View;
}): VNode | null {
  const headings = toc[0]?.title === title && toc[0].level === 1 ? toc.slice(1) : toc;
  const top = Math.min(...headings.map(({ level }) => level));
  const shown = headings.filter(({ level }) => level < top + 2);
  const [reached, setReached] = useState<string>();
  useEffect(() => {
    const isReached = ({ anchor }: { anchor: string }): boolean =>
      (document.getElementById(anchor)?.getBoundingClientRect().top ?? Infinity) < REACHED_PIXELS;
    const update = (): void => setReached(shown.findLast(isReached)?.anchor);
    update();
    addEventListener('scroll', update, { passive: true });
    return () => removeEventListener('scroll', update);
  }, [toc]);

  if (shown.length < 2) return null;
  return (
    <nav class="contents" aria-label="Contents">
      <details open={BESIDE_THE_TEXT.matches}>
        <summary>Contents</summary>
        <ul lang={language} dir={direction}>
          {shown.map(({ level, title: name, anchor }) => (
            <li key={anchor} class={level > top ? 'lower' : undefined}>
              <a href={`#${anchor}`} aria-current={anchor === reached ? 'location' : undefined}>
                {name}
              </a>
            </li>
          ))}
        </ul>
      </details>
    </nav>
  );
}

import type { VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { useLoad } from '../lib/loading.js';
import { wordsIn } from '../lib/marking.js';
import { href, navigate, type ScreenProps } from '../lib/route.js';
import { messageOf, wiki } from '../lib/wiki.js';
import { Icon } from './icon.js';

const TYPING_PAUSE_MS = 100;

/** A combobox as in the ARIA Authoring Practices. Enter without a choice leads to all results. */
export function SearchBox({ route }: ScreenProps): VNode {
  const input = useRef<HTMLInputElement>(null);
  const [query, setQuery] = useState('');
  const [isOpen, setOpen] = useState(false);
  const [active, setActive] = useState(-1);
  const isAsking = isOpen && query.trim() !== '';
  const { value, error } = useLoad(
    async () => (isAsking ? wiki.call('wiki.search', query, { forgiving: true, limit: 7 }) : undefined),
    [query, isAsking],
    TYPING_PAUSE_MS,
  );
  const hits = (isAsking && value?.hits) || [];

  useEffect(() => setQuery(route.do === 'search' ? route.q : ''), [route]);
  useEffect(() => {
    const focusOnSlash = (event: KeyboardEvent): void => {
      if (event.key !== '/' || (event.target as Element).matches('input, textarea, select')) return;
      event.preventDefault();
      input.current?.select();
      input.current?.focus();
    };
    addEventListener('keydown', focusOnSlash);
    return () => removeEventListener('keydown', focusOnSlash);
  }, []);

  const open = (at: number): void => {
    const hit = hits[at];
    setOpen(false);
    navigate(
      hit ? href({ s: wordsIn(hit.snippet), id: hit.id }, hit.anchor) : href({ do: 'search', q: query }),
    );
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const step = Number(event.key === 'ArrowDown') - Number(event.key === 'ArrowUp');
    if (step === 0 && (event.key !== 'Escape' || !isOpen)) return;
    event.preventDefault();
    setOpen(step !== 0);
    // -1, the text as typed, is one of the stops.
    setActive(step === 0 ? -1 : ((active + 1 + step + hits.length + 1) % (hits.length + 1)) - 1);
  };

  return (
    <form
      class="search"
      role="search"
      onSubmit={(event) => {
        event.preventDefault();
        open(active);
      }}
    >
      <Icon name="search" />
      <input
        ref={input}
        enterkeyhint="search"
        role="combobox"
        aria-label="Search"
        aria-autocomplete="list"
        aria-controls="Hits"
        aria-expanded={hits.length > 0}
        aria-activedescendant={hits[active] && `Hit${active}`}
        placeholder="Search"
        autocomplete="off"
        value={query}
        onInput={(event) => {
          setQuery(event.currentTarget.value);
          setOpen(true);
          setActive(-1);
        }}
        onKeyDown={onKeyDown}
        onBlur={() => setOpen(false)}
      />
      <div
        class="popup"
        hidden={!isAsking || !(value ?? error)}
        onMouseDown={(event) => event.preventDefault()}
      >
        <ul id="Hits" role="listbox" aria-label="Pages found" hidden={hits.length === 0}>
          {hits.map(({ id, title, snippet }, at) => (
            <li key={id} id={`Hit${at}`} role="option" aria-selected={at === active} onClick={() => open(at)}>
              <b>{title}</b>
              {/* The wiki escapes a snippet, and adds only the marks. */}
              <span class="snippet" dangerouslySetInnerHTML={{ __html: snippet }} />
            </li>
          ))}
        </ul>
        <p role="status">
          {error ? messageOf(error) : hits.length > 0 ? 'Press Enter for all results' : 'No page matches'}
        </p>
      </div>
    </form>
  );
}

import type { RefObject, VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { useLoad } from '../lib/loading.js';
import { wiki } from '../lib/wiki.js';
import { absolute, type, type Syntax } from './markup.js';

const TYPING_PAUSE_MS = 80;
const LOOK_BACK = 200;

interface Opening {
  /** Matches up to the caret. Its group is what has been typed of the name. */
  readonly pattern: RegExp;
  readonly kind: 'page' | 'media';
  readonly closing: string;
}

const OPENINGS: Readonly<Record<Syntax, readonly Opening[]>> = {
  dokuwiki: [
    { pattern: /\[\[([^[\]|#>@\\\n]*)$/, kind: 'page', closing: ']]' },
    { pattern: /\{\{ ?([^{}|?>\n]*)$/, kind: 'media', closing: '}}' },
  ],
  markdown: [
    { pattern: /!\[[^\]\n]*\]\(([^()#\n]*)$/, kind: 'media', closing: ')' },
    { pattern: /\]\(([^()#@\n]*)$/, kind: 'page', closing: ')' },
  ],
};

interface Wanted extends Opening {
  readonly typed: string;
  readonly caret: number;
}

export interface Completion {
  /** For the text area. */
  readonly attributes: object;
  readonly look: () => void;
  readonly close: () => void;
  readonly onKeyDown: (event: KeyboardEvent) => void;
  readonly list: VNode | null;
}

function wantedAt({ value, selectionEnd: caret }: HTMLTextAreaElement, syntax: Syntax): Wanted | undefined {
  const before = value.slice(Math.max(caret - LOOK_BACK, 0), caret);
  for (const opening of OPENINGS[syntax]) {
    const typed = opening.pattern.exec(before)?.[1];
    if (typed !== undefined) return typed.includes('//') ? undefined : { ...opening, typed, caret };
  }
  return undefined;
}

/** Offers pages and files while a link is typed. The arrow keys choose, Enter takes, and Escape leaves it. */
export function useCompletion(area: RefObject<HTMLTextAreaElement | null>, syntax: Syntax): Completion {
  const [wanted, setWanted] = useState<Wanted>();
  const [active, setActive] = useState(0);
  const prefix = wanted?.typed
    .replaceAll('/', ':')
    .replace(/^[.:]+/, '')
    .trim();
  const { value } = useLoad(
    async () => (prefix ? wiki.call('wiki.suggest', prefix, { kind: wanted?.kind, limit: 6 }) : []),
    [prefix, wanted?.kind],
    TYPING_PAUSE_MS,
  );
  const offers = (prefix && value) || [];
  const close = (): void => setWanted(undefined);
  const take = (id: string): void => {
    if (!area.current || !wanted) return;
    const { typed, caret, closing } = wanted;
    // The rest of an old name goes too. Without a closing, what follows is not part of the link.
    const [line = ''] = area.current.value.slice(caret).split('\n', 1);
    const end = line.indexOf(closing);
    const isClosed = end >= 0 && !/[[{(]/.test(line.slice(0, end));
    const rest = isClosed ? (/^[^\s|?#)\]}]*/.exec(line)?.[0] ?? '') : '';
    type(
      area.current,
      absolute(syntax, id) + (isClosed ? '' : closing),
      caret - typed.length,
      caret + rest.length,
    );
    close();
  };
  return {
    attributes: {
      'aria-autocomplete': 'list',
      ...(offers[active] && { 'aria-controls': 'Offers', 'aria-activedescendant': `Offer${active}` }),
    },
    close,
    look() {
      setWanted(area.current ? wantedAt(area.current, syntax) : undefined);
      setActive(0);
    },
    onKeyDown(event) {
      const offer = offers[active];
      if (/^(Escape|ArrowLeft|ArrowRight|Home|End|Page)/.test(event.key) || !offer) return close();
      const step = Number(event.key === 'ArrowDown') - Number(event.key === 'ArrowUp');
      const takes = event.key === 'Enter' && !event.ctrlKey && !event.metaKey && !event.isComposing;
      if (step || takes) event.preventDefault();
      if (step) setActive((active + step + offers.length) % offers.length);
      if (takes) take(offer.id);
    },
    list:
      offers.length > 0 && area.current ? (
        <AtCaret area={area.current} caret={wanted?.caret ?? 0}>
          <ul id="Offers" role="listbox" aria-label={wanted?.kind === 'media' ? 'Files' : 'Pages'}>
            {offers.map(({ id, title }, at) => (
              <li
                key={id}
                id={`Offer${at}`}
                role="option"
                aria-selected={at === active}
                onClick={() => take(id)}
              >
                <b>{title}</b>
                {title !== id && <span class="snippet">{id}</span>}
              </li>
            ))}
          </ul>
        </AtCaret>
      ) : null,
  };
}

/** A text area does not tell where its caret is, so an unseen copy of the text before it is measured. */
function AtCaret({
  area,
  caret,
  children,
}: Readonly<{ area: HTMLTextAreaElement; caret: number; children: VNode }>): VNode {
  const copy = useRef<HTMLDivElement>(null);
  const popup = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    if (!copy.current || !popup.current) return;
    copy.current.style.width = `${area.clientWidth}px`;
    popup.current.style.top = `${copy.current.offsetHeight - area.scrollTop}px`;
  });
  return (
    <>
      <div class="text-copy" ref={copy}>
        {area.value.slice(0, caret)}
      </div>
      <div class="popup" ref={popup} onMouseDown={(event) => event.preventDefault()}>
        {children}
      </div>
    </>
  );
}

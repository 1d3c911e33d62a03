import type { VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { useChanges } from '../lib/changes.js';
import { useList } from '../lib/loading.js';
import { type OpenPage } from '../lib/open-page.js';
import { href, type ScreenProps } from '../lib/route.js';
import { namespaceOf, needsSignIn, wiki, type Result } from '../lib/wiki.js';
import { Icon } from './icon.js';
import { More } from './lists.js';
import { Failure } from './notices.js';

type Item = Result<'wiki.getTree'>['items'][number];

interface BranchProps {
  readonly open: OpenPage | undefined;
}

export function Sidebar({ route, open }: ScreenProps & BranchProps): VNode {
  const places = [
    ['', 'home', 'Start page'],
    ['recent', 'clock', 'Recent changes'],
    ['tags', 'tag', 'Tags'],
  ] as const;
  return (
    <nav class="sidebar" aria-label="Wiki">
      <ul class="places">
        {places.map(([action, icon, name]) => (
          <li key={action}>
            <a
              href={href({ do: action })}
              aria-current={route.do === action && !route.id ? 'page' : undefined}
            >
              <Icon name={icon} />
              {name}
            </a>
          </li>
        ))}
      </ul>
      <Level namespace="" open={open} />
    </nav>
  );
}

function Level({
  namespace,
  start,
  open,
}: BranchProps & { readonly namespace: string; readonly start?: string }): VNode {
  const [changes, setChanges] = useState(0);
  const list = useList(
    (cursor) => wiki.call('wiki.getTree', namespace, { limit: 50, cursor }),
    [namespace, changes],
  );
  const items = withOpenPage(list.value?.items ?? [], list.more && open, namespace);
  useChanges(({ id, type }) => {
    const isShown = items.some((item) => item.id === id || item.start === id);
    const comesOrGoes = type !== 'E' && type !== 'e' && id.startsWith(namespace && `${namespace}:`);
    if (isShown || comesOrGoes) setChanges((count) => count + 1);
  });
  // A start page is reached through its namespace.
  const starts = new Set([start, ...items.map((item) => item.start)]);
  return (
    <>
      <ul class="tree">
        {items.map((item) =>
          item.kind === 'namespace' ? (
            <Branch key={`${item.id}:`} item={item} open={open} />
          ) : (
            !starts.has(item.id) && (
              <li key={item.id}>
                <TreeLink id={item.id} title={item.title} open={open} />
              </li>
            )
          ),
        )}
      </ul>
      <More list={list} label={`More pages${namespace && ` in ${namespace}`}`} />
      {!needsSignIn(list.error) && <Failure error={list.error} />}
    </>
  );
}

/** In a long namespace the open page may be far down. Until it is loaded, it stands before the other pages. */
function withOpenPage(
  items: readonly Item[],
  open: OpenPage | undefined,
  namespace: string,
): readonly Item[] {
  if (!open?.exists || namespaceOf(open.id) !== namespace || items.some(({ id }) => id === open.id))
    return items;
  const at = items.filter(({ kind }) => kind === 'namespace').length;
  return items.toSpliced(at, 0, { kind: 'page', id: open.id, title: open.title });
}

function Branch({ item: { id, title, start }, open }: BranchProps & { readonly item: Item }): VNode {
  const holdsOpenPage = open !== undefined && (open.id === start || open.id.startsWith(`${id}:`));
  const [isExpanded, setExpanded] = useState(holdsOpenPage);
  useEffect(() => setExpanded((was) => was || holdsOpenPage), [open?.id]);
  return (
    <li>
      <div class="branch">
        <button
          class="quiet"
          aria-label={`Pages in ${title}`}
          aria-expanded={isExpanded}
          onClick={() => setExpanded(!isExpanded)}
        >
          <Icon name="chevron" />
        </button>
        <TreeLink id={start ?? `${id}:`} title={title} open={open} />
      </div>
      {isExpanded && <Level namespace={id} start={start} open={open} />}
    </li>
  );
}

function TreeLink({ id, title, open }: BranchProps & Pick<Item, 'id' | 'title'>): VNode {
  const link = useRef<HTMLAnchorElement>(null);
  const isOpen = id === open?.id;
  useEffect(() => {
    // Not `scrollIntoView`, which would also move the place from which Tab goes on.
    const [own, sidebar] = [link.current?.getBoundingClientRect(), link.current?.closest('nav')];
    if (isOpen && own && (own.bottom > innerHeight || own.top < 0))
      sidebar?.scrollBy(0, own.top - innerHeight / 2);
  }, [isOpen]);
  return (
    <a ref={link} href={href({ id })} title={title} aria-current={isOpen ? 'page' : undefined}>
      {title}
    </a>
  );
}

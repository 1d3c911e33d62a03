import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { useChanges } from '../lib/changes.js';
import { useList } from '../lib/loading.js';
import { href, type ScreenProps } from '../lib/route.js';
import { useSession } from '../lib/session.js';
import { namespaceOf, needsSignIn, wiki, type Result } from '../lib/wiki.js';
import { Icon } from './icon.js';
import { More } from './lists.js';
import { Failure } from './notices.js';

type Item = Result<'wiki.getTree'>['items'][number];

interface BranchProps {
  /** The page that is open. */
  readonly open: string;
}

export function Sidebar({ route }: ScreenProps): VNode {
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
      <Level namespace="" open={route.id} />
    </nav>
  );
}

function Level({
  namespace,
  start,
  open,
}: BranchProps & { readonly namespace: string; readonly start?: string }): VNode {
  const { serial } = useSession();
  const [changes, setChanges] = useState(0);
  const list = useList(
    (cursor) => wiki.call('wiki.getTree', namespace, { limit: 50, cursor }),
    [namespace, serial, changes],
  );
  const items = list.value?.items ?? [];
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

function Branch({ item: { id, title, start }, open }: BranchProps & { readonly item: Item }): VNode {
  const holdsOpenPage = open === start || `${namespaceOf(open)}:`.startsWith(`${id}:`);
  const [isExpanded, setExpanded] = useState(holdsOpenPage);
  useEffect(() => void (holdsOpenPage && setExpanded(true)), [open]);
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
  return (
    <a href={href({ id })} title={title} aria-current={id === open ? 'page' : undefined}>
      {title}
    </a>
  );
}

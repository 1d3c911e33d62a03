import type { VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { useChanges } from '../lib/changes.js';
import { useList } from '../lib/loading.js';
import { type OpenPage } from '../lib/open-page.js';
import { href } from '../lib/route.js';
import { namespaceOf, needsSignIn, wiki, type Result } from '../lib/wiki.js';
import { Icon } from './icon.js';
import { distinctions, More } from './lists.js';

type Item = Result<'wiki.getTree'>['items'][number];

interface BranchProps {
  readonly open: OpenPage | undefined;
}

interface LinkProps extends BranchProps {
  /** What tells it from others of the same title. */
  readonly name: string;
}

/** One namespace of the wiki's tree, which unfolds down to the open page. */
export function Tree({
  namespace,
  start,
  open,
}: BranchProps & { readonly namespace: string; readonly start?: string }): VNode {
  const list = useList((cursor) => wiki.call('wiki.getTree', namespace, { limit: 50, cursor }), [namespace], {
    isAside: true,
  });
  const items = withOpenPage(list.value?.items ?? [], list.more && open, namespace);
  useChanges(({ id, type }) => {
    const isShown = items.some((item) => item.id === id || item.start === id);
    const comesOrGoes = type !== 'E' && type !== 'e' && id.startsWith(namespace && `${namespace}:`);
    if (isShown || comesOrGoes) list.reload();
  });
  // A start page is reached through its namespace.
  const starts = new Set([start, ...items.map((item) => item.start)]);
  const shown = items.filter(({ kind, id }) => kind === 'namespace' || !starts.has(id));
  const distinctionOf = distinctions(shown);
  return (
    <>
      <ul class="tree">
        {shown.map((item) =>
          item.kind === 'namespace' ? (
            <Branch key={`${item.id}:`} item={item} name={distinctionOf(item)} open={open} />
          ) : (
            <li key={item.id}>
              <TreeLink id={item.id} title={item.title} name={distinctionOf(item)} open={open} />
            </li>
          ),
        )}
      </ul>
      {!needsSignIn(list.error) && (
        <More list={list} label={`More pages${namespace && ` in ${namespace}`}`} />
      )}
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

function Branch({ item: { id, title, start }, name, open }: LinkProps & { readonly item: Item }): VNode {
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
        <TreeLink id={start ?? `${id}:`} title={title} name={name} open={open} />
      </div>
      {isExpanded && <Tree namespace={id} start={start} open={open} />}
    </li>
  );
}

function TreeLink({ id, title, name, open }: LinkProps & Pick<Item, 'id' | 'title'>): VNode {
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
      <bdi>{title}</bdi>
      {name && <small> {name}</small>}
    </a>
  );
}

import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { useAction, useList } from '../lib/loading.js';
import { href } from '../lib/route.js';
import { wiki, type View } from '../lib/wiki.js';
import { More, PageLinks } from './lists.js';
import { Failure } from './notices.js';

/** `linkTo` gives the link for a namespace in it. */
export function NamespaceIndex({
  namespace,
  linkTo = (id) => href({ id: `${id}:` }),
}: Readonly<{ namespace: string; linkTo?: (id: string) => string }>): VNode {
  const list = useList((cursor) => wiki.call('wiki.getTree', namespace, { cursor }), [namespace]);
  const items = list.value?.items ?? [];
  const namespaces = items.filter(({ kind }) => kind === 'namespace');
  return (
    <>
      {namespaces.length > 0 && (
        <ul class="page-links">
          {namespaces.map(({ id, title }) => (
            <li key={id}>
              <a href={linkTo(id)}>{title} ›</a>
            </li>
          ))}
        </ul>
      )}
      <PageLinks pages={items.filter(({ kind }) => kind === 'page')} />
      <More list={list} />
    </>
  );
}

export function Tagged({ id }: { readonly id: string }): VNode {
  const list = useList(
    async (cursor) => {
      const { pages, next } = await wiki.call('wiki.getTagged', id, { cursor });
      return { items: pages, next };
    },
    [id],
  );
  return (
    <section aria-label="Pages with this tag">
      {list.value?.items.length === 0 && <p class="faint">No page has this tag.</p>}
      <PageLinks pages={list.value?.items ?? []} />
      <More list={list} />
    </section>
  );
}

/** Those from front matter or `wiki.setMeta`. Markup shows its own. */
export function PageTags({ view: { meta, html } }: { readonly view: View }): VNode | null {
  if (!meta.subject || html.includes(' rel="tag"')) return null;
  return (
    <ul class="chips" aria-label="Tags">
      {meta.subject.map((name) => (
        <li key={name}>
          <a href={href({ id: `tag:${name}` })}>{name}</a>
        </li>
      ))}
    </ul>
  );
}

export function Backlinks({ view: { id, backlinks, moreBacklinks } }: { readonly view: View }): VNode | null {
  const [others, setOthers] = useState<string[]>();
  const { run, error } = useAction();
  const linking = backlinks.filter((page) => page.id !== id);
  if (linking.length === 0) return null;
  const showAll = async (): Promise<void> =>
    setOthers((await wiki.call('core.getPageBackLinks', id)).slice(backlinks.length));
  return (
    <section aria-labelledby="Backlinks">
      <h2 id="Backlinks">Pages that link here</h2>
      <PageLinks pages={[...linking, ...(others ?? []).map((other) => ({ id: other, title: other }))]} />
      {moreBacklinks && !others && (
        <button class="button more" onClick={() => run(showAll)}>
          Show all
        </button>
      )}
      <Failure error={error} />
    </section>
  );
}

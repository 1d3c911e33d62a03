import type { VNode } from 'preact';
import { useLayoutEffect } from 'preact/hooks';
import { useArrival } from '../lib/arrival.js';
import { useLoad } from '../lib/loading.js';
import { href, replaceRoute, type ScreenProps } from '../lib/route.js';
import { namespaceOf, Problem, viewOf, wiki, type View } from '../lib/wiki.js';
import { Content } from '../parts/content.js';
import { Contents } from '../parts/contents.js';
import { Time } from '../parts/lists.js';
import { PageActions } from '../parts/page-actions.js';
import { mayEdit, PageHead } from '../parts/page-head.js';
import { Backlinks, NamespaceIndex, PageTags, Tagged } from '../parts/page-lists.js';
import { PageNotices } from '../parts/page-notices.js';
import { Refusal } from '../parts/refusal.js';

export function PageScreen({ route }: ScreenProps): VNode | null {
  const { value, error, isLoading } = useLoad(async () => {
    const view = await viewOf(route.id, {
      rev: Number(route.rev) || 0,
      at: timeIn(route.at),
      redirect: route.redirect !== 'no',
    });
    const isIndex = !view.exists && /(^|:)$/.test(route.id);
    return { view, isIndex, words: route.s, title: await titleOf(view, isIndex) };
  }, [route.visit]);
  // The URL comes to name the page that is shown, so that it can be passed on.
  useLayoutEffect(() => {
    const { id, exists, anchor } = value?.view ?? {};
    if (exists && route.id && id !== route.id)
      replaceRoute(href({ s: route.s, id, rev: route.rev, at: route.at }, anchor ?? location.hash.slice(1)));
  }, [value]);

  if (error) return <Refusal error={error} />;
  return value ? <Page {...value} isLoading={isLoading} /> : null;
}

/** DokuWiki's links have a Unix time or a date. */
function timeIn(at: string): number | undefined {
  if (!at) return undefined;
  const time = /^\d{5,}$/.test(at) ? Number(at) : /\d{4}/.test(at) ? Math.floor(Date.parse(at) / 1000) : NaN;
  if (Number.isNaN(time))
    throw new Problem(`“${at}” is not a date. Write one as 2024-05-31 or 2024-05-31T14:30.`);
  return time;
}

async function titleOf({ id, title }: View, isIndex: boolean): Promise<string> {
  if (isIndex) return namespaceOf(id) || 'Welcome';
  if (title !== id || !id.startsWith('tag:')) return title;
  const { name } = await wiki.call('wiki.getTagged', id, { limit: 1 });
  return `Tagged “${name.replaceAll('_', ' ')}”`;
}

interface PageProps {
  readonly view: View;
  readonly title: string;
  /** Whether it stands for a namespace that has no start page. */
  readonly isIndex: boolean;
  readonly isLoading: boolean;
  readonly words: string;
}

function Page({ view, title, isIndex, isLoading, words }: PageProps): VNode {
  const { id, exists, toc } = view;
  const isTag = id.startsWith('tag:');
  const isOld = exists && view.revision !== view.currentRevision;
  const startsWithTitle = toc[0]?.title === title;
  useArrival(title, !isLoading);

  return (
    <div class="page" aria-busy={isLoading}>
      <PageHead view={view}>
        <PageActions view={view} isOld={isOld} />
      </PageHead>
      <PageNotices view={view} isOld={isOld} />
      <Contents key={id} view={view} />
      <article>
        {!(startsWithTitle && toc[0]?.level === 1) && (
          <h1 class={startsWithTitle ? 'unseen' : undefined} dir="auto">
            {title}
          </h1>
        )}
        {!exists && !isTag && !view.deleted && (
          <p class="faint">
            {isIndex ? `There is no start page “${id}” yet.` : 'This page does not exist yet.'}
          </p>
        )}
        <Content
          html={view.html}
          language={view}
          words={words}
          editable={mayEdit(view) && !isOld ? view : undefined}
        />
        {isIndex && <NamespaceIndex namespace={namespaceOf(id)} />}
        {isTag && !isIndex && <Tagged id={id} />}
        <footer>
          <PageTags view={view} />
          {!isTag && <Backlinks key={id} view={view} />}
          {exists && (
            <p class="faint">
              <code>{id}</code> · {isOld ? 'Saved' : 'Last changed'} <Time time={view.modified} />
              {view.author && ` by ${view.author}`}
            </p>
          )}
        </footer>
      </article>
    </div>
  );
}

import type { VNode } from 'preact';
import { useLayoutEffect } from 'preact/hooks';
import { useArrival } from '../lib/arrival.js';
import { useLoad } from '../lib/loading.js';
import { href, replaceRoute, type ScreenProps } from '../lib/route.js';
import { IS_ELSEWHERE, namespaceOf, wiki, type View } from '../lib/wiki.js';
import { Content } from '../parts/content.js';
import { Contents } from '../parts/contents.js';
import { Icon } from '../parts/icon.js';
import { Time } from '../parts/lists.js';
import { Notice } from '../parts/notices.js';
import { mayEdit, PageHead, RestoreButton, useLaterChange, whatHappened } from '../parts/page-head.js';
import { Backlinks, NamespaceIndex, PageTags, Tagged } from '../parts/page-lists.js';
import { Refusal } from '../parts/refusal.js';

export function PageScreen({ route }: ScreenProps): VNode | null {
  const { value, error, isLoading } = useLoad(async () => {
    const options = {
      rev: Number(route.rev) || 0,
      redirect: route.redirect !== 'no',
      signMedia: IS_ELSEWHERE,
    };
    const view = await wiki.call('wiki.view', route.id, options);
    const isIndex = !view.exists && /(^|:)$/.test(route.id);
    return { view, isIndex, title: await titleOf(view, isIndex) };
  }, [route.visit]);
  // The URL comes to name the page that is shown, so that it can be passed on.
  useLayoutEffect(() => {
    const { id, exists, anchor } = value?.view ?? {};
    if (exists && route.id && id !== route.id)
      replaceRoute(href({ id, rev: route.rev }, anchor ?? location.hash.slice(1)));
  }, [value]);

  if (error) return <Refusal error={error} />;
  return value ? <Page {...value} isLoading={isLoading} /> : null;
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
}

function Page({ view, title, isIndex, isLoading }: PageProps): VNode {
  const { id, exists, toc } = view;
  const isTag = id.startsWith('tag:');
  const isOld = exists && view.revision !== view.currentRevision;
  const startsWithTitle = toc[0]?.title === title;
  useArrival(title, !isLoading);

  return (
    <div class="page" aria-busy={isLoading}>
      <PageHead view={view}>
        {mayEdit(view) && !isOld && (
          <a class="button" href={href({ id, do: 'edit' })}>
            <Icon name="edit" />
            {exists ? 'Edit' : 'Create'}
          </a>
        )}
        {(exists || !(isTag || isIndex)) && (
          <a class="button" href={href({ id, do: 'revisions' })}>
            <Icon name="clock" />
            History
          </a>
        )}
      </PageHead>
      <PageNotices view={view} isOld={isOld} />
      <Contents key={id} view={view} />
      <article>
        {!(startsWithTitle && toc[0]?.level === 1) && (
          <h1 class={startsWithTitle ? 'unseen' : undefined}>{title}</h1>
        )}
        {!exists && !isTag && (
          <p class="faint">
            {isIndex ? `There is no start page “${id}” yet.` : 'This page does not exist yet.'}
          </p>
        )}
        <Content html={view.html} editable={mayEdit(view) && !isOld ? view : undefined} />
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

function PageNotices({ view, isOld }: Readonly<{ view: View; isOld: boolean }>): VNode {
  const { id, revision, currentRevision, redirectedFrom } = view;
  const later = useLaterChange(id, currentRevision);
  return (
    <div class="page-notices">
      <div class="toast" role="status">
        {later && !isOld && (
          <Notice tone="warning">
            <span>{whatHappened(later)}.</span>
            <a class="button" href={href({ id })}>
              Show the latest
            </a>
          </Notice>
        )}
      </div>
      {redirectedFrom && (
        <Notice>
          <span>
            Redirected from <a href={href({ id: redirectedFrom, redirect: 'no' })}>{redirectedFrom}</a>.
          </span>
        </Notice>
      )}
      {isOld && (
        <Notice tone="warning">
          <span>
            This is an old version, of <Time time={view.modified} />.
          </span>
          <a class="button" href={href({ id, do: 'diff', rev: revision })}>
            Compare with the latest
          </a>
          <RestoreButton view={view} revision={revision} />
        </Notice>
      )}
    </div>
  );
}

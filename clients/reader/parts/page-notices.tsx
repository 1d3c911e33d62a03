import type { VNode } from 'preact';
import { sectionsWithDrafts } from '../editing/draft-store.js';
import { href } from '../lib/route.js';
import { useSession } from '../lib/session.js';
import type { View } from '../lib/wiki.js';
import { Time } from './lists.js';
import { Notice } from './notices.js';
import { RestoreButton, useLaterChange, whatHappened } from './page-head.js';

export function PageNotices({ view, isOld }: Readonly<{ view: View; isOld: boolean }>): VNode {
  const { id, revision, currentRevision, redirectedFrom, deleted } = view;
  const drafts = sectionsWithDrafts(useSession().user?.login ?? '', id);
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
      {drafts.map((section) => (
        <Notice key={section} tone="warning">
          <span>
            You have an unsaved draft of{' '}
            {section
              ? `the section “${view.toc.find(({ anchor }) => anchor === section)?.title ?? section}”`
              : 'this page'}
            .
          </span>
          <a class="button" href={href({ id, do: 'edit', section })}>
            Go on editing
          </a>
        </Notice>
      ))}
      {deleted && (
        <Notice tone="warning">
          <span>
            This page was deleted{deleted.author && ` by ${deleted.author}`} on <Time time={deleted.time} />.
          </span>
          <a class="button" href={href({ id, do: 'diff', to: deleted.revision })}>
            See what it said
          </a>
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

import type { ComponentChildren, VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Change } from 'wikiwire/client';
import { checkForChanges, useChanges } from '../lib/changes.js';
import { useAction } from '../lib/loading.js';
import { useOpenPage } from '../lib/open-page.js';
import { href, navigate } from '../lib/route.js';
import { useSession, useWriter } from '../lib/session.js';
import { isConflict, Level, Problem, type View } from '../lib/wiki.js';
import { Failure } from './notices.js';
import { Trail } from './trail.js';

export function mayEdit({ permission, currentRevision }: View): boolean {
  return permission >= (currentRevision > 0 ? Level.edit : Level.create);
}

interface PageHeadProps {
  readonly view: View;
  /** Whether the screen is one about the page, so that the trail goes on to the page itself. */
  readonly isAbout?: boolean;
  /** The actions. */
  readonly children?: ComponentChildren;
}

export function PageHead({ view, isAbout, children }: PageHeadProps): VNode {
  const { title } = useSession();
  useOpenPage(view);
  const crumbs = view.id.startsWith('tag:') ? [{ do: 'tags', title: 'Tags' }] : view.breadcrumbs;
  const trail = [{ id: '', title }, ...crumbs, ...(isAbout ? [{ id: view.id, title: view.title }] : [])];
  return (
    <Trail steps={trail.map(({ title: name, ...route }) => ({ title: name, url: href(route) }))}>
      {children}
    </Trail>
  );
}

/** The latest change to a page, if it came after `revision`. */
export function useLaterChange(id: string, revision: number): Change | undefined {
  const [latest, setLatest] = useState<Change>();
  useChanges((change) => change.id === id && setLatest(change));
  const isKnown = latest?.type === 'D' && revision === 0;
  return latest?.id === id && latest.revision > revision && !isKnown ? latest : undefined;
}

export function whatHappened({ author, type }: Change): string {
  return `${author || 'Someone'} has ${type === 'D' ? 'moved or deleted' : 'changed'} this page`;
}

/** Whoever may edit a page may also bring it back after a deletion. */
export function RestoreButton({ view, revision }: Readonly<{ view: View; revision: number }>): VNode | null {
  const { id, permission, currentRevision: baseRev } = view;
  const writer = useWriter();
  const { run, error } = useAction();
  const restore = async (): Promise<void> => {
    try {
      await writer.call('wiki.revert', id, revision, { baseRev });
    } catch (fault) {
      if (!isConflict(fault)) throw fault;
      throw new Problem(
        'Not restored: the page has changed since you opened this. Look at its history first.',
      );
    }
    checkForChanges();
    navigate(href({ id, redirect: 'no' }), 'The old version is restored.');
  };
  if (permission < Level.edit) return null;
  return (
    <>
      <button class="button" onClick={() => run(restore)}>
        Restore this version
      </button>
      <Failure error={error} />
    </>
  );
}

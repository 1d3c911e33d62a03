import type { VNode } from 'preact';
import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { WikiFault } from 'wikiwire/client';
import { useArrival } from '../lib/arrival.js';
import { checkForChanges } from '../lib/changes.js';
import { useAction } from '../lib/loading.js';
import { href, navigate } from '../lib/route.js';
import { needsSignIn, type View } from '../lib/wiki.js';
import { Failure, Notice } from '../parts/notices.js';
import { mayEdit, PageHead, useLaterChange, whatHappened } from '../parts/page-head.js';
import { SignInForm } from '../parts/sign-in-form.js';
import { ConflictPanel, loadConflict, type Conflict } from './conflict.js';
import { saveDraft, type Draft, type DraftStore } from './draft.js';
import { useUploads } from './uploads.js';
import { Workspace } from './workspace.js';

export interface EditorProps {
  readonly view: View;
  readonly store: DraftStore;
  readonly first: Draft;
  readonly isRestored: boolean;
}

export function Editor({ view, store, first, isRestored }: EditorProps): VNode {
  const { id } = view;
  const [draft, setDraft] = useState(first);
  const [conflict, setConflict] = useState<Conflict>();
  const [minor, setMinor] = useState(false);
  const area = useRef<HTMLTextAreaElement>(null);
  const { run, isBusy, error } = useAction();
  const later = useLaterChange(id, draft.baseRev);
  const isKept = useKeeping(store, draft);
  const sectionTitle = view.toc.find(({ anchor }) => anchor === draft.section?.anchor)?.title;
  const title = view.exists
    ? `Edit ${sectionTitle ? `the section “${sectionTitle}”` : `“${view.title}”`}`
    : `Create “${id}”`;
  useArrival(title);

  const change = (changed: Partial<Draft>): void => {
    setDraft((before) => ({ ...before, ...changed }));
    // What it offers was worked out from the earlier text.
    if (changed.text !== undefined) setConflict(undefined);
  };
  const uploads = useUploads(view, (markup) => {
    if (!area.current) return;
    area.current.setRangeText(markup, area.current.selectionEnd, area.current.selectionEnd, 'end');
    change({ text: area.current.value });
  });
  const leave = (notice?: string): void => {
    store.write(undefined);
    navigate(href({ id, redirect: view.meta.redirect && 'no' }, draft.section?.anchor), notice);
  };
  const save = async (): Promise<void> => {
    setConflict(undefined);
    try {
      const { merged } = await saveDraft(view, draft, minor);
      checkForChanges();
      leave(merged ? 'Saved, and merged with changes that were made meanwhile.' : 'Saved.');
    } catch (fault) {
      if (!(fault instanceof WikiFault && fault.isConflict())) throw fault;
      setConflict(await loadConflict(id, draft));
    }
  };
  const removes = view.exists && draft.text.trim() === '';

  return (
    <div class="screen wide">
      <PageHead view={view} isAbout />
      <h1>{title}</h1>
      <div role="status">
        {!mayEdit(view) && <Notice tone="warning">You may read this page's source, but not save it.</Notice>}
        {isRestored && draft === first && <Notice>This is your unsaved draft from earlier.</Notice>}
        {!isKept && (
          <Notice tone="warning">This browser cannot keep the draft. Save before you leave.</Notice>
        )}
        {later && !conflict && !isBusy && (
          <Notice tone="warning">
            {whatHappened(later)} since you began. Saving merges the two, or shows where they collide.
          </Notice>
        )}
      </div>
      {needsSignIn(error) ? (
        <div class="card">
          <Notice tone="bad">Not saved. Sign in, then save again. Your text is still below.</Notice>
          <SignInForm onDone={() => run(() => Promise.resolve())} />
        </div>
      ) : (
        <Failure error={error} />
      )}
      {conflict && (
        <ConflictPanel
          conflict={conflict}
          onMerge={(merged) => {
            change(merged);
            area.current?.focus();
          }}
        />
      )}
      {uploads.notices}
      <form
        onSubmit={(event) => {
          event.preventDefault();
          run(save);
        }}
        onKeyDown={(event) =>
          event.key === 'Enter' && (event.ctrlKey || event.metaKey) && event.currentTarget.requestSubmit()
        }
      >
        <Workspace
          view={view}
          text={draft.text}
          area={area}
          onText={(text) => change({ text })}
          onFiles={uploads.add}
        />
        <div class="save-row">
          <input
            aria-label="Summary"
            placeholder="Summary of your change"
            value={draft.summary}
            onInput={(event) => change({ summary: event.currentTarget.value })}
          />
          <label class="check">
            <input type="checkbox" checked={minor} onChange={() => setMinor(!minor)} />
            Minor
          </label>
          <button type="button" class="button" onClick={() => leave()}>
            {draft.text === draft.base ? 'Cancel' : 'Discard changes'}
          </button>
          <button class={removes ? 'button danger' : 'button primary'} disabled={uploads.isBusy}>
            {removes ? `Delete the ${draft.section ? 'section' : 'page'}` : 'Save'}
          </button>
        </div>
      </form>
    </div>
  );
}

/** Stores the draft as it changes. Where that fails, the browser asks before the tab closes. */
function useKeeping(store: DraftStore, draft: Draft): boolean {
  const [isKept, setKept] = useState(true);
  useLayoutEffect(() => setKept(store.write(draft)), [draft]);
  useEffect(() => {
    const warn = (event: Event): void => event.preventDefault();
    if (!isKept) addEventListener('beforeunload', warn);
    return () => removeEventListener('beforeunload', warn);
  }, [isKept]);
  return isKept;
}

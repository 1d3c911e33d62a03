import type { VNode } from 'preact';
import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { useArrival } from '../lib/arrival.js';
import { checkForChanges } from '../lib/changes.js';
import { useAction, useLatest } from '../lib/loading.js';
import { href, navigate } from '../lib/route.js';
import { useSession } from '../lib/session.js';
import { isConflict, Level, needsSignIn, Problem, wikiAs, type View } from '../lib/wiki.js';
import { Failure, Notice } from '../parts/notices.js';
import { mayEdit, PageHead, useLaterChange, whatHappened } from '../parts/page-head.js';
import { SignInForm } from '../parts/sign-in-form.js';
import { ConflictPanel, loadConflict, type Conflict } from './conflict.js';
import type { DraftStore } from './draft-store.js';
import { baseAfter, isChanged, saveDraft, type Draft } from './draft.js';
import { LockNotice } from './lock-notice.js';
import { useUploads } from './uploads.js';
import { Workspace } from './workspace.js';

export interface EditorProps {
  readonly view: View;
  /** The login that the edit is saved under, also after its session has ended. Empty for a visitor. */
  readonly author: string;
  readonly store: DraftStore;
  readonly first: Draft;
  readonly isRestored: boolean;
}

export function Editor({ view, author, store, first, isRestored }: EditorProps): VNode {
  const { user, serial } = useSession();
  const writer = wikiAs(author);
  const [latest, setDraft] = useLatest(first);
  const draft = latest();
  const [conflict, setConflict] = useState<Conflict>();
  const [isPartlySaved, setPartlySaved] = useState(false);
  const [minor, setMinor] = useState(false);
  const area = useRef<HTMLTextAreaElement>(null);
  const messages = useRef<HTMLDivElement>(null);
  const { run, isBusy, error } = useAction();
  const later = useLaterChange(draft.id, draft.baseRev);
  const isKept = useKeeping(store, author, draft);
  const sectionTitle = view.toc.find(({ anchor }) => anchor === draft.section?.anchor)?.title;
  const title =
    view.exists || draft.baseRev > 0
      ? `Edit ${sectionTitle ? `the section “${sectionTitle}”` : `“${view.title}”`}`
      : `Create “${view.id}”`;
  const hasEnded = author !== '' && (!user || needsSignIn(error));
  useArrival(hasEnded ? 'Your session has ended' : title);
  // Signing in again puts an end to the failure.
  useEffect(() => user && run(() => Promise.resolve()), [serial]);

  const change = (changed: Partial<Draft>): void => setDraft({ ...latest(), ...changed });
  const uploads = useUploads(writer, draft, (markup) => {
    if (!area.current) return change({ text: latest().text + markup });
    area.current.setRangeText(markup, area.current.selectionEnd, area.current.selectionEnd, 'end');
    change({ text: area.current.value });
  });
  const leave = (id: string, notice?: string): void => {
    store.write(undefined);
    // The user may have gone elsewhere during a slow save.
    if (area.current)
      navigate(href({ id, redirect: view.meta.redirect && 'no' }, draft.section?.anchor), notice);
  };
  const discard = (): void => {
    const isPrecious = isChanged(draft) || uploads.open().length > 0;
    if (!isPrecious || confirm('Discard your unsaved changes?')) leave(draft.id);
  };
  const save = async (): Promise<void> => {
    setConflict(undefined);
    setPartlySaved(false);
    await uploads.settled();
    if (uploads.open().length > 0)
      throw new Problem('Not saved: a file is missing from the text. Upload or dismiss it, then save again.');
    const sent = latest();
    try {
      const saved = await saveDraft(writer, sent, minor);
      checkForChanges();
      if (latest().text === sent.text && uploads.open().length === 0)
        return leave(
          saved.id,
          saved.merged ? 'Saved, and merged with changes that were made meanwhile.' : 'Saved.',
        );
      change(await baseAfter(sent, saved));
      setPartlySaved(true);
    } catch (fault) {
      if (!isConflict(fault) || !fault.data.parts) throw fault;
      setConflict(await loadConflict(sent, fault.data, fault.data.parts));
    }
  };
  // On a phone, the button is a screen away from what comes of pressing it.
  const trouble = [error, conflict, isPartlySaved, uploads.open().findLast((each) => each.error)];
  useEffect(() => {
    if (trouble.some(Boolean)) messages.current?.scrollIntoView({ block: 'nearest' });
  }, trouble);

  // Whoever is at the screen now may not be the author.
  if (hasEnded)
    return (
      <div class="screen card">
        <h1>Your session has ended</h1>
        <Notice tone="warning">
          Your changes are not saved yet. Sign in as {author} to go on with them.
        </Notice>
        <SignInForm />
      </div>
    );

  const removes = view.exists && draft.text.trim() === '';
  const maySave = mayEdit(view) || (draft.baseRev > 0 && view.permission >= Level.edit);
  return (
    <div class="screen wide">
      <PageHead view={view} isAbout />
      <h1>{title}</h1>
      <div role="status">
        {!maySave && author && (
          <Notice tone="warning">You may read this page's source, but not save it.</Notice>
        )}
        {!author && (
          <Notice tone="warning">
            You are not signed in, so{' '}
            {maySave ? 'your draft lasts only as long as this tab' : 'you cannot save this page'}.
          </Notice>
        )}
        {maySave && <LockNotice id={view.id} failure={error} />}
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
      <div ref={messages}>
        {!author && (
          <div id="SignIn" class={needsSignIn(error) ? 'card' : 'card on-demand'} tabIndex={-1}>
            <Notice tone={needsSignIn(error) ? 'bad' : 'plain'}>
              {needsSignIn(error) && 'Not saved. '}Sign in, then save. Your text is still below.
            </Notice>
            <SignInForm />
          </div>
        )}
        {!needsSignIn(error) && <Failure error={error} />}
        <div role="status">
          {isPartlySaved && (
            <Notice tone="warning">What you added while the page was being saved is not saved yet.</Notice>
          )}
        </div>
        {conflict &&
          // What the panel offers was worked out from the text that was sent.
          (conflict.yours.text === draft.text ? (
            <ConflictPanel
              conflict={conflict}
              onMerge={(merged) => {
                change({ ...merged, summary: draft.summary });
                setConflict(undefined);
                area.current?.focus();
              }}
            />
          ) : (
            <Notice tone="warning">Not saved, because of an edit conflict. Save again to resolve it.</Notice>
          ))}
        {uploads.notices}
      </div>
      <form
        onSubmit={(event) => {
          event.preventDefault();
          run(save);
        }}
        onKeyDown={(event) =>
          event.key === 'Enter' && (event.ctrlKey || event.metaKey) && event.currentTarget.requestSubmit()
        }
      >
        <Workspace draft={draft} area={area} language={view} onChange={change} onFiles={uploads.add} />
        <div class="save-row">
          <input
            aria-label="Summary"
            autocomplete="off"
            placeholder="Summary of your change"
            value={draft.summary}
            onInput={(event) => change({ summary: event.currentTarget.value })}
          />
          <label class="check">
            <input type="checkbox" checked={minor} onChange={() => setMinor(!minor)} />
            Minor
          </label>
          <button type="button" class="button" onClick={discard}>
            {isChanged(draft) ? 'Discard changes' : 'Cancel'}
          </button>
          <button class={removes ? 'button danger' : 'button primary'} aria-busy={isBusy}>
            {removes ? `Delete the ${draft.section ? 'section' : 'page'}` : 'Save'}
          </button>
        </div>
      </form>
    </div>
  );
}

/** Stores the draft as it changes. Where it would not outlive the tab, the browser asks before that closes. */
function useKeeping(store: DraftStore, author: string, draft: Draft): boolean {
  const [isKept, setKept] = useState(true);
  useLayoutEffect(() => {
    store.passTo(author);
    setKept(store.write(draft));
  }, [author, draft]);
  const isAtRisk = isChanged(draft) && (!isKept || !author);
  useEffect(() => {
    const warn = (event: Event): void => event.preventDefault();
    if (isAtRisk) addEventListener('beforeunload', warn);
    return () => removeEventListener('beforeunload', warn);
  }, [isAtRisk]);
  return isKept;
}

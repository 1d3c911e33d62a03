import type { VNode } from 'preact';
import { useRef } from 'preact/hooks';
import { DraftStore, pagesWithDrafts } from '../editing/draft-store.js';
import { newDraft, startedAs, type Draft } from '../editing/draft.js';
import { Editor, type EditorProps } from '../editing/editor.js';
import { useLoad } from '../lib/loading.js';
import type { ScreenProps } from '../lib/route.js';
import { useSession } from '../lib/session.js';
import { viewOf, wiki, type View } from '../lib/wiki.js';
import { Refusal } from '../parts/refusal.js';

/**
 * An open editor stays its author's after their session has ended, and starts afresh for anyone else. One that was
 * opened signed out goes to whoever signs in.
 */
export function EditScreen({ route }: ScreenProps): VNode {
  const login = useSession().user?.login ?? '';
  const open = useRef({ visit: route.visit, author: login, count: 0 });
  const { visit, author, count } = open.current;
  const isAfresh = visit !== route.visit || (login !== '' && author !== '' && login !== author);
  if (isAfresh || login)
    open.current = { visit: route.visit, author: login, count: count + Number(isAfresh) };
  return <LoadedEditor key={open.current.count} route={route} author={open.current.author} />;
}

function LoadedEditor({
  route: { id, section, syntax, title },
  author,
}: ScreenProps & { author: string }): VNode | null {
  const { serial } = useSession();
  const loaded = useRef<Omit<EditorProps, 'author'> | undefined>(undefined);
  const { value, error } = useLoad(async () => {
    const view = await viewOf(id, { redirect: false });
    // Signing in brings other rights, but must not load a new text over one that is being edited.
    if (loaded.current) return { ...loaded.current, view };
    const kept = await keptDraft(view, author, section);
    if (kept) return { view, ...kept, isRestored: true };
    const store = new DraftStore(author, view.id, section);
    const draft = await newDraft(view, section);
    return { view, store, first: view.exists ? draft : startedAs(draft, syntax, title), isRestored: false };
  }, [serial]);
  loaded.current = value ?? loaded.current;
  if (!loaded.current) return error ? <Refusal error={error} /> : null;
  return <Editor {...loaded.current} author={author} />;
}

/** One of this page, which may have had another id when it was begun. */
async function keptDraft(
  view: View,
  author: string,
  section: string,
): Promise<Pick<EditorProps, 'store' | 'first'> | undefined> {
  const leadsHere = async (id: string, rev = 0): Promise<boolean> =>
    rev > 0 && (await wiki.call('wiki.view', id, { rev }).catch(() => undefined))?.id === view.id;
  for (const id of new Set([view.id, ...pagesWithDrafts(author)])) {
    const store = new DraftStore(author, id, section);
    const stored = store.read();
    if (stored && (id === view.id || (await leadsHere(id, stored.baseRev))))
      return { store, first: { id, syntax: view.syntax, ...stored } as Draft };
  }
  return undefined;
}

import type { VNode } from 'preact';
import { useRef } from 'preact/hooks';
import { DraftStore, newDraft } from '../editing/draft.js';
import { Editor } from '../editing/editor.js';
import { useLoad } from '../lib/loading.js';
import type { ScreenProps } from '../lib/route.js';
import { useSession } from '../lib/session.js';
import { wiki } from '../lib/wiki.js';
import { Refusal } from '../parts/refusal.js';

export function EditScreen({ route: { id, section, visit } }: ScreenProps): VNode | null {
  const { user, serial } = useSession();
  // Signing in again must not load a new text over one that is being edited.
  const loadedAs = useRef<number | undefined>(undefined);
  const { value, error } = useLoad(async () => {
    const view = await wiki.call('wiki.view', id, { redirect: false });
    const store = new DraftStore(user?.login ?? '', view.id, section);
    const stored = store.read();
    const first = stored ?? (await newDraft(view, section));
    loadedAs.current ??= serial;
    return { view, store, first, isRestored: stored !== undefined, key: visit };
  }, [visit, loadedAs.current ?? serial]);
  if (!value) return error ? <Refusal error={error} /> : null;
  const { key, ...props } = value;
  return <Editor key={key} {...props} />;
}

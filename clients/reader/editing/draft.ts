import { wiki, WIKI_URL, type View } from '../lib/wiki.js';

/** An edit in progress. */
export interface Draft {
  readonly text: string;
  readonly summary: string;
  /** The text and the revision that it started from. */
  readonly base: string;
  readonly baseRev: number;
  /** Absent for the whole page. `start` is where `base` stands in the page. */
  readonly section?: { readonly anchor: string; readonly start: number } | undefined;
}

export async function newDraft({ id, revision }: View, anchor: string): Promise<Draft> {
  if (!anchor) {
    // For a page that does not exist, this is its namespace's template.
    const base = await wiki.call('wiki.getPage', id, revision);
    return { text: base, summary: '', base, baseRev: revision };
  }
  const { text, revision: baseRev, start } = await wiki.call('wiki.getSection', id, anchor);
  return { text, summary: '', base: text, baseRev, section: { anchor, start } };
}

export async function saveDraft(
  { id, syntax }: View,
  draft: Draft,
  minor: boolean,
): Promise<{ merged: boolean }> {
  const { text, summary: sum, baseRev, section } = draft;
  if (section) return wiki.call('wiki.putSection', id, section.anchor, text, { baseRev, sum, minor });
  const saved = await wiki.call('wiki.edit', [{ id, text, baseRev, syntax }], { sum, minor });
  return { merged: saved.some(({ merged }) => merged) };
}

/** Keeps a draft in the browser until it is saved or discarded, so that it outlives the tab. */
export class DraftStore {
  private readonly key: string;

  constructor(login: string, id: string, anchor: string) {
    this.key = JSON.stringify(['draft', WIKI_URL, login, id, anchor]);
  }

  read(): Draft | undefined {
    try {
      return (JSON.parse(localStorage.getItem(this.key) ?? 'null') as Draft | null) ?? undefined;
    } catch {
      return undefined;
    }
  }

  /** False if the browser has no room for it, or stores nothing. */
  write(draft: Draft | undefined): boolean {
    try {
      if (draft && draft.text !== draft.base) localStorage.setItem(this.key, JSON.stringify(draft));
      else localStorage.removeItem(this.key);
      return true;
    } catch {
      return false;
    }
  }
}

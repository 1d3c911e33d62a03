import { remember, remembered } from '../lib/history-entry.js';
import { WIKI_URL } from '../lib/wiki.js';
import { isChanged, type Draft } from './draft.js';

const PREFIX = ['draft', WIKI_URL];

/**
 * Keeps one editor's draft in the browser until it is saved or discarded. A user's draft outlives the tab. One by
 * someone who is not signed in, whose login is empty, stays in the tab: nothing else tells them from the next visitor.
 */
export class DraftStore {
  /** What this editor last read or wrote. Another tab's text is never replaced or removed. */
  private own: { readonly key: string; readonly value: string | null } | undefined;

  constructor(
    private login: string,
    private readonly id: string,
    private readonly anchor: string,
  ) {}

  private get place(): string[] {
    return [this.login, this.id, this.anchor];
  }

  /** Makes it another's, and leaves nothing of it with the one before. */
  passTo(login: string): void {
    if (login === this.login) return;
    this.write(undefined);
    [this.login, this.own] = [login, undefined];
  }

  /** The draft that this tab had, or else the latest. One that an earlier release stored has no id or syntax. */
  read(): Partial<Draft> | undefined {
    try {
      const keys = keysOf(storageOf(this.login), this.place);
      const key = keys.find((each) => each === remembered().draftKey) ?? keys.at(-1);
      if (!key) return undefined;
      this.own = { key, value: storageOf(this.login).getItem(key) };
      return (JSON.parse(this.own.value ?? 'null') as Draft | null) ?? undefined;
    } catch {
      return undefined;
    }
  }

  /** False if the browser has no room for it, or stores nothing. */
  write(draft: Draft | undefined): boolean {
    const value = draft && isChanged(draft) ? JSON.stringify(draft) : null;
    try {
      const storage = storageOf(this.login);
      const ownKey = this.own && storage.getItem(this.own.key) === this.own.value ? this.own.key : undefined;
      const key = ownKey ?? JSON.stringify([...PREFIX, ...this.place, `${Date.now()} ${Math.random()}`]);
      if (value) storage.setItem(key, value);
      else storage.removeItem(key);
      if (value && key !== remembered().draftKey) remember({ draftKey: key });
      this.own = { key, value };
      return true;
    } catch {
      return value === null;
    }
  }
}

function storageOf(login: string): Storage {
  return login ? localStorage : sessionStorage;
}

/** Oldest first. */
function keysOf(storage: Storage, place: readonly string[]): string[] {
  const start = JSON.stringify([...PREFIX, ...place]).slice(0, -1);
  return Object.keys(storage)
    .filter((key) => key.startsWith(start))
    .sort();
}

/** A user's drafts, and those that were begun signed out. */
function draftsOf(login: string): (readonly [Storage, string])[] {
  try {
    return [localStorage, sessionStorage].flatMap((storage) =>
      [login, ''].flatMap((owner) => keysOf(storage, [owner]).map((key) => [storage, key] as const)),
    );
  } catch {
    return [];
  }
}

export function pagesWithDrafts(login: string): string[] {
  return [
    ...new Set(draftsOf(login).map(([, key]) => (JSON.parse(key) as string[])[PREFIX.length + 1] ?? '')),
  ];
}

/** The anchors of a page's drafts. That of the whole page is empty. */
export function sectionsWithDrafts(login: string, id: string): string[] {
  const places = draftsOf(login).map(([, key]) => (JSON.parse(key) as string[]).slice(PREFIX.length));
  return [
    ...new Set(
      places.flatMap(([owner, page, anchor = '']) => (owner === login && page === id ? anchor : [])),
    ),
  ];
}

export function removeDrafts(login: string): void {
  for (const [storage, key] of draftsOf(login)) storage.removeItem(key);
}

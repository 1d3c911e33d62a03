import type { Actor } from '../base/actor.js';

/** Created, edited, minor edit, deleted, reverted: DokuWiki's letters. */
export type ChangeType = 'C' | 'E' | 'e' | 'D' | 'R';

/** What is recorded about one revision of a page or a file. */
export interface Revision {
  /** Seconds since 1970, raised where needed to stay above the revision before. */
  readonly revision: number;
  /** The true time, in milliseconds. */
  readonly time: number;
  readonly type: ChangeType;
  /** Empty for an anonymous change. */
  readonly author: string;
  readonly address: string;
  readonly summary: string;
  readonly size: number;
  readonly sizeChange: number;
}

export type ChangeKind = 'page' | 'media';

export interface Change extends Revision {
  /**
   * `meta` is where a page's metadata was set. That makes no revision, so such a change has the page's. `access` is
   * where rights changed, and has nothing but its time.
   */
  readonly kind: ChangeKind | 'meta' | 'access';
  readonly id: string;
}

export interface HistoryWindow {
  readonly limit: number;
  /** Only revisions older than this one. */
  readonly before?: number | undefined;
  readonly skip?: number;
}

const DEFAULT_SUMMARIES: Partial<Record<ChangeType, string>> = { C: 'created', D: 'removed' };

/** The latest time that `timeToPollFrom` has given. Like the clock, it is the same for all wikis of a process. */
let latestTold = 0;

/** The Unix time. No later revision gets a lower number, even if the clock steps back. */
export function timeToPollFrom(): number {
  const now = Math.floor(Date.now() / 1000);
  latestTold = Math.max(latestTold, now);
  return now;
}

export function nextRevision(
  actor: Actor,
  previous: { readonly revision: number; readonly size: number } | undefined,
  { type, size, summary }: Pick<Revision, 'type' | 'size' | 'summary'>,
): Revision {
  const now = Date.now();
  // The import recognises its own revisions by their whole seconds, so no other revision may have one.
  const time = now % 1000 === 0 ? now + 1 : now;
  return {
    revision: Math.max(Math.floor(time / 1000), latestTold, (previous?.revision ?? 0) + 1),
    time,
    type,
    author: actor.user?.login ?? '',
    address: actor.address,
    summary: summary || (DEFAULT_SUMMARIES[type] ?? ''),
    size,
    sizeChange: size - (previous?.size ?? 0),
  };
}

/** Only imported revisions have a time that equals their number to the millisecond. */
export function wasImported({ revision, time }: Pick<Revision, 'revision' | 'time'>): boolean {
  return time === revision * 1000;
}

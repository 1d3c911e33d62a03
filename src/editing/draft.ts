import type { ChangeType } from '../changes/change.js';
import type { Page } from '../pages/page.js';
import type { IndexEntry } from '../search/index-writer.js';

/** A page's next revision, worked out in full before the write lock is taken. */
export interface Draft {
  /** What the draft was made from. It is only stored if the page is still like this. */
  readonly before: Page | undefined;
  readonly after: Omit<Page, 'key' | 'stamp' | 'revision'>;
  readonly type: ChangeType;
  readonly summary: string;
  readonly entry: IndexEntry;
}

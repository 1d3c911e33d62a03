import type { ChangeType } from '../../foundation/changes/change.js';
import type { EventOf } from '../../foundation/events/event-bus.js';
import type { Packing } from '../pages/history/packing.js';
import type { Page } from '../pages/page.js';
import type { IndexEntry } from '../search/analysis/index-entry.js';

/** A page's next revision, worked out in full before the write lock is taken. */
export interface Draft {
  /** The page whose history this continues. It has another id if it is being moved. */
  readonly before: Page | undefined;
  readonly after: Omit<Page, 'key' | 'stamp' | 'revision'>;
  readonly type: ChangeType;
  readonly summary: string;
  readonly entry: IndexEntry;
  /** The text of `before`, packed. Without this, it is left to `HistoryPacker`. */
  readonly superseded?: Packing | undefined;
  /** Where its text has been staged, if it has. */
  readonly textKey?: string | undefined;
  /** The revision and size that it follows, where those are not simply `before`'s. */
  readonly follows?: Pick<Page, 'revision' | 'size'>;
  /** Its BEFORE phase has run. */
  readonly event: EventOf<'COMMON_WIKIPAGE_SAVE'>;
}

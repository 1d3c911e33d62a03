import type { ChangeKind } from './change.js';

/** Pages and files keep their histories alike: a row in `current`, and revisions in `history` under its key. */
export const HISTORY_TABLES = {
  page: { current: 'pages', history: 'revisions', keyColumn: 'page_key' },
  media: { current: 'media', history: 'media_revisions', keyColumn: 'media_key' },
} as const satisfies Record<ChangeKind, object>;

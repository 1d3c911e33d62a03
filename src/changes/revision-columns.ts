import type { SqlValue } from '../db/dialects/dialect.js';
import type { Revision } from './change.js';

// Page revisions, media revisions and the change log all describe a change in the same columns.

export const REVISION_COLUMNS = [
  'revision',
  'time',
  'type',
  'author',
  'address',
  'summary',
  'size',
  'size_change as sizeChange',
];

export function revisionRow(change: Revision): Record<string, SqlValue> {
  const { revision, time, type, author, address, summary, size, sizeChange } = change;
  return { revision, time, type, author, address, summary, size, size_change: sizeChange };
}

import type { FaultKind } from '../../foundation/base/fault-catalogue.js';
import { flag, natural, text } from './params.js';

export const SAVE_FAULTS: readonly FaultKind[] = [
  'noPageId',
  'emptyNewPage',
  'pageLocked',
  'blockedWord',
  'vetoed',
];

export const note = {
  sum: text.default('').describe('A summary of the change.'),
  minor: flag.default(false).describe('Whether the edit is minor.'),
};

export const baseRev = natural
  .optional()
  .describe(
    'The revision that the edit started from, or 0 if the page must not exist yet. Later changes are merged, and a move is followed.',
  );

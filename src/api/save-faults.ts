import type { FaultKind } from '../base/fault-catalogue.js';

export const SAVE_FAULTS: readonly FaultKind[] = [
  'noPageId',
  'emptyNewPage',
  'pageLocked',
  'blockedWord',
  'vetoed',
];

export const UPLOAD_FAULTS: readonly FaultKind[] = [
  'noMediaId',
  'badBase64',
  'emptyFile',
  'mediaExists',
  'uploadDenied',
  'extensionForbidden',
  'contentMismatch',
  'vetoed',
];

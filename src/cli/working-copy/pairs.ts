import type { Item } from '../../../clients/batch/fetching.js';
import type { LocalFile } from '../../../clients/batch/local-files.js';
import { syntaxOf } from '../../../clients/batch/names.js';
import type { Tracked } from './state.js';

/** A file of the folder that the wiki can hold. */
export interface Local extends LocalFile {
  readonly kind: Item['kind'];
  readonly hash: string;
  /** What its path stands for. */
  readonly id: string;
}

/** One page or file: as it was on both sides, and as it is on each. */
export interface Pair {
  tracked?: Tracked | undefined;
  local?: Local | undefined;
  remote?: Item | undefined;
}

export function isEditedHere({ tracked, local }: Pair): boolean {
  return local !== undefined && (local.hash !== tracked?.hash || syntaxOf(local.path) !== tracked.syntax);
}

export function isChangedThere({ tracked, remote }: Pair): boolean {
  return remote?.kind === 'media' ? remote.hash !== tracked?.hash : remote?.revision !== tracked?.revision;
}

/** If both sides have renamed it, the name here wins. */
export function isMovedThere({ tracked, local, remote }: Pair): boolean {
  return Boolean(tracked && local && remote && !tracked.isMoved && remote.id !== tracked.id);
}

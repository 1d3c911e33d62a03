import { byPath, type Failure } from '../../../clients/batch/batch.js';
import { isChangedThere, isEditedHere, isMovedThere, type Pair } from './pairs.js';
import type { Survey } from './survey.js';
import { isUnresolved, readText } from './texts.js';
import type { Change } from './working-copy.js';

export interface Status {
  /** What a push would send. */
  readonly outgoing: Change[];
  /** What has changed in the wiki. */
  readonly incoming: Change[];
  readonly conflicts: Failure[];
  readonly ignored: string[];
  readonly failed: Failure[];
}

export const UNRESOLVED = 'it has the marks of a conflict; keep what you want, remove the marks, and push';

export function statusOf({ pairs, names, ignored, failed }: Survey): Status {
  const status: Status = { outgoing: [], incoming: [], conflicts: [], ignored, failed };
  for (const pair of pairs) {
    const { tracked, local, remote } = pair;
    const pathThere = (): string => (remote ? names.pathOf(remote) : '');
    const path = local?.path ?? tracked?.path ?? pathThere();
    const isEdited = isEditedHere(pair);

    if (tracked?.isMoved && local) status.outgoing.push({ change: 'moved', path, from: pathThere() });
    if (hasMarks(pair)) status.conflicts.push({ path, reason: UNRESOLVED });
    else if (isEdited) status.outgoing.push({ change: tracked ? 'edited' : 'added', path });
    else if (tracked && !local) status.outgoing.push({ change: 'deleted', path });

    if (isMovedThere(pair)) status.incoming.push({ change: 'moved', path: pathThere(), from: path });
    else if (isChangedThere(pair))
      status.incoming.push({ change: remote ? (tracked ? 'edited' : 'added') : 'deleted', path });
  }
  for (const list of [status.outgoing, status.incoming, status.conflicts]) list.sort(byPath);
  return status;
}

export function hasMarks(pair: Pair): boolean {
  const { local, tracked } = pair;
  return (
    local?.kind === 'page' &&
    isEditedHere(pair) &&
    isUnresolved(readText(local), tracked && (tracked.marks ?? 0))
  );
}

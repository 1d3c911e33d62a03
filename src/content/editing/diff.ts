import { type Actor, callerOf } from '../../foundation/base/actor.js';
import { inOneStep, runPaced } from '../../foundation/base/steps.js';
import type { ThreadPool } from '../../foundation/base/thread-pool.js';
import type { Pages } from '../pages/pages.js';
import unifiedDiff from './diff-task.js';
import { areQuickToCompare } from './line-diff.js';

/** A unified diff between two revisions, of which 0 is the current one. A deletion counts as an empty text, and so does no revision. */
export async function diffRevisions(
  { pages, threads }: { readonly pages: Pages; readonly threads: ThreadPool },
  actor: Actor,
  id: string,
  from: number | undefined,
  to: number,
): Promise<string> {
  const textAt = async (revision: number | undefined): Promise<string> => {
    if (revision === undefined) return '';
    const isDeletion = revision
      ? (await pages.change(actor, id, revision)).type === 'D'
      : !(await pages.version(actor, id));
    return isDeletion ? '' : (await pages.existing(actor, id, revision)).text;
  };
  const [older, newer] = [await textAt(from), await textAt(to)];
  const input = {
    older,
    newer,
    oldFileName: from === undefined ? '/dev/null' : `${id}@${from || 'current'}`,
    newFileName: `${id}@${to || 'current'}`,
  };
  if (areQuickToCompare([older, newer])) return runPaced(inOneStep(() => unifiedDiff(input)));
  return threads.run<typeof unifiedDiff>('diff', input, {
    caller: callerOf(actor),
    length: Math.max(older.length, newer.length),
    failure: 'the revisions were not compared',
  });
}

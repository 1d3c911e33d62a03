import { Fault } from '../../foundation/base/fault.js';
import { inOneStep, runPaced } from '../../foundation/base/steps.js';
import type { Source, Syntax } from '../../foundation/base/syntax.js';
import { truncate } from '../../foundation/base/text.js';
import type { ThreadPool } from '../../foundation/base/thread-pool.js';
import type { Database } from '../../foundation/db/database.js';
import type { Page } from '../pages/page.js';
import { readRevision } from '../pages/revision-table.js';
import { areQuickToCompare } from './line-diff.js';
import mergeTexts from './merge-task.js';
import type { Conflict, ConflictReason, Merged, Part } from './merge.js';

const MAX_CONFLICTS_SHOWN = 20;
const MAX_PART_LENGTH = 10_000;

const REASONS: Readonly<Record<ConflictReason, string>> = {
  sameLines: 'both edits changed line',
  tooDifferent: 'the edits are too large to compare from line',
  nothingLeft: 'the two edits together would leave nothing from line',
};

interface BasedEdit {
  readonly id: string;
  /** Blank for a deletion. */
  readonly text: string;
  readonly syntax: Syntax | undefined;
  readonly baseRev: number;
  /** Whether a fault may quote the page. */
  readonly mayRead: boolean;
  /** If the page has moved since `baseRev`: gives a text from before as it must read under the new id. */
  readonly carryOver?: ((source: Source) => Promise<string>) | undefined;
}

/** What a conflict tells a caller who may read the page. */
interface Details {
  readonly conflicts: readonly Conflict[];
  readonly exists?: boolean;
  readonly syntax?: Syntax | undefined;
  readonly parts?: readonly Part[];
}

/** The text to save for an edit that started from `baseRev`, or fault 135. */
export async function rebase(
  { database, threads }: { readonly database: Database; readonly threads: ThreadPool },
  caller: string,
  page: Page | undefined,
  { id, text: given, syntax, baseRev, mayRead, carryOver }: BasedEdit,
): Promise<{ text: string; merged: boolean }> {
  const revision = page?.revision ?? 0;
  if (baseRev === 0 ? !page?.live : baseRev === revision) return { text: given, merged: false };

  const base = page && baseRev > 0 ? await readRevision(database.reader, page.key, baseRev) : undefined;
  const carried = async (text: string, own = base?.syntax): Promise<string> =>
    carryOver && text && own ? carryOver({ text, syntax: own }) : text;
  const text = await carried(given, syntax);
  const currentText = withLineFeeds(page?.text ?? '');
  // Where the lines are not merged, the choice is between the two whole texts.
  const whole = [{ current: currentText || undefined, yours: text || undefined }];
  const refuse = (
    reason: string,
    conflicts: readonly Conflict[] = [],
    parts: readonly Part[] = whole,
  ): never => {
    const details = { conflicts, exists: page?.live ?? false, syntax: page?.syntax, parts };
    throw conflictFault(id, revision, reason, mayRead ? details : undefined);
  };
  if (baseRev === 0) return refuse('was expected not to exist');
  if (!page || !base) return refuse(`has no revision ${baseRev}`);
  if (carryOver && !text) return refuse('has been moved since the revision to delete');

  const baseText = await carried(withLineFeeds(base.text ?? ''));
  const wasConverted = page.live && base.text !== null && base.syntax !== page.syntax;
  if (wasConverted && syntax === base.syntax) return refuse(`has become ${page.syntax}`);
  if (currentText === baseText || currentText === text) return { text, merged: true };
  if (!text || !page.live)
    return refuse(text ? 'has been deleted' : 'has changed since the revision to delete');
  // Merged lines would be in two kinds of markup.
  if (wasConverted) return refuse(`has become ${page.syntax}`);
  if (syntax && syntax !== page.syntax)
    return refuse(`has changed since the text that was converted to ${syntax}`);

  const result = await runMerge(threads, caller, [baseText, currentText, text]);
  if (!result.conflicts) return { text: result.text, merged: true };
  const shown = result.conflicts.slice(0, MAX_CONFLICTS_SHOWN);
  const [{ reason, current, yours }] = result.conflicts;
  const where = `${REASONS[reason]} ${shown.map(({ line }) => line).join(', ')}`;
  if (!mayRead) return refuse(`${where}; the "read" scope is needed to see how`);
  // XML-RPC faults carry no data, so the message itself shows the first conflict.
  return refuse(`${where}: now ${excerpt(current)}, yours ${excerpt(yours)}`, shown, result.parts);
}

function runMerge(threads: ThreadPool, caller: string, texts: [string, string, string]): Promise<Merged> {
  if (areQuickToCompare(texts)) return runPaced(inOneStep(() => mergeTexts(texts)));
  return threads.run<typeof mergeTexts>('merge', texts, {
    caller,
    length: Math.max(...texts.map(({ length }) => length)),
    failure: 'the edits were not merged',
  });
}

export function conflictFault(
  id: string,
  revision: number,
  reason: string,
  { conflicts, ...details }: Details = { conflicts: [] },
): Fault {
  const data = { id, revision, conflicts: conflicts.map(shortened), ...details };
  return new Fault('conflict', `${id} is at revision ${revision}, and ${reason}`, { data });
}

export function withLineFeeds(text: string): string {
  return text.replaceAll('\r\n', '\n');
}

function excerpt(part: string): string {
  return JSON.stringify(truncate(part, 200));
}

function shortened({ line, base, current, yours }: Conflict): Omit<Conflict, 'reason'> {
  const cut = (part: string): string => truncate(part, MAX_PART_LENGTH);
  return { line, base: cut(base), current: cut(current), yours: cut(yours) };
}

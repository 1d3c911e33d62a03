import type { Knex } from 'knex';
import { Fault } from '../../foundation/base/fault.js';
import { runPaced } from '../../foundation/base/steps.js';
import type { Syntax } from '../../foundation/base/syntax.js';
import { truncate } from '../../foundation/base/text.js';
import type { Page } from '../pages/page.js';
import { readRevision } from '../pages/revision-table.js';
import { merge, type Conflict, type ConflictReason } from './merge.js';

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
}

/** The text to save for an edit that started from `baseRev`, or fault 135. */
export async function rebase(
  knex: Knex,
  page: Page | undefined,
  { id, text, syntax, baseRev, mayRead }: BasedEdit,
): Promise<{ text: string; merged: boolean }> {
  const revision = page?.revision ?? 0;
  const refuse = (reason: string, conflicts: readonly Conflict[] = []): never => {
    throw conflictFault(id, revision, reason, conflicts);
  };
  if (baseRev === 0) return page?.live ? refuse('was expected not to exist') : { text, merged: false };
  if (baseRev === revision) return { text, merged: false };

  const base = page && (await readRevision(knex, page.key, baseRev));
  if (!page || !base) return refuse(`has no revision ${baseRev}`);
  const [baseText, currentText] = [withLineFeeds(base.text ?? ''), withLineFeeds(page.text)];
  const wasConverted = page.live && base.text !== null && base.syntax !== page.syntax;
  if (wasConverted && syntax === base.syntax) return refuse(`has become ${page.syntax}`);
  if (currentText === baseText || currentText === text) return { text, merged: true };
  if (!text || !page.live)
    return refuse(text ? 'has been deleted' : 'has changed since the revision to delete');
  // Merged lines would be in two kinds of markup.
  if (wasConverted) return refuse(`has become ${page.syntax}`);
  if (syntax && syntax !== page.syntax)
    return refuse(`has changed since the text that was converted to ${syntax}`);

  const result = await runPaced(merge(baseText, currentText, text));
  if (!result.conflicts) return { text: result.text, merged: true };
  const shown = result.conflicts.slice(0, MAX_CONFLICTS_SHOWN);
  const [{ reason, current, yours }] = result.conflicts;
  const where = `${REASONS[reason]} ${shown.map(({ line }) => line).join(', ')}`;
  if (!mayRead) return refuse(`${where}; the "read" scope is needed to see how`);
  // XML-RPC faults carry no data, so the message itself shows the first conflict.
  return refuse(`${where}: now ${excerpt(current)}, yours ${excerpt(yours)}`, shown);
}

export function conflictFault(
  id: string,
  revision: number,
  reason: string,
  conflicts: readonly Conflict[] = [],
): Fault {
  const data = { id, revision, conflicts: conflicts.map(shortened) };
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

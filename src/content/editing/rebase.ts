import type { Knex } from 'knex';
import { Fault } from '../../foundation/base/fault.js';
import { truncate } from '../../foundation/base/text.js';
import type { Page } from '../pages/page.js';
import { readRevision } from '../pages/revision-table.js';
import { merge, type Conflict } from './merge.js';

const MAX_CONFLICTS_SHOWN = 20;
const MAX_PART_LENGTH = 10_000;

/** The text to save for an edit that started from `baseRev`, or fault 135. Blank `text` is a deletion. */
export async function rebase(
  knex: Knex,
  id: string,
  page: Page | undefined,
  text: string,
  baseRev: number,
): Promise<{ text: string; merged: boolean }> {
  const revision = page?.revision ?? 0;
  const refuse = (reason: string, conflicts: readonly Conflict[] = []): never => {
    const data = { id, revision, conflicts: conflicts.slice(0, MAX_CONFLICTS_SHOWN).map(shortened) };
    throw new Fault('conflict', `${id} is at revision ${revision}, and ${reason}`, { data });
  };
  if (baseRev === 0) return page?.live ? refuse('was expected not to exist') : { text, merged: false };
  if (baseRev === revision) return { text, merged: false };

  const base = page && (await readRevision(knex, page.key, baseRev));
  if (!page || !base) return refuse(`has no revision ${baseRev}`);
  const [baseText, currentText] = [withLineFeeds(base.text ?? ''), withLineFeeds(page.text)];
  if (currentText === baseText || currentText === text) return { text, merged: true };
  if (!text || !page.live)
    return refuse(text ? 'has been deleted' : 'has changed since the revision to delete');
  const result = merge(baseText, currentText, text);
  const [first] = result.conflicts;
  if (!first) return { text: result.text, merged: true };
  // XML-RPC faults carry no data, so the message itself shows the first conflict.
  const parts = `now ${JSON.stringify(truncate(first.current, 200))}, yours ${JSON.stringify(truncate(first.yours, 200))}`;
  const lines = result.conflicts.slice(0, MAX_CONFLICTS_SHOWN).map(({ line }) => line);
  return refuse(`both edits changed line ${lines.join(', ')}: ${parts}`, result.conflicts);
}

export function withLineFeeds(text: string): string {
  return text.replaceAll('\r\n', '\n');
}

function shortened({ line, base, current, yours }: Conflict): Conflict {
  const cut = (part: string): string => truncate(part, MAX_PART_LENGTH);
  return { line, base: cut(base), current: cut(current), yours: cut(yours) };
}

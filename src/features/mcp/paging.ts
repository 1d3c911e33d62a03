// An assistant has little room, so every result has a bound and says how to go on.
import { z } from 'zod';
import type { Paging } from '../../foundation/base/cursor.js';
import { Cursors } from '../../foundation/base/cursor.js';
import { Fault } from '../../foundation/base/fault.js';
import { compareText } from '../../foundation/base/lists.js';
import { sha256 } from '../../foundation/base/secrets.js';
import { isLongerThan, truncate } from '../../foundation/base/text.js';
import { integerOr, pagingOptions } from '../../protocol/api/params.js';

const PART_LENGTH = 20_000;
const MOST_ITEMS = 200;
const LONGEST_LABEL = 300;

const parts = new Cursors('parts of a text', z.object({ start: z.int().min(0), digest: z.string() }));

export const { cursor } = pagingOptions(0);

export function pagingParams(defaultLimit: number): {
  limit: ReturnType<typeof integerOr>;
  cursor: typeof cursor;
} {
  return {
    limit: integerOr(defaultLimit, z.int().min(1).max(MOST_ITEMS)).describe('The most items to return.'),
    cursor,
  };
}

/** The members that end a result of which there is more. */
export function goingOn(next: string | undefined): { next?: string; note?: string } {
  if (next === undefined) return {};
  return { next, note: 'This is not all. For the rest, repeat the call with this `next` as its `cursor`.' };
}

/** For a list that its method gives whole. It goes on after a key, so a change in between skips nothing. */
export function pageOf<Item>(
  list: string,
  items: readonly Item[],
  keyOf: (item: Item) => string,
  { limit, cursor: given }: Paging,
): { items: Item[]; next?: string } {
  const cursors = new Cursors(list, z.string());
  const after = cursors.decode(given);
  const rest = items.filter((item) => after === undefined || compareText(keyOf(item), after) > 0);
  return cursors.page(
    rest.sort((a, b) => compareText(keyOf(a), keyOf(b))),
    limit,
    keyOf,
  );
}

/** The parts join to the whole, and end with a line where they can. */
export function partOf(text: string, given: string | undefined): { part: string; facts: object } {
  const digest = sha256(text).slice(0, 12);
  const { start, digest: earlier } = parts.decode(given) ?? { start: 0, digest };
  if (earlier !== digest)
    throw new Fault(
      'invalidParams',
      'the text is no longer the one that the cursor is for; start again without one',
    );
  const end = endOfPart(text, start);
  const next = end < text.length ? parts.encode({ start: end, digest }) : undefined;
  const isWhole = start === 0 && !next;
  return {
    part: text.slice(start, end),
    facts: isWhole ? {} : { characters: `${start + 1} to ${end} of ${text.length}`, ...goingOn(next) },
  };
}

function endOfPart(text: string, start: number): number {
  const most = start + PART_LENGTH;
  if (most >= text.length) return text.length;
  const lineEnd = text.lastIndexOf('\n', most - 1) + 1;
  if (lineEnd > start + PART_LENGTH / 2) return lineEnd;
  return text.slice(most - 1, most + 1).codePointAt(0) === text.charCodeAt(most - 1) ? most : most - 1;
}

/** For a title or a summary in a list. */
export function shortened(label: string): string {
  return isLongerThan(label, LONGEST_LABEL) ? `${truncate(label, LONGEST_LABEL)}…` : label;
}

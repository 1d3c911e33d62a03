import { diffArrays } from 'diff';
import { LONG_TEXT } from '../../foundation/base/text-sizes.js';
import { partitionPoint } from '../../foundation/base/lists.js';

/** Lines `start` to `end` (exclusive) of the base, and what takes their place. */
export interface Hunk {
  readonly start: number;
  readonly end: number;
  readonly lines: readonly string[];
  /** Set where the texts differ too much to compare, so that it may include lines that did not change. */
  readonly isRough?: boolean;
}

/** A line, and its place in its text. */
interface Line {
  readonly text: string;
  readonly at: number;
}

/** A line that stayed. `followsRough` tells that the lines before it were not compared. */
interface Match {
  readonly base: number;
  readonly edited: number;
  readonly followsRough?: boolean;
}

// Effort is bounded by counts and never by time, so that the outcome depends on the texts alone.
const MAX_EDITS = 300;
const MAX_LINES_TIMES_EDITS = 4_000_000;
const MAX_LINES = 500_000;

const INLINE_LINES = 200;

/** Whether these texts can be compared on the event loop. The worst case grows with the square of their lines. */
export function areQuickToCompare(texts: readonly string[]): boolean {
  return texts.every((text) => text.length <= LONG_TEXT && text.split('\n').length <= INLINE_LINES);
}

/** What turns `base` into `edited`. Where repeated lines leave a choice, a change lies as late as it can. */
export function diffLines(base: readonly string[], edited: readonly string[]): Hunk[] {
  const shorter = Math.min(base.length, edited.length);
  let [head, tail] = [0, 0];
  while (head < shorter && base[head] === edited[head]) head++;
  while (head + tail < shorter && base.at(-1 - tail) === edited.at(-1 - tail)) tail++;
  const [before, after] = [base.slice(head, base.length - tail), edited.slice(head, edited.length - tail)];
  if (before.length + after.length > MAX_LINES)
    return [{ start: head, end: head + before.length, lines: after, isRough: true }];

  const hunks: Hunk[] = [];
  let [from, to] = [0, 0];
  for (const match of matchLines(before, after)) {
    if (match.base > from || match.edited > to) {
      const lines = after.slice(to, match.edited);
      hunks.push({ start: head + from, end: head + match.base, lines, isRough: match.followsRough ?? false });
    }
    [from, to] = [match.base + 1, match.edited + 1];
  }
  return hunks.map((hunk, at) => slidDown(hunk, base, (hunks[at + 1]?.start ?? base.length + 1) - 1));
}

/** The same, with each change as early as it can lie. */
export function diffLinesFromEnd(base: readonly string[], edited: readonly string[]): Hunk[] {
  return diffLines(base.toReversed(), edited.toReversed())
    .reverse()
    .map((hunk) => ({
      ...hunk,
      start: base.length - hunk.end,
      end: base.length - hunk.start,
      lines: hunk.lines.toReversed(),
    }));
}

/** The last match stands for the ends of the two texts. */
function matchLines(base: readonly string[], edited: readonly string[]): Match[] {
  // A line that only one text has can match nothing. Leaving those out makes most large edits small.
  const before = alsoIn(edited, base);
  const after = alsoIn(base, edited);
  const end = { base: base.length, edited: edited.length };
  const maxEdits = Math.min(MAX_EDITS, Math.ceil(MAX_LINES_TIMES_EDITS / (before.length + after.length)));
  const whole = shortestMatch(before, after, maxEdits);
  if (whole) return [...whole, end];

  const matches: Match[] = [];
  let [from, to] = [0, 0];
  for (const anchor of [...uniqueInOrder(before, after), { base: before.length, edited: after.length }]) {
    const between = shortestMatch(before.slice(from, anchor.base), after.slice(to, anchor.edited), maxEdits);
    for (const match of between ?? []) matches.push(match);
    const place = {
      base: before[anchor.base]?.at ?? end.base,
      edited: after[anchor.edited]?.at ?? end.edited,
    };
    matches.push({ ...place, followsRough: !between });
    [from, to] = [anchor.base + 1, anchor.edited + 1];
  }
  return matches;
}

function alsoIn(other: readonly string[], lines: readonly string[]): Line[] {
  const known = new Set(other);
  return lines.map((text, at) => ({ text, at })).filter(({ text }) => known.has(text));
}

/** Myers's algorithm. Undefined if that takes more than `maxEditLength` insertions and removals. */
function shortestMatch(before: Line[], after: Line[], maxEditLength: number): Match[] | undefined {
  if (before.length === 0 || after.length === 0) return [];
  const changes = diffArrays(before, after, { maxEditLength, comparator: (a, b) => a.text === b.text });
  let from = 0;
  return changes?.flatMap(({ added, removed, value }) => {
    if (removed) from += value.length;
    return added || removed ? [] : value.map(({ at }) => ({ base: before[from++]?.at ?? 0, edited: at }));
  });
}

/** Patience diff: the longest run, in order, of the lines that each list has once. It gives places in the lists. */
function uniqueInOrder(before: readonly Line[], after: readonly Line[]): Match[] {
  const placesAfter = uniquePlaces(after.map(({ text }) => text));
  interface Card extends Match {
    readonly previous: Card | undefined;
  }
  const piles: Card[] = [];
  for (const [text, base] of uniquePlaces(before.map(({ text }) => text))) {
    const edited = placesAfter.get(text);
    if (edited === undefined) continue;
    const pile = partitionPoint(piles, (top) => top.edited > edited);
    piles[pile] = { base, edited, previous: piles[pile - 1] };
  }
  const run: Match[] = [];
  for (let card = piles.at(-1); card; card = card.previous) run.push(card);
  return run.reverse();
}

/** The place of each line that occurs once, in their order. */
export function uniquePlaces(lines: readonly string[]): Map<string, number> {
  const places = new Map<string, number>();
  lines.forEach((line, at) => places.set(line, places.has(line) ? -1 : at));
  for (const [line, at] of places) if (at < 0) places.delete(line);
  return places;
}

/** Gives an insertion or a removal one place, whatever else changed, so that two edits of it compare equal. */
function slidDown(hunk: Hunk, base: readonly string[], limit: number): Hunk {
  const { start, end, lines } = hunk;
  if (start < end && lines.length > 0) return hunk;
  let by = 0;
  while (end + by < limit && base[end + by] === (lines[by % lines.length] ?? base[start + by])) by++;
  const turn = by % lines.length;
  return { ...hunk, start: start + by, end: end + by, lines: lines.slice(turn).concat(lines.slice(0, turn)) };
}

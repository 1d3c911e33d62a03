import { diffArrays } from 'diff';

/** Lines `start` to `end` (exclusive) of the base, and what takes their place. */
interface Hunk {
  readonly start: number;
  end: number;
  lines: string[];
}

export interface Conflict {
  /** Where it starts in the base, counted from 1. */
  readonly line: number;
  readonly base: string;
  readonly current: string;
  readonly yours: string;
}

/** Past this, finding the shortest diff takes too long, and all between the first and last change is one hunk. */
export const DIFF_EFFORT = { maxEditLength: 2000, timeout: 250 };

/**
 * Combines two edits of one text, line by line. diff3 and its libraries also call edits of neighbouring lines a
 * conflict; here only edits of the same lines are, and different insertions at one place.
 */
export function merge(
  baseText: string,
  currentText: string,
  yourText: string,
): { text: string; conflicts: Conflict[] } {
  const base = baseText.split('\n');
  const [current, yours] = [hunksOf(base, currentText.split('\n')), hunksOf(base, yourText.split('\n'))];
  const isYours = new Set(yours);
  const merged: Hunk[] = [];
  const conflicts: Conflict[] = [];
  for (const { start, end, hunks } of overlapping([...current, ...yours])) {
    const [theirs, own] = [
      hunks.filter((hunk) => !isYours.has(hunk)),
      hunks.filter((hunk) => isYours.has(hunk)),
    ];
    const [theirLines, ownLines] = [apply(base, theirs, start, end), apply(base, own, start, end)];
    const sides = { current: theirLines.join('\n'), yours: ownLines.join('\n') };
    const agree = sides.current === sides.yours && theirLines.length === ownLines.length;
    if (theirs.length > 0 && own.length > 0 && !agree) {
      conflicts.push({ line: start + 1, base: base.slice(start, end).join('\n'), ...sides });
    }
    merged.push({ start, end, lines: own.length > 0 ? ownLines : theirLines });
  }
  return { text: apply(base, merged, 0, base.length).join('\n'), conflicts };
}

function hunksOf(base: readonly string[], edited: readonly string[]): Hunk[] {
  const shorter = Math.min(base.length, edited.length);
  let [head, tail] = [0, 0];
  while (head < shorter && base[head] === edited[head]) head++;
  while (head + tail < shorter && base.at(-1 - tail) === edited.at(-1 - tail)) tail++;
  const [before, after] = [base.slice(head, base.length - tail), edited.slice(head, edited.length - tail)];
  const changes = diffArrays(before, after, DIFF_EFFORT);
  if (!changes) return [{ start: head, end: head + before.length, lines: after }];

  const hunks: Hunk[] = [];
  let at = head;
  for (const { added, removed, value } of changes) {
    const start = at;
    if (!added) at += value.length;
    if (!added && !removed) continue;
    let hunk = hunks.at(-1);
    if (hunk?.end !== start) hunks.push((hunk = { start, end: start, lines: [] }));
    hunk.end = at;
    if (added) hunk.lines = hunk.lines.concat(value);
  }
  return hunks;
}

/** Groups the hunks that touch the same lines, or that insert at the same place. */
function overlapping(all: Hunk[]): { start: number; end: number; hunks: Hunk[] }[] {
  const groups: { start: number; end: number; hunks: Hunk[] }[] = [];
  for (const hunk of all.sort((a, b) => a.start - b.start || a.end - b.end)) {
    const last = groups.at(-1);
    if (last && (hunk.start < last.end || hunk.end === last.start)) {
      last.end = Math.max(last.end, hunk.end);
      last.hunks.push(hunk);
    } else {
      groups.push({ start: hunk.start, end: hunk.end, hunks: [hunk] });
    }
  }
  return groups;
}

function apply(base: readonly string[], hunks: readonly Hunk[], start: number, end: number): string[] {
  const parts = hunks.flatMap((hunk, at) => [
    base.slice(hunks[at - 1]?.end ?? start, hunk.start),
    hunk.lines,
  ]);
  return [...parts, base.slice(hunks.at(-1)?.end ?? start, end)].flat();
}

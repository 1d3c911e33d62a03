import { isDeepStrictEqual } from 'node:util';
import { trimBlanks } from '../pages/page.js';
import { diffLines, diffLinesFromEnd, uniquePlaces, type Hunk } from './line-diff.js';
import {
  asOne,
  byPlace,
  isFilled,
  isShared,
  regionsOf,
  widened,
  type Landmarks,
  type Region,
} from './merge-regions.js';

export interface Conflict {
  /** Where it starts in the base, counted from 1. */
  readonly line: number;
  readonly base: string;
  readonly current: string;
  readonly yours: string;
  readonly reason: ConflictReason;
}

/** `tooDifferent`: the lines were not compared one by one. `nothingLeft`: the merge would delete the page. */
export type ConflictReason = 'sameLines' | 'tooDifferent' | 'nothingLeft';

/** Lines that merged, or the two sides of a conflict. A side that has no lines is absent. */
export type Part = string | { readonly current?: string | undefined; readonly yours?: string | undefined };

export type Merged =
  | { readonly text: string; readonly conflicts?: undefined }
  | {
      readonly conflicts: readonly [Conflict, ...Conflict[]];
      /** The whole page in order. Joined by line feeds, with one side of each conflict, they give a text to save. */
      readonly parts: readonly Part[];
    };

/** One edit as hunks, twice: with each as late and as early as repeated lines let it lie. */
interface Reading {
  readonly late: Hunk[];
  readonly early: Hunk[];
  /** Those on which the two differ. */
  readonly uncertain: Hunk[];
  readonly unique: ReadonlyMap<string, number>;
}

interface Attempt {
  readonly lines: string[];
  readonly disputed: Region[];
  readonly regions: Region[];
}

/**
 * Combines two edits of one text, line by line. diff3 and its libraries call edits of neighbouring lines a
 * conflict, but a wiki's lines are paragraphs and list items, so here those merge.
 */
export function merge(baseText: string, currentText: string, yourText: string): Merged {
  const base = baseText.split('\n');
  const [current, yours] = [currentText.split('\n'), yourText.split('\n')];
  const [theirs, own] = [readEdit(base, current), readEdit(base, yours)];
  const unique = uniquePlaces(base);
  const landmarks: Landmarks = {
    lines: base,
    all: new Set(base),
    unique,
    isAnchor: (line) => isFilled(line) && unique.has(line) && theirs.unique.has(line) && own.unique.has(line),
    uncertain: new Set([...theirs.uncertain, ...own.uncertain]),
  };
  const refusal = (attempt: Omit<Attempt, 'lines'>, reason?: ConflictReason): Merged => {
    const { regions, disputed } = widened(landmarks, attempt.regions, new Set(attempt.disputed));
    return {
      conflicts: disputed.map((region) => describe(base, region, reason)) as [Conflict, ...Conflict[]],
      parts: partsOf(base, regions, new Set(disputed)),
    };
  };

  const first = combine(base, regionsOf(landmarks, theirs.late, own.late));
  if (first.disputed.length > 0) return refusal(first);
  // Among repeated lines there is more than one way to read an edit. The merge must not depend on which.
  const second = combine(base, regionsOf(landmarks, theirs.early, own.early));
  if (second.disputed.some(({ start, end }) => start < end)) return refusal(second);
  const all = [asOne(first.regions)];
  if (second.disputed.length === 0 && !isDeepStrictEqual(first.lines, second.lines))
    return refusal({ regions: all, disputed: all });

  const text = first.lines.join('\n');
  return trimBlanks(text) === '' ? refusal({ regions: all, disputed: all }, 'nothingLeft') : { text };
}

function readEdit(base: readonly string[], edited: readonly string[]): Reading {
  const [late, early] = [diffLines(base, edited), diffLinesFromEnd(base, edited)];
  const place = ({ start, end, lines }: Hunk): string => `${start} ${end} ${lines.length}`;
  const [latePlaces, earlyPlaces] = [new Set(late.map(place)), new Set(early.map(place))];
  const isCertain = (hunk: Hunk): boolean => latePlaces.has(place(hunk)) && earlyPlaces.has(place(hunk));
  return {
    late,
    early,
    uncertain: [...late, ...early].filter((hunk) => !isCertain(hunk)),
    unique: uniquePlaces(edited),
  };
}

function combine(base: readonly string[], regions: Region[]): Attempt {
  const taken = regions.flatMap(takenOf);
  const disputed = regions.filter(
    (region) =>
      isShared(region) &&
      !isDeepStrictEqual(apply(base, region.current, region), apply(base, region.yours, region)),
  );
  return { lines: apply(base, taken, { start: 0, end: base.length }), disputed, regions };
}

/** For a region that is not disputed. */
function takenOf({ current, yours }: Region): Hunk[] {
  return yours.length > 0 ? yours : current;
}

function partsOf(base: readonly string[], regions: readonly Region[], disputed: ReadonlySet<Region>): Part[] {
  const textOf = (lines: readonly string[]): string | undefined =>
    lines.length > 0 ? lines.join('\n') : undefined;
  const parts: (Part | undefined)[] = [];
  let start = 0;
  let taken: Hunk[][] = [];
  for (const region of regions) {
    if (!disputed.has(region)) {
      taken.push(takenOf(region));
      continue;
    }
    parts.push(textOf(apply(base, taken.flat(), { start, end: region.start })), {
      current: textOf(linesOf(base, region, 'current')),
      yours: textOf(linesOf(base, region, 'yours')),
    });
    [start, taken] = [region.end, []];
  }
  parts.push(textOf(apply(base, taken.flat(), { start, end: base.length })));
  return parts.filter((part) => part !== undefined);
}

/** A region as one edit has it. */
function linesOf(base: readonly string[], region: Region, side: 'current' | 'yours'): string[] {
  const hunks = [region, ...region.repeated].flatMap((each) => each[side]);
  return apply(base, hunks.sort(byPlace), region);
}

function describe(base: readonly string[], region: Region, reason: ConflictReason | undefined): Conflict {
  const { start, current, yours } = region;
  const isRough = [...current, ...yours].some((hunk) => hunk.isRough);
  return {
    line: start + 1,
    base: base.slice(start, region.end).join('\n'),
    current: linesOf(base, region, 'current').join('\n'),
    yours: linesOf(base, region, 'yours').join('\n'),
    reason: reason ?? (isRough ? 'tooDifferent' : 'sameLines'),
  };
}

function apply(
  base: readonly string[],
  hunks: readonly Hunk[],
  { start, end }: Pick<Region, 'start' | 'end'>,
): string[] {
  const parts = hunks.flatMap((hunk, at) => [
    base.slice(hunks[at - 1]?.end ?? start, hunk.start),
    hunk.lines,
  ]);
  return [...parts, base.slice(hunks.at(-1)?.end ?? start, end)].flat();
}

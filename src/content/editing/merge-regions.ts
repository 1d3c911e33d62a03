import { partitionPoint } from '../../foundation/base/lists.js';
import type { Hunk } from './line-diff.js';

/** A stretch of the base, with what each of two edits does to it. */
export interface Region {
  readonly start: number;
  end: number;
  readonly current: Hunk[];
  readonly yours: Hunk[];
  /** Insertions at its edges that one edit makes, and that the other's hunks here already hold. */
  readonly repeated: Region[];
}

/** The first and the last of some regions, by their places in the list. */
type Span = readonly [number, number];

/** What is known of the base's lines. */
export interface Landmarks {
  readonly lines: readonly string[];
  readonly all: ReadonlySet<string>;
  /** The place of each line that occurs once. */
  readonly unique: ReadonlyMap<string, number>;
  /** Whether a line occurs once in the base and in both edits, so that it tells places apart. */
  readonly isAnchor: (line: string) => boolean;
  /** The hunks that would lie elsewhere if the texts were compared from their other end. */
  readonly uncertain: ReadonlySet<Hunk>;
}

/**
 * The stretches that must each be taken from one edit. Besides changes to the same lines, a region joins changes
 * that may be one change seen in two places, since applying both would double or drop a line.
 */
export function regionsOf(base: Landmarks, current: readonly Hunk[], yours: readonly Hunk[]): Region[] {
  const regions = withoutRepeatedInsertions(overlapping(current, yours));
  const clusters = clustersOf(regions, base);
  return grouped(regions, [
    ...clusters.flatMap((cluster) => alikeNeighbours(regions, cluster, base)),
    ...clusters.filter(([first, last]) => isInterleaved(asOne(regions.slice(first, last + 1)), base)),
    ...addedByBoth(regions, base),
    ...movedAgainstRemoval(regions, base),
  ]).map(asOne);
}

/**
 * Widens each dispute over the regions that add or remove a line which it adds. Otherwise the choice of a side would
 * double that line, or drop one that was moved.
 */
export function widened(
  base: Landmarks,
  regions: readonly Region[],
  disputed: ReadonlySet<Region>,
): { regions: Region[]; disputed: Region[] } {
  const addedBy = ({ current, yours }: Region): string[] =>
    [...current, ...yours].flatMap(({ lines }) => lines).filter((line) => isTelling(line, base));
  const adders = new Map(regions.flatMap((region, at) => addedBy(region).map((line) => [line, at] as const)));
  const spans = regions.flatMap((region, at) =>
    [...addedBy(region), ...base.lines.slice(region.start, region.end)].map((line): Span => [
      at,
      adders.get(line) ?? at,
    ]),
  );
  const wide: Region[] = [];
  const all = grouped(regions, spans).flatMap((group) => {
    if (!group.some((region) => disputed.has(region))) return group;
    wide.push(asOne(group));
    return wide.slice(-1);
  });
  return { regions: all, disputed: wide };
}

export function byPlace(one: Hunk, other: Hunk): number {
  return one.start - other.start || one.end - other.end;
}

export function isShared({ current, yours }: Region): boolean {
  return current.length > 0 && yours.length > 0;
}

export function asOne(regions: readonly Region[]): Region {
  return {
    start: regions[0]?.start ?? 0,
    end: regions.at(-1)?.end ?? 0,
    current: regions.flatMap(({ current }) => current),
    yours: regions.flatMap(({ yours }) => yours),
    repeated: regions.flatMap(({ repeated }) => repeated),
  };
}

/** Groups the hunks that change the same lines, or that insert at the same place. */
function overlapping(current: readonly Hunk[], yours: readonly Hunk[]): Region[] {
  const isYours = new Set(yours);
  const regions: Region[] = [];
  for (const hunk of [...current, ...yours].sort(byPlace)) {
    let last = regions.at(-1);
    if (!last || (hunk.start >= last.end && hunk.end !== last.start))
      regions.push((last = { start: hunk.start, end: hunk.end, current: [], yours: [], repeated: [] }));
    last.end = Math.max(last.end, hunk.end);
    last[isYours.has(hunk) ? 'yours' : 'current'].push(hunk);
  }
  return regions;
}

/** Leaves out an insertion that the other edit makes too, as part of its change to the neighbouring lines. */
function withoutRepeatedInsertions(regions: readonly Region[]): Region[] {
  return regions.filter((region, at) => {
    if (region.start < region.end) return true;
    const lines = added(region);
    const startsAs = (other: readonly string[]): boolean => lines.every((line, n) => line === other[n]);
    const [previous, next] = [regions[at - 1], regions[at + 1]];
    const endsPrevious =
      areOpposed(region, previous) &&
      previous.end === region.start &&
      startsAs(added(previous).slice(-lines.length));
    const startsNext = areOpposed(region, next) && next.start === region.end && startsAs(added(next));
    if (!endsPrevious && !startsNext) return true;
    (endsPrevious ? previous : next)?.repeated.push(region);
    return false;
  });
}

/** The runs of regions that have no anchor between them. */
function clustersOf(regions: readonly Region[], { lines, isAnchor }: Landmarks): Span[] {
  const clusters: [number, number][] = [];
  for (const [at, { start }] of regions.entries()) {
    const last = clusters.at(-1);
    if (last && !lines.slice(regions[at - 1]?.end, start).some(isAnchor)) last[1] = at;
    else clusters.push([at, at]);
  }
  return clusters;
}

/** Neighbours in a cluster that add or remove an equal line. */
function alikeNeighbours(regions: readonly Region[], [first, last]: Span, base: Landmarks): Span[] {
  const removed = ({ start, end }: Region): string[] => base.lines.slice(start, end);
  return regions.slice(first, last).flatMap((region, offset): Span[] => {
    const at = first + offset;
    const next = regions[at + 1];
    if (!areOpposed(region, next)) return [];
    const areAlike = [added, removed].some((linesOf) => {
      const lines = new Set(linesOf(region).filter(isFilled));
      return linesOf(next).some((line) => lines.has(line));
    });
    return areAlike ? [[at, at + 1]] : [];
  });
}

/** Whether a cluster has several changes of both edits whose order is a guess. */
function isInterleaved(cluster: Region, { uncertain }: Landmarks): boolean {
  const hunks = [...cluster.current, ...cluster.yours];
  return isShared(cluster) && hunks.length > 2 && hunks.some((hunk) => uncertain.has(hunk));
}

/** One edit adds something, all of which the other adds elsewhere. */
function addedByBoth(regions: readonly Region[], base: Landmarks): Span[] {
  const adders = { current: new Map<string, number>(), yours: new Map<string, number>() };
  for (const [at, region] of regions.entries())
    for (const line of isShared(region) ? [] : added(region)) adders[sideOf(region)].set(line, at);
  return regions.flatMap((region, at): Span[] => {
    const others = adders[sideOf(region) === 'yours' ? 'current' : 'yours'];
    const lines = isShared(region) ? [] : added(region).filter((line) => isTelling(line, base));
    const other = lines.every((line) => others.has(line)) ? others.get(lines[0] ?? '\n') : undefined;
    return other === undefined ? [] : [[at, other]];
  });
}

/** Both edits take a line from its place, and one of them puts it somewhere that the other does not. */
function movedAgainstRemoval(regions: readonly Region[], { unique }: Landmarks): Span[] {
  return regions.flatMap((region, at) =>
    (isShared(region) ? [] : added(region).filter(isFilled)).flatMap((line): Span[] => {
      const place = unique.get(line) ?? -1;
      const from = partitionPoint(regions, ({ end }) => end > place);
      const origin = regions[from];
      return origin && origin.start <= place && isShared(origin) ? [[at, from]] : [];
    }),
  );
}

function grouped(regions: readonly Region[], spans: readonly Span[]): Region[][] {
  const reach = regions.map((_region, at) => at);
  for (const span of spans) {
    const first = Math.min(...span);
    reach[first] = Math.max(reach[first] ?? 0, ...span);
  }
  const result: Region[][] = [];
  for (let first = 0, last = 0; first < regions.length; first = ++last) {
    for (let at = first; at <= last; at++) last = Math.max(last, reach[at] ?? 0);
    result.push(regions.slice(first, last + 1));
  }
  return result;
}

/** Whether each belongs to one edit alone, and not to the same one. */
function areOpposed(one: Region, other: Region | undefined): other is Region {
  return other !== undefined && !isShared(one) && !isShared(other) && sideOf(one) !== sideOf(other);
}

function sideOf({ yours }: Region): 'current' | 'yours' {
  return yours.length > 0 ? 'yours' : 'current';
}

/** For a region of one edit, which has one hunk. */
function added(region: Region): readonly string[] {
  return region[sideOf(region)][0]?.lines ?? [];
}

/** Lines that the base repeats are only markup. */
function isTelling(line: string, { all, unique }: Landmarks): boolean {
  return isFilled(line) && (unique.has(line) || !all.has(line));
}

export function isFilled(line: string): boolean {
  return line.trim() !== '';
}

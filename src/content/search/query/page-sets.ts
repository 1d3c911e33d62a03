/** Page keys in rising order. */
export type PageSet = Int32Array;

// A small set passes through a large one in strides.
const STRIDE = 16;
const FEW = 2048;
const NO_KEY = 2 ** 31 - 1;

export function intersect(a: PageSet, b: PageSet): PageSet {
  return a.length <= b.length ? sift(a, b, true) : sift(b, a, true);
}

export function without(all: PageSet, unwanted: PageSet): PageSet {
  return sift(all, unwanted, false);
}

function sift(all: PageSet, others: PageSet, isShared: boolean): PageSet {
  const kept = new Int32Array(all.length + 1);
  let length = 0;
  if (others.length < STRIDE * all.length && all.length > FEW) {
    // Sets of like size: marking one is faster than walking both, whose branches the processor cannot guess.
    const marked = marksOf([others], all.at(-1) ?? 0);
    const flip = isShared ? 0 : 1;
    for (let at = 0; at < all.length; at++) length += (marked[(kept[length] = all[at] ?? 0)] ?? 0) ^ flip;
    return kept.subarray(0, length);
  }
  for (let inAll = 0, at = 0; inAll < all.length; inAll++) {
    const key = all[inAll] ?? 0;
    at = advance(others, at, key);
    if ((at < others.length && others[at] === key) === isShared) kept[length++] = key;
  }
  return kept.subarray(0, length);
}

/** The first place from `start` on whose key is not below `key`. */
export function advance(keys: PageSet, start: number, key: number): number {
  let at = start;
  while (at + STRIDE < keys.length && (keys[at + STRIDE] ?? 0) < key) at += STRIDE;
  while (at < keys.length && (keys[at] ?? 0) < key) at++;
  return at;
}

export function union(a: PageSet, b: PageSet): PageSet {
  if (a.length === 0 || b.length === 0) return a.length === 0 ? b : a;
  const all = new Int32Array(a.length + b.length);
  let length = 0;
  for (let inA = 0, inB = 0; inA < a.length || inB < b.length;) {
    const ofA = inA < a.length ? (a[inA] ?? 0) : NO_KEY;
    const ofB = inB < b.length ? (b[inB] ?? 0) : NO_KEY;
    all[length++] = Math.min(ofA, ofB);
    if (ofA <= ofB) inA++;
    if (ofB <= ofA) inB++;
  }
  return all.subarray(0, length);
}

export function unionOfAll(sets: readonly PageSet[]): PageSet {
  const most = sets.reduce((sum, { length }) => sum + length, 0);
  if (sets.length < 2 || most <= FEW) return sets.reduce(union, new Int32Array(0));
  const marked = marksOf(sets);
  const all = new Int32Array(Math.min(most, marked.length) + 1);
  let length = 0;
  for (let key = 0; key < marked.length; key++) {
    all[length] = key;
    length += marked[key] ?? 0;
  }
  return all.subarray(0, length);
}

/** By key, at least up to `lastKey`: 1 for those that are in any of the sets. */
function marksOf(sets: readonly PageSet[], lastKey = 0): Uint8Array {
  const marked = new Uint8Array(1 + sets.reduce((last, set) => Math.max(last, set.at(-1) ?? 0), lastKey));
  for (const set of sets) for (let at = 0; at < set.length; at++) marked[set[at] ?? 0] = 1;
  return marked;
}

/** Several times as fast as a typed array's own `filter`. */
export function keep(all: PageSet, passes: (key: number, at: number) => boolean): PageSet {
  const kept = new Int32Array(all.length);
  let length = 0;
  for (let at = 0; at < all.length; at++) if (passes(all[at] ?? 0, at)) kept[length++] = all[at] ?? 0;
  return kept.subarray(0, length);
}

/** Visits the keys that both sets have, with the position of each in both. */
export function forEachShared(a: PageSet, b: PageSet, visit: (inA: number, inB: number) => void): void {
  for (let inA = 0, inB = 0; inA < a.length && inB < b.length;) {
    const difference = (a[inA] ?? 0) - (b[inB] ?? 0);
    if (difference === 0) visit(inA++, inB++);
    else if (difference < 0) inA = advance(a, inA + 1, b[inB] ?? 0);
    else inB = advance(b, inB + 1, a[inA] ?? 0);
  }
}

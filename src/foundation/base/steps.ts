import { setImmediate } from 'node:timers/promises';
import { timeSlicer } from './time-slicer.js';

/** A computation that yields often, so that whoever runs it can let other calls in between. */
export type Steps<Result> = Generator<void, Result, void>;

/** Is called as a long task advances. */
export type Progress = (done: number, total: number) => void;

/**
 * Runs to the end. All such computations together hold the event loop for a few milliseconds at a time.
 * Each pause also waits for `inPause`.
 */
export async function runPaced<Result>(steps: Steps<Result>, inPause?: () => Promise<void>): Promise<Result> {
  if (timeSlicer.isOverBudget()) await setImmediate();
  for (let isFirst = true; ; isFirst = false) {
    const started = performance.now();
    const sliceEnd = started + timeSlicer.remainingMs(isFirst);
    let step = steps.next();
    while (!step.done && performance.now() < sliceEnd) step = steps.next();
    timeSlicer.spend(performance.now() - started);
    if (step.done) return step.value;
    if (inPause) await inPause();
    await timeSlicer.waitToResume();
  }
}

/** Runs to the end without pausing. */
export function runSync<Result>(steps: Steps<Result>): Result {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

/** Wraps a short computation that cannot pause, so that `runPaced` counts its time. */
export function* inOneStep<Result>(compute: () => Result): Steps<Result> {
  yield;
  return compute();
}

const ITEMS_PER_STEP = 2048;

export function* forEachInSteps<Item>(items: Iterable<Item>, visit: (item: Item) => unknown): Steps<void> {
  let count = 0;
  for (const item of items) {
    visit(item);
    if (++count % ITEMS_PER_STEP === 0) yield;
  }
  yield;
}

/** A merge sort, for lists that the engine's own sort would take too long over. */
export function* sortedInSteps<Item>(
  items: readonly Item[],
  compare: (a: Item, b: Item) => number,
): Steps<Item[]> {
  if (items.length <= ITEMS_PER_STEP) {
    yield;
    return [...items].sort(compare);
  }
  const left = yield* sortedInSteps(items.slice(0, items.length >> 1), compare);
  const right = yield* sortedInSteps(items.slice(items.length >> 1), compare);
  const merged: Item[] = [];
  let next = 0;
  yield* forEachInSteps(left, (item) => {
    while (next < right.length && compare(right[next] as Item, item) < 0) merged.push(right[next++] as Item);
    merged.push(item);
  });
  return merged.concat(right.slice(next));
}

import { setImmediate as nextTurn } from 'node:timers/promises';

/** A computation that yields often, so that whoever runs it can let other calls in between. */
export type Steps<Result> = Generator<void, Result, void>;

/** Hears how far a long task has come. */
export type Progress = (done: number, total: number) => void;

const SLICE_MS = 4;

/** Runs to the end without holding the event loop for more than a few milliseconds at a time. */
export async function runPaced<Result>(steps: Steps<Result>): Promise<Result> {
  let sliceEnd = performance.now() + SLICE_MS;
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
    if (performance.now() < sliceEnd) continue;
    await nextTurn();
    sliceEnd = performance.now() + SLICE_MS;
  }
}

export function runAtOnce<Result>(steps: Steps<Result>): Result {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

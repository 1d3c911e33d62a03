import { Batcher } from './batcher.js';

/**
 * Runs `task` once for all concurrent callers. One who calls during a run shares the next run, not the current one,
 * so that a result is never older than the call.
 */
export function singleFlight<Output>(task: () => Promise<Output>): () => Promise<Output> {
  const batcher = new Batcher<undefined, Output>(async (jobs) => {
    const output = await task();
    for (const job of jobs) job.resolve(output);
  });
  return () => batcher.add(undefined);
}

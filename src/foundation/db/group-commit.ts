import { Batcher, type Job } from '../base/batcher.js';
import type { Database } from './database.js';
import { classifyError } from './errors.js';
import type { Transaction } from './write-queue.js';

/** Gives for each input its result, or the reason why it was left out. It may run more than once. */
type StoreTogether<Input, Output> = (
  transaction: Transaction,
  inputs: readonly Input[],
) => Promise<(Output | Error)[]>;

/** Writes of one kind that wait together are made by the same statements, which cost more than their rows do. */
export class GroupCommit<Input, Output> {
  private readonly batcher: Batcher<Input, Output>;

  constructor(
    private readonly database: Database,
    private readonly storeTogether: StoreTogether<Input, Output>,
    mostAtOnce: number,
  ) {
    this.batcher = new Batcher((jobs) => this.write(jobs), mostAtOnce);
  }

  /** Resolves once it is on disk. */
  commit(input: Input): Promise<Output> {
    return this.batcher.add(input);
  }

  private async write(jobs: readonly Job<Input, Output>[]): Promise<void> {
    const inputs = jobs.map(({ input }) => input);
    const progress = { reachedCommit: false };
    try {
      const outcomes = await this.database.write(async (transaction) => {
        const stored = await this.storeTogether(transaction, inputs);
        await transaction.later.send();
        progress.reachedCommit = true;
        return stored;
      });
      outcomes.forEach((outcome, at) =>
        outcome instanceof Error ? jobs[at]?.reject(outcome) : jobs[at]?.resolve(outcome),
      );
    } catch (error) {
      // If the database refused the rows of one, the others succeed when each is tried alone. That is unsafe once
      // the COMMIT was sent, which may have been stored although it failed.
      if (jobs.length > 1 && !progress.reachedCommit && !classifyError(error))
        await Promise.all(jobs.map((job) => this.write([job])));
      else for (const job of jobs) job.reject(error);
    }
  }
}

import { setTimeout as sleep } from 'node:timers/promises';
import type { Knex } from 'knex';
import { Batcher, type Job } from '../base/batcher.js';
import { classifyError } from './errors.js';
import { execute } from './statement.js';
import { lockState, storeState, type WikiState } from './state.js';

/** A transaction that holds the wiki's write lock. Changes to `state` are stored with it. */
export interface Transaction {
  readonly knex: Knex;
  readonly state: WikiState;
}

/** May run more than once, so it must do nothing but read and write through the transaction. */
export type Write<Result> = (transaction: Transaction) => Promise<Result>;

export type CommitListener = (before: WikiState, after: WikiState) => void;

type WriteJob = Job<Write<unknown>, unknown>;

// PostgreSQL slows down past 64 savepoints in one transaction.
const WRITES_PER_COMMIT = 32;
const ATTEMPTS = 4;

/** Runs writes one at a time. Those that wait together share one commit, and so one disk flush. */
export class WriteQueue {
  private readonly batcher = new Batcher((jobs: readonly WriteJob[]) => this.commit(jobs), WRITES_PER_COMMIT);

  constructor(
    private readonly writer: Knex,
    private readonly onCommit: CommitListener,
  ) {}

  /** Resolves once the write is durable. If it throws, none of it is stored. */
  add<Result>(write: Write<Result>): Promise<Result> {
    return this.batcher.add(write) as Promise<Result>;
  }

  private async commit(jobs: readonly WriteJob[]): Promise<void> {
    for (let attempt = 1; ; attempt++) {
      try {
        return await this.tryCommit(jobs);
      } catch (error) {
        if (attempt === ATTEMPTS || classifyError(error) !== 'conflict') throw error;
        await sleep(Math.random() * 10 * 2 ** attempt);
      }
    }
  }

  private async tryCommit(jobs: readonly WriteJob[]): Promise<void> {
    const answers: (() => void)[] = [];
    const [before, after] = await this.writer.transaction(async (knex) => {
      const locked = await lockState(knex);
      const transaction = { knex, state: { ...locked } };
      for (const job of jobs) {
        answers.push(
          await (jobs.length === 1 ? runAlone(job, transaction) : runInSavepoint(job, transaction)),
        );
      }
      await storeState(knex, locked, transaction.state);
      return [locked, transaction.state] as const;
    });
    this.onCommit(before, after);
    for (const answer of answers) answer();
  }
}

async function runAlone(job: WriteJob, transaction: Transaction): Promise<() => void> {
  const result = await job.input(transaction);
  return () => job.resolve(result);
}

/** One write's failure must leave the others in the commit untouched. */
async function runInSavepoint(job: WriteJob, transaction: Transaction): Promise<() => void> {
  const stateBefore = { ...transaction.state };
  await execute(transaction.knex, { sql: 'savepoint one_write', values: [] });
  try {
    return await runAlone(job, transaction);
  } catch (error) {
    const errorClass = classifyError(error);
    if (errorClass === 'conflict' || errorClass === 'outage') throw error;
    await execute(transaction.knex, { sql: 'rollback to savepoint one_write', values: [] });
    Object.assign(transaction.state, stateBefore);
    return () => job.reject(error);
  }
}

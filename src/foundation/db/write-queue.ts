import type { Knex } from 'knex';
import { setTimeout as sleep } from 'node:timers/promises';
import { Batcher, type Job } from '../base/batcher.js';
import { REFUSAL_MS, type Deadlines } from './deadlines.js';
import { classifyError, isReadOnly, Stall } from './errors.js';
import { LaterWrites } from './later-writes.js';
import { lockState, stateUpdates, type WikiState } from './state.js';
import { execute } from './statement.js';

/** A transaction that holds the wiki's write lock. Changes to `state` are stored with it. */
export interface Transaction {
  readonly knex: Knex;
  readonly state: WikiState;
  /** The state when this write began. */
  readonly before: Readonly<WikiState>;
  /** They are sent when the write's function returns. */
  readonly later: LaterWrites;
}

/** May run more than once, so it must do nothing but read and write through the transaction. */
export type Write<Result> = (transaction: Transaction) => Promise<Result>;

export type CommitListener = (before: WikiState, after: WikiState) => void;

type WriteJob = Job<Write<unknown>, unknown>;

// PostgreSQL slows down past 64 savepoints in one transaction.
const WRITES_PER_COMMIT = 32;
const LONGEST_PAUSE_MS = 200;

/**
 * Runs writes one at a time. Those that wait together share one commit, and so one disk flush.
 *
 * A write may run for any time, but waits for its turn only until the deadline. Then all writes are refused until
 * the lock can be had again, so that callers in the queues before this one do not each wait as long in turn.
 */
export class WriteQueue {
  private readonly batcher = new Batcher((jobs: readonly WriteJob[]) => this.commit(jobs), WRITES_PER_COMMIT);
  /** Refuses each write that has not begun. */
  private readonly waiting = new Set<() => void>();
  private isStalled = false;
  private isClosed = false;

  constructor(
    private readonly writer: Knex,
    private readonly deadlines: Deadlines,
    private readonly onCommit: CommitListener,
  ) {}

  /** Resolves once the write is durable. If it throws, none of it is stored. */
  add<Result>(write: Write<Result>): Promise<Result> {
    if (this.isStalled) return Promise.reject(lockIsHeld());
    return new Promise((resolve, reject) => {
      let isRefused = false;
      const deadline = setTimeout(() => this.stall(), this.deadlines.answerMs);
      const endWait = (): void => {
        clearTimeout(deadline);
        this.waiting.delete(refuse);
      };
      const refuse = (): void => {
        isRefused = true;
        endWait();
        reject(lockIsHeld());
      };
      this.waiting.add(refuse);
      const done = this.batcher.add((transaction) => {
        endWait();
        return isRefused ? Promise.resolve() : write(transaction);
      });
      (done as Promise<Result>).finally(endWait).then(resolve, reject);
    });
  }

  /** Stops trying for a lock that someone else holds. */
  close(): void {
    this.isClosed = true;
  }

  private stall(): void {
    if (this.isStalled) return;
    this.isStalled = true;
    for (const refuse of this.waiting) refuse();
    void Promise.all([this.untilLockIsFree(), sleep(REFUSAL_MS)]).then(() => (this.isStalled = false));
  }

  private async untilLockIsFree(): Promise<void> {
    while (!this.isClosed) {
      try {
        await this.batcher.add(() => Promise.resolve());
        return;
      } catch (error) {
        if (!isStall(error)) return;
        await sleep(LONGEST_PAUSE_MS);
      }
    }
  }

  private async commit(jobs: readonly WriteJob[]): Promise<void> {
    const { answerMs, lockMs } = this.deadlines;
    const lastTryAt = performance.now() + answerMs - lockMs / 2;
    for (let attempt = 1; ; attempt++) {
      try {
        return await this.tryCommit(jobs);
      } catch (error) {
        // The pool has dropped its connections by now, and a new one may reach the new primary.
        if (isReadOnly(error) && attempt === 1) continue;
        if (classifyError(error) !== 'conflict' || performance.now() > lastTryAt || this.isClosed) {
          if (isStall(error)) this.stall();
          throw error;
        }
        await sleep(Math.random() * Math.min(10 * 2 ** attempt, LONGEST_PAUSE_MS));
      }
    }
  }

  private async tryCommit(jobs: readonly WriteJob[]): Promise<void> {
    const answers: (() => void)[] = [];
    const [before, after] = await this.writer.transaction(async (knex) => {
      const locked = await lockState(knex);
      const state = { ...locked };
      const later = new LaterWrites(knex);
      for (const job of jobs) {
        const own = jobs.length === 1 ? later : new LaterWrites(knex);
        const transaction = { knex, state, before: { ...state }, later: own };
        answers.push(await (jobs.length === 1 ? run(job, transaction) : runInSavepoint(job, transaction)));
      }
      // A lone write's statements go with this one, which saves a round trip.
      later.add(stateUpdates(knex, locked, state));
      await later.send();
      return [locked, state] as const;
    });
    this.onCommit(before, after);
    for (const answer of answers) answer();
  }
}

function lockIsHeld(): Stall {
  return new Stall('the write lock has not come free in time');
}

/** A conflict leaves the queue only after it has been retried until the deadline. */
export function isStall(error: unknown): boolean {
  return error instanceof Stall || classifyError(error) === 'conflict';
}

async function run(job: WriteJob, transaction: Transaction): Promise<() => void> {
  const result = await job.input(transaction);
  return () => job.resolve(result);
}

/** One write's failure must leave the others in the commit untouched. */
async function runInSavepoint(job: WriteJob, transaction: Transaction): Promise<() => void> {
  await execute(transaction.knex, { sql: 'savepoint one_write', values: [] });
  try {
    const answer = await run(job, transaction);
    await transaction.later.send();
    return answer;
  } catch (error) {
    const errorClass = classifyError(error);
    if (errorClass === 'conflict' || errorClass === 'outage') throw error;
    await execute(transaction.knex, { sql: 'rollback to savepoint one_write', values: [] });
    Object.assign(transaction.state, transaction.before);
    return () => job.reject(error);
  }
}

import { join } from 'node:path';
import type { Piscina } from 'piscina';
import { Fault } from './fault.js';
import { FairSemaphore } from './fair-semaphore.js';
import { HUGE_TEXT } from './text-sizes.js';
import type { Log } from './log.js';
import { PACKAGE_ROOT } from './package-info.js';

const THREADS = 2;
const HEAP_MB = 768;
/** A thread keeps the memory that its largest task took, so an idle one ends. */
const IDLE_MS = 10_000;
/** Far above what any known text takes. It guards against a quadratic case that nobody has found yet. */
const TIMEOUT_MS = 30_000;

/** The entry points that tools/build.js writes to dist/tasks/. Each has its function as its default export. */
type TaskName = 'markdown' | 'merge' | 'diff';

export interface TaskOptions {
  readonly caller: string;
  /** Of the longest text in the input, in characters. */
  readonly length: number;
  /** Starts the message of a fault, as in "the edits were not merged". */
  readonly failure: string;
}

/** The machine may only have been busy, so the same task can succeed later. */
export class TaskTimeout extends Fault {}

/** The same task would run out of memory again. */
export class TaskOutOfMemory extends Fault {}

/**
 * Runs functions of plain values off the event loop. A caller gets one thread at a time, and all huge texts together
 * get one, so neither can occupy the whole pool.
 */
export class ThreadPool {
  private readonly threads = new FairSemaphore('long pages', { running: THREADS, perCaller: 1 });
  private readonly hugeTexts = new FairSemaphore('large pages', { running: 1, waiting: 32 });
  private pool: Promise<Piscina> | undefined;

  constructor(private readonly log: Log) {}

  /** `Task` is the type of the function that `name` stands for. */
  run<Task extends (input: never) => unknown>(
    name: TaskName,
    input: Parameters<Task>[0],
    { caller, length, failure }: TaskOptions,
  ): Promise<ReturnType<Task>> {
    const onThread = (): Promise<ReturnType<Task>> =>
      this.threads.run(() => this.runNow(name, input, failure) as Promise<ReturnType<Task>>, caller);
    return length > HUGE_TEXT ? this.hugeTexts.run(onThread, caller) : onThread();
  }

  /** Waits for the tasks that are running. */
  async close(): Promise<void> {
    await (await this.pool)?.close();
  }

  private async runNow(name: TaskName, input: unknown, failure: string): Promise<unknown> {
    const pool = await (this.pool ??= this.createPool());
    const signal = AbortSignal.timeout(TIMEOUT_MS);
    try {
      return await pool.run(input, { filename: join(PACKAGE_ROOT, `dist/tasks/${name}.js`), signal });
    } catch (error) {
      if (signal.aborted)
        throw new TaskTimeout('unavailable', `${failure} within ${TIMEOUT_MS / 1000} seconds; try again`);
      if ((error as NodeJS.ErrnoException).code === 'ERR_WORKER_OUT_OF_MEMORY')
        throw new TaskOutOfMemory('limitExceeded', `${failure} within ${HEAP_MB} MB of memory`);
      throw error;
    }
  }

  private async createPool(): Promise<Piscina> {
    const { Piscina } = await import('piscina');
    const pool = new Piscina({
      minThreads: 0,
      maxThreads: THREADS,
      idleTimeout: IDLE_MS,
      resourceLimits: { maxOldGenerationSizeMb: HEAP_MB },
      // The flags of a program that embeds the wiki, such as --input-type, can keep a thread from starting.
      execArgv: [],
    });
    pool.on('error', (err: unknown) => this.log.error({ err }, 'a worker thread failed'));
    return pool;
  }
}

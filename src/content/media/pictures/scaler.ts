import { fork, type ChildProcess } from 'node:child_process';
import { join } from 'node:path';
import { FairSemaphore } from '../../../foundation/base/fair-semaphore.js';
import type { Log } from '../../../foundation/base/log.js';
import { PACKAGE_ROOT } from '../../../foundation/base/package-info.js';
import type { Size } from '../../../foundation/base/picture-size.js';
import type { BlobStore } from '../blob-store.js';
import type { StoredFile } from '../file-table.js';
import { Unscalable, type Answer, type Job, type Scaling, type Thumbnail } from './jobs.js';

const PROGRAM = join(PACKAGE_ROOT, 'dist/scaling-process.js');
const LARGEST_FILE = 64 * 2 ** 20;
const LONGEST_MS = 20_000;
/** A process keeps the memory that its largest picture took, so an idle one ends. */
const IDLE_MS = 60_000;
/** libvips and its decoders tell these from damage only in words. */
const LACK_OF_RESOURCES = /memory|alloc|temporarily unavailable|no space left|too many open files/i;

/**
 * Decodes pictures in child processes. `ThreadPool` would not be safe, since libvips is native code: a file that crashes
 * it would end the server, ending a thread does not stop it, and it takes the libuv threads that sign-in needs.
 */
export class Scaler {
  private readonly semaphore = new FairSemaphore('pictures', { running: 2, waiting: 256 });
  private readonly processes = new Set<ScalingProcess>();

  constructor(
    private readonly blobs: BlobStore,
    private readonly log: Log,
  ) {}

  /** `scale` and `measure` must be called inside `work`. */
  withPermit<Result>(caller: string, work: () => Promise<Result>): Promise<Result> {
    return this.semaphore.run(work, caller);
  }

  scale(file: StoredFile, scaling: Scaling): Promise<Thumbnail> {
    return this.ask(file, { scale: scaling }) as Promise<Thumbnail>;
  }

  measure(file: StoredFile): Promise<Size> {
    return this.ask(file, { measure: true }) as Promise<Size>;
  }

  async close(): Promise<void> {
    await Promise.all(Array.from(this.processes, (child) => child.end()));
  }

  private async ask(file: StoredFile, job: Job): Promise<Thumbnail | Size> {
    if (file.size > LARGEST_FILE) throw new Unscalable(`it has more than ${LARGEST_FILE / 2 ** 20} MiB`);
    const child = [...this.processes].find(({ isIdle }) => isIdle) ?? this.start();
    const answer = await child.ask(this.blobs.read(file), job);
    if (!answer) {
      this.log.warn({ id: file.id, stderr: child.stderr }, 'the process that scales pictures failed');
      throw new Unscalable('it took too long, or its decoder failed', true);
    }
    if ('problem' in answer) throw new Unscalable(answer.problem, LACK_OF_RESOURCES.test(answer.problem));
    return answer.result;
  }

  private start(): ScalingProcess {
    const child = new ScalingProcess();
    this.processes.add(child);
    void child.ended.then(() => this.processes.delete(child));
    return child;
  }
}

class ScalingProcess {
  isIdle = false;
  /** The start of what it wrote to standard error, such as why sharp does not load. */
  stderr = '';
  readonly ended: Promise<void>;
  private readonly process: ChildProcess;
  private timer: NodeJS.Timeout | undefined;
  private answer: ((answer?: Answer) => void) | undefined;

  constructor() {
    const child = (this.process = fork(PROGRAM, {
      execArgv: [],
      serialization: 'advanced',
      stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
      // The server's own environment holds its secrets.
      env: { PATH: process.env.PATH, LD_LIBRARY_PATH: process.env.LD_LIBRARY_PATH, MALLOC_ARENA_MAX: '2' },
    }));
    child.stderr?.on('data', (text) => (this.stderr = (this.stderr + String(text)).slice(0, 2000)));
    child.on('message', (answer) => this.answer?.(answer as Answer));
    child.on('disconnect', () => (this.isIdle = false));
    child.on('error', (error) => (this.stderr ||= error.message));
    this.ended = new Promise((resolve) => child.once('close', resolve)).then(() => this.answer?.());
  }

  /** Undefined if the process ended first. */
  async ask(content: AsyncIterable<Buffer>, job: Job): Promise<Answer | undefined> {
    this.isIdle = false;
    clearTimeout(this.timer);
    const answered = new Promise<Answer | undefined>((resolve) => (this.answer = resolve));
    try {
      for await (const chunk of content) await this.send(chunk);
    } catch (error) {
      await this.end();
      throw error;
    }
    this.endAfter(LONGEST_MS);
    await this.send(job);
    const answer = await answered;
    this.endAfter(IDLE_MS);
    this.isIdle = this.process.connected && !this.process.killed;
    return answer;
  }

  end(): Promise<void> {
    this.isIdle = false;
    clearTimeout(this.timer);
    this.process.kill('SIGKILL');
    return this.ended;
  }

  private endAfter(milliseconds: number): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => void this.end(), milliseconds).unref();
  }

  /** A failure shows as the end of the process. */
  private send(message: Buffer | Job): Promise<unknown> {
    return new Promise((sent) =>
      this.process.connected ? this.process.send(message, sent) : sent(undefined),
    );
  }
}

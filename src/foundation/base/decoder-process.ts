import { fork, type ChildProcess } from 'node:child_process';
import { join } from 'node:path';
import { PACKAGE_ROOT } from './package-info.js';

/** A process keeps the memory that its largest file took, so an idle one ends. */
const IDLE_MS = 60_000;

/** A child process that gets a file's chunks, then a job, and answers. It is killed if that takes too long. */
export class DecoderProcess<Job extends object, Answer> {
  isIdle = false;
  /** The start of what it wrote to standard error, such as why a library does not load. */
  stderr = '';
  readonly ended: Promise<void>;
  private readonly process: ChildProcess;
  private timer: NodeJS.Timeout | undefined;
  private answer: ((answer?: Answer) => void) | undefined;

  /** `program` is one that tools/build.js writes to dist/. */
  constructor(
    program: string,
    private readonly longestMs: number,
  ) {
    const child = (this.process = fork(join(PACKAGE_ROOT, `dist/${program}.js`), {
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
    this.endAfter(this.longestMs);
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

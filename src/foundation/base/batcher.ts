export interface Job<Input, Output> {
  readonly input: Input;
  readonly resolve: (output: Output) => void;
  readonly reject: (error: unknown) => void;
}

/**
 * Serves concurrent callers with one round trip. One batch runs at a time, and a caller only ever joins a
 * batch that has not started, so what it gets is never older than its call.
 */
export class Batcher<Input, Output> {
  private readonly waiting: Job<Input, Output>[] = [];
  private running = false;

  /** `run` settles each job. If it throws, the jobs that it has not settled fail with that error. */
  constructor(
    private readonly run: (jobs: readonly Job<Input, Output>[]) => Promise<void>,
    private readonly maxBatch = Infinity,
  ) {}

  add(input: Input): Promise<Output> {
    return new Promise((resolve, reject) => {
      this.waiting.push({ input, resolve, reject });
      this.schedule();
    });
  }

  private schedule(): void {
    if (this.running || this.waiting.length === 0) return;
    this.running = true;
    // Waiting one iteration of the event loop lets every request that has already been read join in.
    setImmediate(() => void this.runBatch());
  }

  private async runBatch(): Promise<void> {
    const jobs = this.waiting.splice(0, this.maxBatch);
    try {
      await this.run(jobs);
    } catch (error) {
      for (const job of jobs) job.reject(error);
    }
    this.running = false;
    this.schedule();
  }
}

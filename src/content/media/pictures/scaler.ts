import { DecoderProcess } from '../../../foundation/base/decoder-process.js';
import { FairSemaphore } from '../../../foundation/base/fair-semaphore.js';
import type { Log } from '../../../foundation/base/log.js';
import type { Size } from '../../../foundation/base/picture-size.js';
import type { BlobStore } from '../blob-store.js';
import type { StoredFile } from '../file-table.js';
import { Unscalable, type Answer, type Job, type Scaling, type Thumbnail } from './jobs.js';

type ScalingProcess = DecoderProcess<Job, Answer>;

const LARGEST_FILE = 64 * 2 ** 20;
const LONGEST_MS = 20_000;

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
    if ('result' in answer) return answer.result;
    const { problem, isPassing } = answer;
    if (isPassing) this.log.warn({ id: file.id, problem }, 'a picture that may be sound was not scaled');
    throw new Unscalable(problem, isPassing);
  }

  private start(): ScalingProcess {
    const child: ScalingProcess = new DecoderProcess('scaling-process', LONGEST_MS);
    this.processes.add(child);
    void child.ended.then(() => this.processes.delete(child));
    return child;
  }
}

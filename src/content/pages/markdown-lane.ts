import { once } from 'node:events';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { Fault } from '../../foundation/base/fault.js';
import { Gate } from '../../foundation/base/gate.js';
import { PACKAGE_ROOT } from '../../foundation/base/package-info.js';
import type { MarkdownRules } from '../markup/markdown/reading.js';

const PROGRAM = join(PACKAGE_ROOT, 'dist/markdown-thread.js');
const THREAD_OPTIONS = { execArgv: [], resourceLimits: { maxOldGenerationSizeMb: 768 } };
/** A thread keeps the memory that its largest text took, so an idle one ends. */
const IDLE_MS = 10_000;
/** Far above any known text. It is for a quadratic case that nobody has found yet. */
const LONGEST_MS = 30_000;

/** A thread that parses one text at a time, with callers taking turns. It starts when it is first needed. */
export class MarkdownLane {
  private readonly turns = new Gate('Markdown pages', { running: 1 });
  private thread: Worker | undefined;
  private idle: NodeJS.Timeout | undefined;

  /** The packed nodes, or undefined if the text needs too much memory. To run out of time is a fault, since it may pass. */
  parse(text: string, rules: MarkdownRules, caller: string): Promise<Uint8Array[] | undefined> {
    return this.turns.run(async () => {
      clearTimeout(this.idle);
      const thread = (this.thread ??= new Worker(PROGRAM, THREAD_OPTIONS));
      thread.ref();
      try {
        thread.postMessage({ text, rules });
        const [packets] = (await once(thread, 'message', { signal: AbortSignal.timeout(LONGEST_MS) })) as [
          Uint8Array[],
        ];
        thread.unref();
        this.idle = setTimeout(() => void this.stop(), IDLE_MS).unref();
        return packets;
      } catch (error) {
        await this.stop();
        const { code } = error as NodeJS.ErrnoException;
        if (code === 'ERR_WORKER_OUT_OF_MEMORY') return undefined;
        if (code !== 'ABORT_ERR') throw error;
        throw new Fault(
          'unavailable',
          `a Markdown text was not parsed within ${LONGEST_MS / 1000} seconds; try again`,
        );
      }
    }, caller);
  }

  /** Waits for the texts that are under way. */
  close(): Promise<void> {
    return this.turns.run(() => this.stop());
  }

  private async stop(): Promise<void> {
    const { thread } = this;
    clearTimeout(this.idle);
    this.thread = undefined;
    await thread?.terminate();
  }
}

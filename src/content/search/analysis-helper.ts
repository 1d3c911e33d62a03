import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import type { Log } from '../../foundation/base/log.js';
import { PACKAGE_ROOT } from '../../foundation/base/package-info.js';
import type { Settings } from '../../foundation/settings/settings.js';
import type { Analysable, PackedAnalysis } from './analysis.js';

const PROGRAM = join(PACKAGE_ROOT, 'dist/src/server/analysis-thread.js');
const THREAD_OPTIONS = { execArgv: [], resourceLimits: { maxYoungGenerationSizeMb: 12 } };
/** Below this many pages a second, the thread is not worth its memory. */
const BUSY_RATE = 100;
const IDLE_MS = 60_000;
/** With more waiting, the main thread is sooner done by itself. */
const MOST_WAITING = 4;
/** Longer texts take turns on the main thread, so that none holds up the saves behind it here. */
const LONGEST_TEXT = 64 * 1024;

export interface HelperSetUp {
  readonly settings: Settings;
  /** The bundled plugins that are on, in their order. */
  readonly plugins: readonly string[];
}

export interface HelperRequest {
  readonly page: Analysable;
  readonly survey: string | undefined;
}

/** Its first message is its analyser's `makeUp`. Then each request gets a reply, in order: null if it failed. */
export type HelperReply = PackedAnalysis | null;

/**
 * Analyses pages on a second core while there are many. Its thread has only the bundled plugins, so it is used only
 * while no other has a say in analysis. Whatever it does not answer, its caller does itself.
 */
export class AnalysisHelper {
  readonly plugins: string[] = [];
  private thread: Worker | undefined;
  /** That of the thread's analyser, once it is ready. */
  private makeUp: string | undefined;
  private readonly waiting: ((reply: HelperReply) => void)[] = [];
  private second = { endsAt: 0, pages: 0 };
  private idle: NodeJS.Timeout | undefined;
  private isOff = availableParallelism() < 2;

  constructor(
    private readonly settings: Settings,
    private readonly log: Log,
  ) {}

  /** `makeUp` is that of the caller's analyser. */
  async analyse({ page, survey }: HelperRequest, makeUp: string): Promise<PackedAnalysis | undefined> {
    const { id, text, syntax, meta } = page;
    if (this.isOff || syntax !== 'dokuwiki' || text.length > LONGEST_TEXT) return undefined;
    this.countPage();
    if (this.makeUp !== undefined && this.makeUp !== makeUp) void this.close();
    const { thread } = this;
    if (!thread || this.makeUp === undefined || this.waiting.length >= MOST_WAITING) return undefined;

    thread.ref();
    thread.postMessage({ page: { id, text, syntax, meta }, survey } satisfies HelperRequest);
    const reply = await new Promise<HelperReply>((resolve) => this.waiting.push(resolve));
    if (this.waiting.length === 0) thread.unref();
    const shown = reply?.entry.shown;
    // A Buffer arrives as a plain array of bytes.
    return (
      shown && {
        ...reply,
        entry: { ...reply.entry, shown: Buffer.from(shown.buffer, shown.byteOffset, shown.length) },
      }
    );
  }

  close(): Promise<void> {
    this.isOff = true;
    return this.stop();
  }

  /** Each busy second starts the thread, or keeps it for longer. */
  private countPage(): void {
    const now = performance.now();
    if (now > this.second.endsAt) this.second = { endsAt: now + 1000, pages: 0 };
    if (++this.second.pages !== BUSY_RATE) return;
    this.idle = this.idle?.refresh() ?? setTimeout(() => void this.stop(), IDLE_MS).unref();
    if (!this.thread) this.start();
  }

  private start(): void {
    const giveUp = (err: unknown): void => {
      this.log.warn({ err }, 'pages are analysed without a second thread');
      void this.close();
    };
    try {
      const workerData: HelperSetUp = { settings: this.settings, plugins: this.plugins };
      const thread = (this.thread = new Worker(PROGRAM, { ...THREAD_OPTIONS, workerData }));
      thread.on('error', giveUp).on('message', (message: string | HelperReply) => {
        if (thread !== this.thread) return;
        if (typeof message === 'string') this.makeUp = message;
        else this.waiting.shift()?.(message);
      });
      thread.on('exit', () => thread === this.thread && giveUp(new Error('the thread has ended'))).unref();
    } catch (error) {
      giveUp(error);
    }
  }

  private async stop(): Promise<void> {
    const { thread } = this;
    clearTimeout(this.idle);
    this.idle = this.thread = this.makeUp = undefined;
    for (const resolve of this.waiting.splice(0)) resolve(null);
    await thread?.terminate();
  }
}

import type { SingleBar } from 'cli-progress';
import type { Meter } from '../../clients/batch/batch.js';
import { durationOf } from './progress.js';

/** The rate is averaged over this time, so that it follows changes in the connection's speed. */
const WINDOW_MS = 10_000;
const UNITS = ['B', 'kB', 'MB', 'GB', 'TB'];

/** Counts bytes, and shows them with their rate and the time left. */
export class ByteMeter implements Meter {
  private total = 0;
  private done = 0;
  private transferred = 0;
  private startedAt = 0;
  private readonly samples: { at: number; transferred: number }[] = [];

  private constructor(private readonly bar: SingleBar | undefined) {}

  /** The bar is on standard error, if that is a terminal. `summary` has no line if nothing crossed the network. */
  static async during<Result>(
    label: string,
    work: (meter: Meter) => Promise<Result>,
  ): Promise<{ result: Result; summary: string[] }> {
    const library = process.stderr.isTTY ? (await import('cli-progress')).default : undefined;
    const format = `${label} {bar} {percentage}% | {figures}`;
    const bar =
      library &&
      new library.SingleBar({ format, barsize: 20, linewrap: true }, library.Presets.shades_classic);
    const meter = new ByteMeter(bar);
    try {
      return { result: await work(meter), summary: meter.summary() };
    } finally {
      bar?.stop();
    }
  }

  expect(bytes: number): void {
    this.total += bytes;
    if (this.bar?.isActive) return this.bar.setTotal(this.total);
    this.startedAt = performance.now();
    this.samples.push({ at: this.startedAt, transferred: 0 });
    if (bytes > 0) this.bar?.start(bytes, 0, { figures: this.figures() });
  }

  moved(bytes: number): void {
    this.transferred += bytes;
    this.spared(bytes);
  }

  spared(bytes: number): void {
    this.done += bytes;
    if (this.bar?.isActive) this.bar.update(this.done, { figures: this.figures() });
  }

  private figures(): string {
    const { samples, transferred, done, total } = this;
    const now = performance.now();
    if (now - (samples.at(-1)?.at ?? 0) > 1000) samples.push({ at: now, transferred });
    while (samples.length > 2 && now - (samples[0]?.at ?? 0) > WINDOW_MS) samples.shift();
    const [oldest = { at: now, transferred }] = samples;
    const rate = (1000 * (transferred - oldest.transferred)) / Math.max(now - oldest.at, 1);
    return `${sizeOf(done)} of ${sizeOf(total)} | ${sizeOf(rate)}/s | ${durationOf((total - done) / rate)} left`;
  }

  private summary(): string[] {
    const seconds = (performance.now() - this.startedAt) / 1000;
    const { transferred } = this;
    return transferred > 0
      ? [
          `${sizeOf(transferred)} in ${durationOf(Math.max(seconds, 1))}, at ${sizeOf(transferred / seconds)}/s.`,
        ]
      : [];
  }
}

function sizeOf(bytes: number): string {
  const rounded = Number(bytes.toPrecision(3));
  const power = Math.min(Math.floor(Math.log10(Math.max(rounded, 1)) / 3), UNITS.length - 1);
  return `${Number((rounded / 1000 ** power).toPrecision(3))} ${UNITS[power]}`;
}

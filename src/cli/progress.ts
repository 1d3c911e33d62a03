import type { Progress } from '../foundation/base/steps.js';

/** Shows a bar on standard error while `work` runs, if that is a terminal. */
export async function withProgress<Result>(
  label: string,
  work: (progress: Progress) => Promise<Result>,
): Promise<Result> {
  if (!process.stderr.isTTY) return work(() => undefined);
  const { SingleBar, Presets } = (await import('cli-progress')).default;
  const format = `${label} {bar} {percentage}% | {value}/{total} | {eta_formatted} left`;
  const bar = new SingleBar({ format, formatTime: durationOf, linewrap: true }, Presets.shades_classic);
  try {
    return await work((done, total) => {
      if (bar.isActive) bar.update(done);
      else bar.start(total, done);
    });
  } finally {
    bar.stop();
  }
}

/** The progress bar's own formatter rounds seconds and minutes separately, and can show `1m60s`. */
export function durationOf(seconds: number): string {
  if (!Number.isFinite(seconds)) return '…';
  const whole = Math.round(seconds);
  const [hours, minutes] = [Math.floor(whole / 3600), Math.floor(whole / 60) % 60];
  if (hours > 0) return `${hours}h${minutes}m`;
  return `${minutes > 0 ? `${minutes}m` : ''}${whole % 60}s`;
}

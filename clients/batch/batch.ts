import { createHash } from 'node:crypto';
import { createReadStream, type PathLike } from 'node:fs';
import picomatch from 'picomatch';
import { WikiClient, type ClientOptions } from '../client.js';
import { FaultCode } from '../generated.js';
import { sleep, Transport } from '../transport.js';
import { WikiFault } from '../wiki-fault.js';

// What uploading and downloading many files have in common.

export interface BatchOptions {
  readonly namespace?: string | undefined;
  readonly exclude?: readonly string[] | undefined;
  readonly overwrite?: boolean | undefined;
  /** Lets `overwrite` replace a newer file too. */
  readonly force?: boolean | undefined;
  readonly dryRun?: boolean | undefined;
  readonly parallel: number;
  readonly retries: number;
}

export interface Failure {
  readonly path: string;
  readonly reason: string;
}

/** Hears of the bytes that have to be moved. */
export interface Meter {
  expect(bytes: number): void;
  /** They crossed the network just now. */
  moved(bytes: number): void;
  /** They will not, since an earlier run moved them or their file has failed. */
  spared(bytes: number): void;
}

export interface Connection {
  readonly client: WikiClient;
  /** For files. It never tries again, since only the caller knows where to go on. */
  readonly transport: Transport;
}

export function connect(options: ClientOptions): Connection {
  return { client: new WikiClient(options), transport: new Transport({ ...options, retries: 0 }) };
}

/** How far one file is. */
export class FileProgress {
  private position = 0;

  constructor(private readonly meter: Meter) {}

  advance(bytes: number): void {
    this.position += bytes;
    this.meter.moved(bytes);
  }

  jumpTo(position: number): void {
    this.meter.spared(position - this.position);
    this.position = position;
  }

  /** Tries again after a failure that may pass. A try that got further than the last gives all retries back. */
  async persist(retries: number, attempt: (isRepeat: boolean) => Promise<void>): Promise<void> {
    for (let [failures, furthest] = [0, 0]; ; failures++) {
      try {
        return await attempt(failures > 0);
      } catch (error) {
        if (this.position > furthest) [failures, furthest] = [0, this.position];
        if (failures >= retries || !mayPass(error)) throw error;
        await sleep(500 * 2 ** Math.min(failures, 6));
      }
    }
  }
}

function mayPass(error: unknown): boolean {
  if (!(error instanceof WikiFault)) return error instanceof TypeError;
  return error.code === FaultCode.wrongOffset || [429, 502, 503, 504].includes(error.status);
}

/** As in `.gitignore`, a pattern without a slash matches a name at any depth. Letter case does not count. */
export function excluder(patterns: readonly string[] = []): (path: string) => boolean {
  const globs = patterns.flatMap((given) => {
    const pattern = given.normalize().replace(/\/$/, '');
    const glob = pattern.includes('/') ? pattern.replace(/^\.?\//, '') : `**/${pattern}`;
    return [glob, `${glob}/**`];
  });
  if (globs.length === 0) return () => false;
  const matches = picomatch(globs, { dot: true, nocase: true });
  return (path) => matches(path.normalize());
}

/** Two machines' clocks may differ by this much. */
const SKEW_MS = 60_000;

/** Throws unless a file of the date `given` may replace one of the date `present`. */
export function requireNotOlder(given: number, present: number, { force }: BatchOptions): void {
  if (force || present - given < SKEW_MS) return;
  throw new Error(`it would replace a newer file, of ${new Date(present).toISOString()}; --force does that`);
}

export async function md5Of(path: PathLike): Promise<string> {
  const hash = createHash('md5');
  for await (const chunk of createReadStream(path, { highWaterMark: 2 ** 20 }) as AsyncIterable<Buffer>)
    hash.update(chunk);
  return hash.digest('hex');
}

export function failureOf(path: string, error: unknown): Failure {
  const { message, cause } = error as Error;
  return { path, reason: cause instanceof Error ? `${message}: ${cause.message}` : message };
}

export function byPath(a: { path: string }, b: { path: string }): number {
  return a.path < b.path ? -1 : Number(a.path > b.path);
}

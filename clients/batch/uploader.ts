import { readFile } from 'node:fs/promises';
import pLimit from 'p-limit';
import { uploadRequest } from '../media-requests.js';
import { readJson } from '../wiki-fault.js';
import {
  byPath,
  excluder,
  failureOf,
  FileProgress,
  md5Of,
  type Connection,
  type Failure,
  type Meter,
} from './batch.js';
import { inBundles, sendBundle } from './bundles.js';
import { findFiles } from './local-files.js';
import { sendResumably } from './resumable.js';
import { Planner, type Sending, type UploadBatchOptions } from './upload-plan.js';

/** Paths are from the folder. */
export interface UploadOutcome {
  readonly uploaded: string[];
  readonly unchanged: string[];
  readonly ignored: string[];
  readonly failed: Failure[];
  /** Of the uploaded and the unchanged, by path. */
  readonly ids: Record<string, string>;
}

/** Up to this size, sending a file again costs less than the requests that make it resumable. */
const LARGEST_AT_ONCE = 8 * 2 ** 20;

/** Uploads files and folder trees. What the wiki has already is not sent, so running it again resumes. */
export async function uploadFiles(
  connection: Connection,
  sources: readonly string[],
  options: UploadBatchOptions,
  meter: Meter,
): Promise<UploadOutcome> {
  const found = await findFiles(sources, excluder(options.exclude));
  const { sendings, unchanged, ...plan } = await new Planner(connection.client, options).planFor(found.files);
  const failed = [...found.failed, ...plan.failed];
  const uploaded = options.dryRun ? sendings : [];
  if (!options.dryRun)
    await sendFiles(connection, sendings, options, meter, (file) => uploaded.push(file), failed);
  const pathsOf = (files: { path: string }[]): string[] => files.sort(byPath).map(({ path }) => path);
  return {
    uploaded: pathsOf(uploaded),
    unchanged: pathsOf(unchanged),
    ignored: found.ignored,
    failed: failed.sort(byPath),
    ids: Object.fromEntries([...uploaded, ...unchanged].map(({ path, id }) => [path, id])),
  };
}

/** Tells of each file as soon as it is stored, and adds the others to `failed`. */
export async function sendFiles<File extends Sending>(
  connection: Connection,
  sendings: readonly File[],
  { parallel, retries }: Pick<UploadBatchOptions, 'parallel' | 'retries'>,
  meter: Meter,
  onStored: (file: File) => unknown,
  failed: Failure[],
): Promise<void> {
  meter.expect(sendings.reduce((sum, { size }) => sum + size, 0));
  await pLimit(parallel).map(inBundles(sendings), async (files) => {
    const isBundle = files.length > 1;
    if (isBundle && (await succeeds(sendBundle(connection.transport, files)))) {
      for (const file of files) {
        onStored(file);
        meter.moved(file.size);
      }
      return;
    }
    // Alone, each file gets its own answer and its own retries.
    for (const file of files) {
      const progress = new FileProgress(meter);
      await send(connection, file, { retries, wasTried: isBundle }, progress).then(
        () => onStored(file),
        (error: unknown) => failed.push(failureOf(file.path, error)),
      );
      progress.jumpTo(file.size);
    }
  });
}

function succeeds(work: Promise<void>): Promise<boolean> {
  return work.then(
    () => true,
    () => false,
  );
}

function send(
  { client, transport }: Connection,
  file: Sending,
  { retries, wasTried }: { retries: number; wasTried: boolean },
  progress: FileProgress,
): Promise<void> {
  const { id, spelling, location, size, condition, modified } = file;
  let hashing: Promise<string> | undefined;
  const md5 = (): Promise<string> => (hashing ??= md5Of(location));
  return progress.persist(retries, async (isRepeat) => {
    // An earlier try may have been stored although its answer was lost.
    if (
      (isRepeat || wasTried) &&
      (await client.call('wiki.checkUploads', [{ id }]))[0]?.hash === (await md5())
    )
      return;
    if (size > LARGEST_AT_ONCE) return sendResumably(transport, file, await md5(), progress);
    await readJson(
      await transport.send(uploadRequest(spelling, await readFile(location), { ...condition, modified })),
    );
    progress.advance(size);
  });
}

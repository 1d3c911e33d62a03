import { createHash } from 'node:crypto';
import { lstat, mkdir, open, rename, rm, utimes } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import pLimit from 'p-limit';
import type { Methods } from '../generated.js';
import { mediaPath } from '../media-requests.js';
import type { Transport } from '../transport.js';
import { readJson } from '../wiki-fault.js';
import {
  byPath,
  excluder,
  failureOf,
  FileProgress,
  md5Of,
  type BatchOptions,
  type Connection,
  type Failure,
  type Meter,
} from './batch.js';

/** Paths are from the folder. */
export interface DownloadOutcome {
  readonly downloaded: string[];
  readonly unchanged: string[];
  readonly ignored: string[];
  readonly failed: Failure[];
}

type RemoteFile = Methods['core.getMediaInfo']['result'] & { readonly path: string };

/** Downloads a namespace into a folder. What is there already is not fetched, so running it again resumes. */
export async function downloadFiles(
  { client, transport }: Connection,
  folder: string,
  options: BatchOptions,
  meter: Meter,
): Promise<DownloadOutcome> {
  const [namespace = ''] = await client.call('wiki.cleanIds', [options.namespace ?? '']);
  if (options.namespace?.replace(/[:\s]/g, '') && !namespace) throw new Error('--namespace gives no id');
  const listed = await client.call('core.listMedia', namespace, '', 0, true);
  if (listed.length === 0) throw new Error(`${namespace || 'The wiki'} has no files that you may read`);

  const outcome: DownloadOutcome = { downloaded: [], unchanged: [], ignored: [], failed: [] };
  const isExcluded = excluder(options.exclude);
  const files: RemoteFile[] = [];
  for (const file of listed) {
    const path = file.id.slice(namespace ? namespace.length + 1 : 0).replaceAll(':', '/');
    if (isExcluded(path)) outcome.ignored.push(path);
    else files.push({ ...file, path });
  }

  const bring = async (file: RemoteFile, progress: FileProgress): Promise<'downloaded' | 'unchanged'> => {
    // A wiki's answer must not lead out of the folder.
    if (/(^|\/)\.*(\/|$)|\\/.test(file.path)) throw new Error('its id is no safe name for a file');
    let target = folder;
    let present: number | undefined;
    for (const name of file.path.split('/')) present = await sizeOf((target = join(target, name)));
    if (present === file.size && (await md5Of(target)) === file.hash) return 'unchanged';
    if (present !== undefined && !options.overwrite)
      throw new Error('it exists with other content; --overwrite replaces it');
    if (!options.dryRun)
      await progress.persist(options.retries, () => fetchFile(transport, file, target, progress));
    return 'downloaded';
  };
  if (!options.dryRun) meter.expect(files.reduce((sum, { size }) => sum + size, 0));
  await pLimit(options.parallel).map(files, async (file) => {
    const progress = new FileProgress(meter);
    await bring(file, progress).then(
      (result) => outcome[result].push(file.path),
      (error: unknown) => outcome.failed.push(failureOf(file.path, error)),
    );
    progress.jumpTo(file.size);
  });
  for (const paths of [outcome.downloaded, outcome.unchanged]) paths.sort();
  outcome.failed.sort(byPath);
  return outcome;
}

/** It gets its name only when it is whole and has the right hash. */
async function fetchFile(
  transport: Transport,
  file: RemoteFile,
  target: string,
  progress: FileProgress,
): Promise<void> {
  const { id, revision, size, hash } = file;
  const name = createHash('md5').update(`${id} ${hash}`).digest('hex');
  const part = join(dirname(target), `.${name}.part`);
  await mkdir(dirname(target), { recursive: true, mode: 0o700 });
  const offset = (await sizeOf(part)) ?? 0;
  if (offset < size) {
    const headers = { range: `bytes=${offset}-` };
    const reply = await transport.send({
      method: 'GET',
      path: `${mediaPath(id)}?rev=${revision}`,
      headers,
      repeatable: true,
    });
    if (!reply.ok) await readJson(reply);
    const isRest = reply.status === 206;
    progress.jumpTo(isRest ? offset : 0);
    const handle = await open(part, isRest ? 'a' : 'w', 0o600);
    try {
      for await (const chunk of reply.body as AsyncIterable<Uint8Array>) {
        await handle.appendFile(chunk);
        progress.advance(chunk.length);
      }
    } finally {
      await handle.close();
    }
  }
  if ((await md5Of(part)) !== hash) {
    await rm(part);
    throw new Error('what arrived does not have the hash that the wiki gave; run this again');
  }
  await utimes(part, revision, revision);
  await rename(part, target);
}

/** Refuses a symbolic link, through which a file would be written outside the folder. */
async function sizeOf(path: string): Promise<number | undefined> {
  try {
    const status = await lstat(path);
    if (status.isSymbolicLink()) throw new Error(`${path} is a symbolic link`);
    return status.size;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return undefined;
    throw error;
  }
}

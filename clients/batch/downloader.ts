import { rename } from 'node:fs/promises';
import pLimit from 'p-limit';
import {
  byPath,
  excluder,
  failureOf,
  FileProgress,
  md5Of,
  requireNotOlder,
  type BatchOptions,
  type Connection,
  type Failure,
  type Meter,
} from './batch.js';
import { fetchBeside, placeOf, type Item } from './fetching.js';
import { FileNames } from './names.js';

export interface DownloadOptions extends BatchOptions {
  /** The only files to download, from the namespace. By default all. */
  readonly ids?: readonly string[] | undefined;
  readonly pattern?: readonly string[] | undefined;
  /** The most pixels of a picture, where 0 is any. */
  readonly size?: { readonly width: number; readonly height: number } | undefined;
}

/** Paths are from the folder. */
export interface DownloadOutcome {
  readonly downloaded: string[];
  readonly unchanged: string[];
  readonly ignored: string[];
  readonly failed: Failure[];
}

type RemoteFile = Item & { readonly path: string };

const SCALABLE = /\.(?:jpe?g|jfif|png|gif|webp|avif)$/;

/** Downloads a namespace into a folder. What is there already is not fetched, so running it again resumes. */
export async function downloadFiles(
  connection: Connection,
  folder: string,
  options: DownloadOptions,
  meter: Meter,
): Promise<DownloadOutcome> {
  const outcome: DownloadOutcome = { downloaded: [], unchanged: [], ignored: [], failed: [] };
  const files = await chosenFiles(connection, options, outcome);
  const { size } = options;

  const bring = async (file: RemoteFile, progress: FileProgress): Promise<'downloaded' | 'unchanged'> => {
    const { target, present } = placeOf(folder, file.path);
    const query = size && SCALABLE.test(file.id) ? `&w=${size.width || ''}&h=${size.height || ''}&fit=1` : '';
    const modified = Date.parse(file.modified);
    // A scaled picture has no hash to go by, but it has its original's date.
    const isSame = query
      ? Math.abs((present?.mtimeMs ?? 0) - modified) < 1000 && !options.overwrite
      : present?.size === file.size && (await md5Of(target)) === file.hash;
    if (present && isSame) return 'unchanged';
    if (present && !options.overwrite)
      throw new Error('it exists with other content; --overwrite replaces it');
    if (present) requireNotOlder(modified, present.mtimeMs, options);
    if (!options.dryRun)
      await progress.persist(options.retries, async () =>
        rename(await fetchBeside(connection.transport, file, target, progress, query), target),
      );
    return 'downloaded';
  };
  if (!options.dryRun) meter.expect(files.reduce((sum, file) => sum + file.size, 0));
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

async function chosenFiles(
  { client }: Connection,
  options: DownloadOptions,
  { ignored, failed }: DownloadOutcome,
): Promise<RemoteFile[]> {
  const [namespace = ''] = await client.call('wiki.cleanIds', [options.namespace ?? '']);
  if (options.namespace?.replace(/[:\s]/g, '') && !namespace) throw new Error('--namespace gives no id');
  const { items } = await client.call('wiki.getSnapshot', { namespace, kind: 'media' });
  if (items.length === 0) throw new Error(`${namespace || 'The wiki'} has no files that you may read`);
  const names = new FileNames(namespace, [], items);
  let files = items.map((item) => ({ ...item, path: names.pathOf(item) }));

  const { ids = [], pattern } = options;
  if (ids.length > 0) {
    const wanted = await client.call(
      'wiki.cleanIds',
      ids.map((id) => `${namespace}:${id.replaceAll('/', ':')}`),
    );
    files = files.filter(({ id }) => wanted.includes(id));
    for (const [at, id] of wanted.entries())
      if (!files.some((file) => file.id === id))
        failed.push({ path: ids[at] ?? id, reason: `there is no ${id} that you may read` });
  }
  const [matches, isExcluded] = [excluder(pattern), excluder(options.exclude)];
  if (pattern) files = files.filter(({ path }) => matches(path));
  if (pattern && files.length === 0) throw new Error('No file matches --pattern');
  for (const { path } of files) if (isExcluded(path)) ignored.push(path);
  return files.filter(({ path }) => !isExcluded(path));
}

import { createHash } from 'node:crypto';
import { createReadStream, openAsBlob } from 'node:fs';
import { readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import pLimit from 'p-limit';
import type { WikiClient } from './client.js';
import { FaultCode } from './generated.js';
import { sleep } from './transport.js';
import { WikiFault } from './wiki-fault.js';

export interface FolderOptions {
  readonly namespace?: string | undefined;
  readonly overwrite?: boolean | undefined;
  readonly dryRun?: boolean | undefined;
  /** By default 4. */
  readonly parallel?: number | undefined;
  /** By default 3. */
  readonly retries?: number | undefined;
  readonly progress?: (done: number, total: number) => void;
}

/** Paths are from the folder. */
export interface FolderOutcome {
  readonly uploaded: string[];
  readonly unchanged: string[];
  readonly ignored: string[];
  readonly failed: { path: string; reason: string }[];
}

const NAMES_PER_CALL = 500;

/** Uploads a folder tree as media. Files that the wiki has already are not sent, so running it again resumes. */
export async function uploadFolder(
  client: WikiClient,
  folder: string,
  options: FolderOptions = {},
): Promise<FolderOutcome> {
  const { namespace = '', parallel = 4, progress } = options;
  const outcome: FolderOutcome = { uploaded: [], unchanged: [], ignored: [], failed: [] };
  const paths = await filesIn(folder, '', outcome);
  const pathsById = await groupById(client, paths, namespace);
  const remote = await hashesIn(client, namespace);

  const inTurn = pLimit(parallel);
  let done = 0;
  const handle = async (id: string, path: string, namesakes: readonly string[]): Promise<void> => {
    try {
      if (!id) throw new Error('its name gives no id, or one that is too long');
      if (namesakes.length > 1) throw new Error(`${namesakes.join(' and ')} would all be ${id}; rename one`);
      outcome[await uploadFile(client, join(folder, path), id, remote.get(id), options)].push(path);
    } catch (error) {
      const { message, cause } = error as Error;
      outcome.failed.push({
        path,
        reason: cause instanceof Error ? `${message}: ${cause.message}` : message,
      });
    }
    progress?.(++done, paths.length);
  };
  await Promise.all(
    [...pathsById].flatMap(([id, namesakes]) => namesakes.map((path) => inTurn(handle, id, path, namesakes))),
  );

  for (const list of [outcome.uploaded, outcome.unchanged]) list.sort();
  outcome.failed.sort((a, b) => a.path.localeCompare(b.path));
  return outcome;
}

/** Hidden files are left out, and so are links to folders, which could loop. */
async function filesIn(root: string, folder: string, outcome: FolderOutcome): Promise<string[]> {
  const found: string[][] = [];
  for (const entry of await readdir(join(root, folder), { withFileTypes: true })) {
    const path = folder + entry.name;
    try {
      if (entry.name.startsWith('.')) outcome.ignored.push(path);
      else if (entry.isDirectory()) found.push(await filesIn(root, `${path}/`, outcome));
      else if (entry.isFile() || (await stat(join(root, path))).isFile()) found.push([path]);
      else outcome.ignored.push(path);
    } catch (error) {
      outcome.failed.push({ path, reason: (error as Error).message });
    }
  }
  return found.flat().sort();
}

/** The wiki is asked, because how it cleans ids is among its settings. */
async function groupById(
  client: WikiClient,
  paths: readonly string[],
  namespace: string,
): Promise<Map<string, string[]>> {
  const groups = new Map<string, string[]>();
  for (let start = 0; start < paths.length; start += NAMES_PER_CALL) {
    const some = paths.slice(start, start + NAMES_PER_CALL);
    const ids = await client.call(
      'wiki.cleanIds',
      some.map((path) => `${namespace}:${path.replaceAll('/', ':')}`),
    );
    ids.forEach((id, at) => groups.set(id, [...(groups.get(id) ?? []), some[at] ?? '']));
  }
  return groups;
}

async function hashesIn(client: WikiClient, namespace: string): Promise<Map<string, string>> {
  try {
    return new Map(
      (await client.call('core.listMedia', namespace, '', 0, true)).map(({ id, hash }) => [id, hash]),
    );
  } catch (error) {
    // A credential may be allowed to upload but not to read.
    if (error instanceof WikiFault && error.code === FaultCode.forbidden) return new Map();
    throw error;
  }
}

async function uploadFile(
  client: WikiClient,
  path: string,
  id: string,
  remoteHash: string | undefined,
  { overwrite, dryRun, retries = 3 }: FolderOptions,
): Promise<'uploaded' | 'unchanged'> {
  if (remoteHash !== undefined && remoteHash === (await md5Of(path))) return 'unchanged';
  if (remoteHash !== undefined && !overwrite)
    throw new Error(`${id} exists with other content; --overwrite replaces it`);
  for (let attempt = 0; !dryRun; attempt++) {
    try {
      await client.upload(id, await openAsBlob(path), remoteHash ? { ifMatch: remoteHash } : { overwrite });
      break;
    } catch (error) {
      const status = error instanceof WikiFault ? error.status : 503;
      // An earlier try may have been stored although its answer was lost.
      if (
        status === 412 &&
        attempt > 0 &&
        (await client.call('core.getMediaInfo', id, 0, false, true)).hash === (await md5Of(path))
      )
        break;
      if (status < 502 || attempt >= retries) throw error;
      await sleep(250 * 2 ** attempt);
    }
  }
  return 'uploaded';
}

async function md5Of(path: string): Promise<string> {
  const hash = createHash('md5');
  for await (const chunk of createReadStream(path) as AsyncIterable<Buffer>) hash.update(chunk);
  return hash.digest('hex');
}

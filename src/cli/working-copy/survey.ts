import { existsSync } from 'node:fs';
import { posix } from 'node:path';
import { excluder, failureOf, md5Of, type Failure } from '../../../clients/batch/batch.js';
import { findFiles, isLitter, type LocalFile } from '../../../clients/batch/local-files.js';
import { FileNames, spellingOf, syntaxOf } from '../../../clients/batch/names.js';
import { chunksOf } from '../../foundation/base/lists.js';
import { isEditedHere, type Local, type Pair } from './pairs.js';
import { findRenames } from './renames.js';
import { nameOf, type Tracked } from './state.js';
import { hashOfText, readText } from './texts.js';
import { settledStamp, type WorkingCopy } from './working-copy.js';

export interface Survey {
  readonly pairs: Pair[];
  readonly names: FileNames;
  readonly ignored: string[];
  readonly failed: Failure[];
}

const IDS_PER_CALL = 500;
const BLANK = hashOfText('');

export function writtenId({ namespace }: WorkingCopy, path: string): string {
  return `${namespace}:${spellingOf(path, syntaxOf(path) !== undefined)}`;
}

/** Compares the folder and the wiki with what they were. It reads only the files whose stamps have changed. */
export async function survey(copy: WorkingCopy): Promise<Survey> {
  const { state, folder, options } = copy;
  const isExcluded = excluder(options.exclude);
  const isLeftOut = (path: string): boolean => /(?:^|\/)node_modules(?:\/|$)/.test(path) || isExcluded(path);
  const found = existsSync(folder)
    ? await findFiles([folder], isLeftOut)
    : { files: [], ignored: [], failed: [] };
  const [ignored, failed] = [found.ignored.filter((path) => !isLitter(path)), found.failed];

  const pairs = new Map<string, Pair>([...state.tracked].map(([path, tracked]) => [path, { tracked }]));
  const strays: Local[] = [];
  for (const file of found.files) {
    const pair = pairs.get(file.path);
    const local = await localFor(copy, file, pair?.tracked).catch(
      (error: unknown) => void failed.push(failureOf(file.path, error)),
    );
    if (local && pair) pair.local = local;
    else if (local && local.hash !== BLANK) strays.push(local);
    else if (failed.at(-1)?.path !== file.path) ignored.push(file.path);
  }

  // What could not be looked at has not been deleted.
  const unseen = new Set([...ignored, ...failed.map(({ path }) => path)]);
  const isUnseen = (path: string): boolean =>
    path !== '.' && (unseen.has(path) || isUnseen(posix.dirname(path)));
  const byKey = new Map([...state.items.values()].map((item) => [`${item.kind} ${item.key}`, item]));
  const unpaired = new Map(state.items);
  for (const [path, pair] of pairs) {
    const { kind, key, id } = pair.tracked as Tracked;
    const remote = key === undefined ? state.items.get(nameOf({ kind, id })) : byKey.get(`${kind} ${key}`);
    if (remote && unpaired.delete(nameOf(remote))) pair.remote = remote;
    if (!pair.local && (isUnseen(path) || isLeftOut(path))) pairs.delete(path);
  }

  const all = [...pairs.values()];
  const added = await findRenames(copy, all, await withIds(copy, all, strays, failed));
  for (const pair of all) settle(copy, pair, added);
  for (const local of added) {
    all.push({ local, remote: unpaired.get(nameOf(local)) });
    unpaired.delete(nameOf(local));
  }
  const known = all.flatMap(({ local }) => local ?? []);
  const names = new FileNames(copy.namespace, known, unpaired.values());
  for (const remote of unpaired.values()) {
    const path = names.pathOf(remote);
    // In the folder it would be taken for a page, or for litter.
    const isMistakable = (remote.kind === 'media' && syntaxOf(path) !== undefined) || isLitter(path);
    if (isMistakable || isLeftOut(path)) ignored.push(path);
    else if (!unseen.has(path) || !failed.some((failure) => failure.path === path)) all.push({ remote });
  }
  return {
    pairs: all.filter(({ tracked, local, remote }) => tracked ?? local ?? remote),
    names,
    ignored: ignored.sort(),
    failed,
  };
}

/** Undefined for a file that the wiki does not take. */
async function localFor(
  { extensions }: WorkingCopy,
  file: LocalFile,
  tracked: Tracked | undefined,
): Promise<Local | undefined> {
  const kind = syntaxOf(file.path) ? 'page' : 'media';
  const extension = posix.extname(file.path).slice(1).toLowerCase();
  if (!tracked && kind === 'media' && (!extensions.includes(extension) || file.size === 0)) return undefined;
  const known = tracked?.stamp === file.stamp ? tracked.hash : undefined;
  const hash = known ?? (kind === 'page' ? hashOfText(readText(file)) : await md5Of(file.location));
  return { ...file, kind, hash, id: tracked?.id ?? '' };
}

/** Asks the wiki for the ids of the files that are new or renamed. Of two with one id, the new one is refused. */
async function withIds(
  copy: WorkingCopy,
  pairs: readonly Pair[],
  strays: readonly Local[],
  failed: Failure[],
): Promise<Local[]> {
  const renamed = pairs.filter(({ tracked, local }) => tracked?.isMoved && local);
  const asked = [...renamed.flatMap(({ local }) => local ?? []), ...strays];
  const ids: string[] = [];
  for (const some of chunksOf(asked, IDS_PER_CALL))
    ids.push(
      ...(await copy.connection.client.call(
        'wiki.cleanIds',
        some.map(({ path }) => writtenId(copy, path)),
      )),
    );
  for (const pair of renamed) pair.local = { ...(pair.local as Local), id: ids.shift() ?? '' };

  const taken = new Map(pairs.flatMap(({ local }) => (local ? [[nameOf(local), local.path] as const] : [])));
  return strays.flatMap((stray, at) => {
    const local = { ...stray, id: ids[at] ?? '' };
    const other = taken.get(nameOf(local));
    const levels = local.path.split('/').length + (copy.namespace ? copy.namespace.split(':').length : 0);
    const isNamed = local.id !== '' && local.id.split(':').length === levels;
    if (isNamed && other === undefined) return (taken.set(nameOf(local), local.path), local);
    const reason = isNamed
      ? `it would be ${local.id}, as ${other} is; rename one`
      : 'a part of its path gives no id; rename it';
    return (failed.push({ path: local.path, reason }), []);
  });
}

/** Notes what needs neither side to change. A file that no longer has anything to do with its past is added to `added`. */
function settle({ state }: WorkingCopy, pair: Pair, added: Local[]): void {
  const { tracked, local, remote } = pair;
  if (!tracked) return;
  const isOrphan =
    !remote &&
    local &&
    (tracked.isMoved === true ||
      (isEditedHere(pair) && (local.kind === 'media' || state.items.has(nameOf(local)))));
  if (isOrphan || (!local && !remote)) {
    state.record({ drop: tracked.path });
    if (local) added.push(local);
    Object.assign(pair, { tracked: undefined, local: undefined });
  } else if (local && remote) {
    const base =
      local.kind === 'media' && local.hash === remote.hash ? { ...tracked, hash: local.hash } : tracked;
    const place =
      tracked.isMoved && [tracked.id, remote.id].includes(local.id)
        ? { id: local.id, isMoved: undefined }
        : {};
    const stamp = base.hash === local.hash ? settledStamp(local) : undefined;
    pair.tracked = state.note({ ...base, ...place, key: remote.key, stamp });
  }
}

import { mkdirSync, renameSync, rmdirSync, statSync, unlinkSync, utimesSync, writeFileSync } from 'node:fs';
import { dirname, join, posix, relative } from 'node:path';
import type { Connection, Failure, Meter } from '../../../clients/batch/batch.js';
import { placeOf } from '../../../clients/batch/fetching.js';
import { stampOf, type LocalFile } from '../../../clients/batch/local-files.js';
import { numberedPath } from '../../../clients/batch/names.js';
import type { Local } from './pairs.js';
import { nameOf, type State, type Tracked } from './state.js';

export interface CopyOptions {
  readonly namespace?: string | undefined;
  readonly exclude?: readonly string[] | undefined;
  readonly dryRun?: boolean | undefined;
  readonly parallel: number;
  readonly retries: number;
  /** For `pull`. */
  readonly restore?: boolean | undefined;
  /** For `push`. */
  readonly allowDeletions?: boolean | undefined;
  readonly message?: string | undefined;
}

export interface Change {
  readonly change: 'added' | 'edited' | 'moved' | 'deleted';
  readonly path: string;
  /** The path before a move. */
  readonly from?: string;
}

/** What a pull or a push has done. Paths are from the folder. */
export interface Outcome {
  readonly changes: Change[];
  /** Changed on both sides, and left for a push to merge. */
  readonly kept: string[];
  readonly conflicts: Failure[];
  readonly ignored: string[];
  readonly failed: Failure[];
}

/** Some disks have times in steps of two seconds, so a file that is written again within them may keep its stamp. */
const SETTLING_MS = 2000;

export function settledStamp({ stamp, modified }: Pick<LocalFile, 'stamp' | 'modified'>): string | undefined {
  return Math.abs(Date.now() - modified) > SETTLING_MS ? stamp : undefined;
}

/** A folder and its wiki. Whatever it does to a file it also records, and it replaces no file that has changed since it was read. */
export class WorkingCopy {
  extensions: readonly string[] = [];

  constructor(
    readonly folder: string,
    readonly state: State,
    readonly connection: Connection,
    readonly url: string,
    readonly options: CopyOptions,
    readonly meter: Meter,
  ) {}

  get namespace(): string {
    return this.state.origin?.namespace ?? '';
  }

  /** Learns what has changed in the wiki. */
  async refresh(): Promise<void> {
    const { state, folder, url } = this;
    const { origin } = state;
    const { namespace, user, wiki, cursor, isWhole, items, gone, mediaExtensions } =
      await this.connection.client.call('wiki.getSnapshot', {
        namespace: this.options.namespace ?? origin?.namespace,
        cursor: origin?.cursor,
      });
    if (origin && origin.namespace !== namespace)
      throw new Error(
        `${folder} is a copy of ${origin.namespace || 'the whole wiki'}; pull another namespace into another folder`,
      );
    if (origin?.wiki && origin.wiki !== wiki)
      throw new Error(`${folder} is a copy of another wiki than that at ${url}`);
    // To an anonymous caller most pages would seem to be gone.
    if (origin?.user && !user)
      throw new Error(
        `${folder} was pulled by ${origin.user}; sign in with --user, --oauth or WIKIWIRE_TOKEN`,
      );
    if (isWhole) state.items.clear();
    for (const each of gone) state.items.delete(nameOf(each));
    for (const item of items) state.items.set(nameOf(item), item);
    for (const tracked of state.tracked.values())
      if (tracked.key === undefined) state.note({ ...tracked, key: state.items.get(nameOf(tracked))?.key });
    this.extensions = mediaExtensions;
    state.origin = { url, namespace, user, wiki, cursor };
    state.save();
  }

  /** `old` is the file that it takes the place of, perhaps under another path. */
  writeText(text: string, date: Date, tracked: Tracked, old?: LocalFile): LocalFile {
    const draft = this.state.newDraft();
    writeFileSync(draft, text, { mode: old ? statSync(old.location).mode & 0o777 : 0o600 });
    utimesSync(draft, date, date);
    return this.place(draft, tracked, old);
  }

  /** Gives a finished file its name. */
  place(draft: string, tracked: Tracked, old?: LocalFile): LocalFile {
    if (old && old.path !== tracked.path)
      return this.place(draft, tracked, this.move(old, tracked.path, this.state.tracked.get(old.path)));
    const target = old ? this.unchanged(old) : this.free(tracked.path);
    this.state.record({ set: tracked, renames: relative(this.folder, draft) }, () =>
      renameSync(draft, target),
    );
    const file = this.fileAt(tracked.path, target);
    if (tracked.hash) this.state.note({ ...tracked, stamp: settledStamp(file) });
    return file;
  }

  move(file: LocalFile, path: string, tracked: Tracked | undefined): LocalFile {
    const [source, target] = [this.unchanged(file), this.free(path)];
    const step = {
      drop: file.path,
      set: tracked && { ...tracked, path, stamp: undefined },
      renames: file.path,
    };
    this.state.record(step, () => renameSync(source, target));
    this.prune(file.path);
    return this.fileAt(path, target);
  }

  /** Gives a file a number that neither side has used, since the wiki has something else under its name. */
  setAside(file: Local, tracked?: Tracked): LocalFile {
    const { kind } = file;
    for (let number = 2; ; number++) {
      const path = numberedPath(file.path, number);
      const id = kind === 'page' ? `${file.id}_${number}` : numberedPath(file.id, number);
      const isKnown = this.state.tracked.has(path) || this.state.items.has(nameOf({ kind, id }));
      if (!isKnown && !placeOf(this.folder, path).present) return this.move(file, path, tracked);
    }
  }

  remove(file: LocalFile): void {
    unlinkSync(this.unchanged(file));
    this.state.record({ drop: file.path });
    this.prune(file.path);
  }

  private fileAt(path: string, location: string | Buffer): LocalFile {
    const status = statSync(location);
    return {
      path,
      location: Buffer.from(location),
      size: status.size,
      modified: status.mtimeMs,
      stamp: stampOf(status),
    };
  }

  private unchanged({ location, stamp }: LocalFile): Buffer {
    if (stampOf(statSync(location)) !== stamp)
      throw new Error('it has been changed meanwhile; run this again');
    return location;
  }

  private free(path: string): string {
    const { target, present } = placeOf(this.folder, path);
    if (present) throw new Error('something else has that name here');
    mkdirSync(dirname(target), { recursive: true, mode: 0o700 });
    return target;
  }

  /** Removes the folders that a file has left empty. */
  private prune(path: string): void {
    try {
      for (let folder = posix.dirname(path); folder !== '.'; folder = posix.dirname(folder))
        rmdirSync(join(this.folder, folder));
    } catch {
      // It is not empty.
    }
  }
}

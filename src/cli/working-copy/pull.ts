import pLimit from 'p-limit';
import { failureOf, FileProgress } from '../../../clients/batch/batch.js';
import { fetchBeside, placeOf, type Item } from '../../../clients/batch/fetching.js';
import type { LocalFile } from '../../../clients/batch/local-files.js';
import { syntaxOf, withSyntax } from '../../../clients/batch/names.js';
import { chunksBySize } from '../../foundation/base/lists.js';
import { isChangedThere, isEditedHere, isMovedThere, type Local, type Pair } from './pairs.js';
import { nameOf, type Tracked } from './state.js';
import type { Survey } from './survey.js';
import { countMarks, hashOfText } from './texts.js';
import type { Outcome, WorkingCopy } from './working-copy.js';

type Wanted = Pair & { remote: Item };

/** A request takes up to 100 pages, or this many bytes of them. */
export const BYTES_PER_REQUEST = 1_000_000;
export const weightOf = (size: number): number => Math.max(size, BYTES_PER_REQUEST / 100);

/** Brings the wiki's changes into the folder. A file that was edited here keeps its content, whatever happened there. */
export class Pull {
  /** By the kind and id that their paths stand for. */
  private readonly here: Map<string, Pair>;

  constructor(
    private readonly copy: WorkingCopy,
    private readonly survey: Survey,
    private readonly outcome: Outcome,
  ) {
    this.here = new Map(
      survey.pairs.flatMap((pair) => (pair.local ? [[nameOf(pair.local), pair] as const] : [])),
    );
  }

  /** Removals and moves go first, to free the names that others may take. */
  async run(pairs: readonly Pair[] = this.survey.pairs): Promise<void> {
    const { copy } = this;
    const due = pairs.filter(
      (pair) => isChangedThere(pair) || isMovedThere(pair) || (copy.options.restore && !pair.local),
    );
    for (const pair of due) if (!pair.remote || !pair.local) this.attempt(pair, () => this.clear(pair));
    for (const pair of due.filter(isMovedThere)) this.attempt(pair, () => this.move(pair as Wanted));

    const wanted = due.filter(
      (pair): pair is Wanted => pair.remote !== undefined && isChangedThere(pair) && !isMovedThere(pair),
    );
    const [pages, files] = [
      wanted.filter(({ remote }) => remote.kind === 'page'),
      wanted.filter(({ remote }) => remote.kind === 'media'),
    ];
    copy.meter.expect(wanted.reduce((sum, { remote }) => sum + remote.size, 0));
    const inTurn = pLimit(copy.options.parallel);
    await inTurn.map(
      [...chunksBySize(pages, ({ remote }) => weightOf(remote.size), BYTES_PER_REQUEST)],
      (some) =>
        Promise.all(
          some.map((pair) => this.fetchPage(pair).catch((error: unknown) => this.fail(pair, error))),
        ),
    );
    await inTurn.map(files, (pair) => this.fetchFile(pair).catch((error: unknown) => this.fail(pair, error)));
  }

  /** For what one side lacks. What was deleted here and changed there comes back as if it were new. */
  private clear(pair: Pair): void {
    const { tracked, local } = pair;
    if (!tracked) return;
    if (!local) {
      this.copy.state.record({ drop: tracked.path });
      pair.tracked = undefined;
    } else if (isEditedHere(pair)) this.outcome.kept.push(local.path);
    else {
      this.copy.remove(local);
      this.here.delete(nameOf(local));
      this.outcome.changes.push({ change: 'deleted', path: local.path });
    }
  }

  private move(pair: Wanted): void {
    const { remote } = pair;
    const path = this.makeRoom(remote);
    const [local, tracked] = [pair.local as Local, pair.tracked as Tracked];
    this.rename(
      pair,
      this.copy.move(local, withSyntax(path, syntaxOf(local.path)), { ...tracked, id: remote.id }),
      remote.id,
    );
    this.outcome.changes.push({ change: 'moved', path: pair.local?.path ?? path, from: local.path });
  }

  /** Gives the path for what arrives, after numbering a file that has its id. */
  private makeRoom(remote: Item): string {
    const other = this.here.get(nameOf(remote));
    if (other?.local) {
      const [local, tracked, willMove] = [other.local, other.tracked, isMovedThere(other)];
      // One that is about to move as well only steps aside until then.
      const aside = this.copy.setAside(
        local,
        tracked && (willMove ? { ...tracked, id: '' } : { ...tracked, isMoved: true }),
      );
      this.rename(other, aside, '');
      if (!willMove)
        this.outcome.conflicts.push({
          path: local.path,
          reason: `the wiki has something else of that name, so yours is now ${aside.path}`,
        });
    }
    return this.survey.names.pathOf(remote);
  }

  private rename(pair: Pair, file: LocalFile, id: string): void {
    const before = pair.local as Local;
    this.here.delete(nameOf(before));
    Object.assign(pair, {
      local: { ...before, ...file, id },
      tracked: this.copy.state.tracked.get(file.path),
    });
    if (id) this.here.set(nameOf({ kind: before.kind, id }), pair);
  }

  private async fetchPage(pair: Wanted): Promise<void> {
    const { copy } = this;
    const { id, revision, size, syntax, modified } = pair.remote;
    const text = await copy.connection.client.call('wiki.getPage', id, revision);
    copy.meter.moved(size);
    if (!text) throw new Error('it has been moved or removed meanwhile; run this again');
    const content = { hash: hashOfText(text), syntax, marks: countMarks(text) || undefined };
    const tracked = this.trackedFor(pair, content);
    if (tracked) this.done(pair, copy.writeText(text, new Date(modified), tracked, pair.local));
  }

  private async fetchFile(pair: Wanted): Promise<void> {
    const [{ copy }, { remote }] = [this, pair];
    const progress = new FileProgress(copy.meter);
    const tracked = this.trackedFor(pair, { hash: remote.hash });
    if (tracked)
      await progress.persist(copy.options.retries, async () => {
        const part = await fetchBeside(
          copy.connection.transport,
          remote,
          placeOf(copy.folder, tracked.path).target,
          progress,
        );
        this.done(pair, copy.place(part, tracked, pair.local));
      });
    progress.jumpTo(remote.size);
  }

  /** What will be known of the file once it has this content. Undefined if it has it already, or must keep its own. */
  private trackedFor(pair: Wanted, content: Pick<Tracked, 'hash' | 'syntax' | 'marks'>): Tracked | undefined {
    const { local, remote, tracked: before } = pair;
    const { kind, key, id, revision } = remote;
    const path = local ? withSyntax(local.path, content.syntax) : this.makeRoom(remote);
    const tracked = { kind, key, id: before?.id ?? id, isMoved: before?.isMoved, revision, path, ...content };
    if (local?.hash === content.hash && local.path === path) this.copy.state.record({ set: tracked });
    else if (local && isEditedHere(pair)) this.outcome.kept.push(local.path);
    else return tracked;
    return undefined;
  }

  /** The pair is kept up to date, since its file may yet have to make room for another. */
  private done(pair: Pair, file: LocalFile): void {
    const { local } = pair;
    if (local) this.rename(pair, file, local.id);
    this.outcome.changes.push({ change: local ? 'edited' : 'added', path: file.path });
  }

  private attempt(pair: Pair, work: () => void): void {
    try {
      work();
    } catch (error) {
      this.fail(pair, error);
    }
  }

  private fail({ local, remote }: Pair, error: unknown): void {
    this.outcome.failed.push(
      failureOf(local?.path ?? (remote ? this.survey.names.pathOf(remote) : ''), error),
    );
  }
}

import { wasImported, type Revision } from '../../foundation/changes/change.js';
import type { LogLine } from '../dokuwiki/change-lines.js';
import { someOf, type Report } from '../report.js';
import { shownPath, type Item, type SourceFile } from './inventory.js';

/** A revision as the installation's files record it. */
export interface Step extends LogLine {
  /** Where its content is, unless it is a deletion or that is lost. */
  file?: SourceFile | undefined;
  /** Set if it is in no log. Its number then comes from a file's time, which may differ in another copy. */
  readonly isInferred?: boolean;
}

export interface Evidence {
  log(file: SourceFile): LogLine[];
  /** Whether a current file has anything in it. */
  hasContent(file: SourceFile): boolean;
  /** Undefined if the attic file cannot be read. */
  isSame(current: SourceFile, attic: SourceFile): boolean | undefined | Promise<boolean | undefined>;
}

/** Pieces one id's history together from its log, its attic and its current file, any of which may be missing. */
export class HistoryBuilder {
  private steps: Step[] = [];

  constructor(
    private readonly item: Item,
    private readonly evidence: Evidence,
    private readonly report: Report,
  ) {}

  /** Oldest first. The last step is a deletion or has content. */
  async build(): Promise<Step[]> {
    const { id, files } = this.item;
    const having = (role: SourceFile['role']): SourceFile[] => files.filter((file) => file.role === role);
    // Of files that collide, the one that DokuWiki itself would have shown, or else the newest.
    const [current, ...colliding] = having('current')
      .filter((file) => this.hasContent(file))
      .sort((a, b) => Number(b.spelled === id) - Number(a.spelled === id) || b.time - a.time);
    if (current && current.spelled !== id)
      this.report.repaired(shownPath(current.path), `its name is not a clean id; it is now ${id}`);

    this.addLogs(
      having('log').map((file) => this.evidence.log(file)),
      having('attic'),
    );
    this.addAttic(having('attic'));
    await this.addCurrent(current);
    for (const other of colliding)
      if (!current || !(await this.evidence.isSame(current, other))) this.addCollidingFile(other);

    const lost = this.steps.filter((step) => !step.file && step.type !== 'D').map((step) => step.revision);
    if (lost.length > 0)
      this.note(`revision ${someOf(lost)} has no attic file, and is kept in the history without content`);
    return this.steps;
  }

  private hasContent(file: SourceFile): boolean {
    const hasContent = this.evidence.hasContent(file);
    if (!hasContent) this.report.skipped(shownPath(file.path), 'it is empty');
    return hasContent;
  }

  /**
   * A change of DokuWiki's `fnencode` leaves a log under each spelling. The shorter log adds only the revisions that
   * the longer lacks, and never the "external edit" with which DokuWiki starts a log when it finds none.
   */
  private addLogs(logs: readonly (readonly LogLine[])[], attic: readonly SourceFile[]): void {
    const kept = new Set(attic.map(({ time }) => time));
    const isReal = ({ revision, author, address, type }: LogLine): boolean =>
      author !== '' || address !== '127.0.0.1' || type === 'D' || kept.has(revision);
    const [main = [], ...others] = logs.toSorted((a, b) => b.filter(isReal).length - a.filter(isReal).length);
    let lines = [...new Map(main.map((line) => [JSON.stringify(line), line])).values()];
    for (const log of others) {
      const known = new Set(lines.map(({ revision }) => revision));
      lines = lines.concat(log.filter((line) => !known.has(line.revision) && isReal(line)));
    }
    this.steps = lines.map((line) => ({ ...line })).sort((a, b) => a.revision - b.revision);
  }

  private addAttic(files: readonly SourceFile[]): void {
    // Of two changes in one second, the later overwrote the attic file of the earlier.
    const owners = new Map(
      this.steps.filter(({ type }) => type !== 'D').map((step) => [step.revision, step]),
    );
    const beforeDeletion = new Map(
      this.steps.flatMap((step, at) =>
        step.type === 'D' ? [[step.revision, this.steps[at - 1]] as const] : [],
      ),
    );
    const unlogged: number[] = [];
    for (const file of files.toSorted((a, b) => a.time - b.time)) {
      const owner = owners.get(file.time);
      if (owner?.file || file.time === 0) {
        this.report.skipped(shownPath(file.path), 'another file holds that revision');
      } else if (owner) {
        owner.file = file;
      } else if (beforeDeletion.has(file.time)) {
        // A deletion's attic file repeats the text that was deleted.
        const earlier = beforeDeletion.get(file.time);
        if (earlier && earlier.type !== 'D') earlier.file ??= file;
      } else {
        const step = { ...outsideEdit(file.time, 'E'), file, isInferred: false };
        this.steps.push(step);
        owners.set(file.time, step);
        unlogged.push(file.time);
      }
    }
    if (unlogged.length > 0)
      this.note(`revision ${someOf(unlogged)} is in no log, and is kept without an author`);
    this.steps.sort((a, b) => a.revision - b.revision);
    this.separateSameSeconds();
  }

  /** The last change of a second keeps its number. The others move down as far as they must. */
  private separateSameSeconds(): void {
    let next = Infinity;
    const moved: number[] = [];
    this.steps = this.steps
      .reverse()
      .map((step) => {
        next = Math.min(step.revision, next - 1);
        if (next < step.revision) moved.push(step.revision);
        return { ...step, revision: next };
      })
      .reverse();
    if (moved.length > 0) this.note(`changes share a second, so revision ${someOf(moved)} is numbered lower`);
  }

  private async addCurrent(file: SourceFile | undefined): Promise<void> {
    const last = this.steps.at(-1);
    const isLive = last !== undefined && last.type !== 'D';
    const after = (last?.revision ?? 0) + 1;
    if (!file) {
      if (isLive) this.steps.push(outsideEdit(after, 'D'));
      if (isLive) this.note('it has a history but no content now, and counts as deleted');
      return;
    }
    // Contents are compared, since copying a wiki resets file times. Old DokuWikis keep no attic file of the newest.
    if (isLive && (!last.file || ((await this.evidence.isSame(file, last.file)) ?? true))) {
      last.file = file;
      return;
    }
    const revision = Math.max(Math.min(file.time, Math.floor(Date.now() / 1000)), after);
    this.steps.push({ ...outsideEdit(revision, isLive ? 'E' : 'C'), file });
    if (last) this.note(`it was changed outside DokuWiki; that is revision ${revision}`);
  }

  /** Keeps a second file with the same id as an older revision, where the same access rules protect it. */
  private addCollidingFile(file: SourceFile): void {
    const taken = new Set(this.steps.map((step) => step.revision));
    let revision = Math.min(file.time, this.steps.at(-1)?.revision ?? 0);
    while (taken.has(revision)) revision--;
    if (revision < 1)
      return this.report.skipped(shownPath(file.path), `another file has the id ${this.item.id}`);
    this.steps.push({ ...outsideEdit(revision, 'E'), summary: `from the file ${file.spelled}`, file });
    this.steps.sort((a, b) => a.revision - b.revision);
    this.report.repaired(
      shownPath(file.path),
      `another file has the id ${this.item.id}; this one is kept as its revision ${revision}`,
    );
  }

  private note(reason: string): void {
    this.report.repaired(this.item.id, reason);
  }
}

function outsideEdit(revision: number, type: Step['type']): Step {
  return { revision, type, author: '', address: '127.0.0.1', summary: 'external edit', isInferred: true };
}

/** `size` is undefined where the content is lost. */
export function revisionOf(step: Step, size: number | undefined, sizeBefore: number): Revision {
  const { revision, type, author, address, summary } = step;
  const known = type === 'D' ? 0 : (size ?? Math.max(sizeBefore + (step.sizeChange ?? 0), 0));
  return {
    revision,
    time: revision * 1000,
    type,
    author,
    address,
    summary,
    size: known,
    sizeChange: step.sizeChange ?? known - sizeBefore,
  };
}

export interface Reconciled {
  /** The step to make current, if any. */
  readonly head?: Step | undefined;
  /** Older steps that the wiki lacks. */
  readonly missing: readonly Step[];
  /** Whether the page or file was changed here, so that the installation's newest content is not current. */
  readonly wasChangedHere: boolean;
}

/** What is left to import, given the revisions that the wiki has already, oldest first, and those purged from it. */
export function reconcile(
  steps: readonly Step[],
  stored: readonly Pick<Revision, 'revision' | 'time'>[],
  hasSameContent: boolean,
  purged: ReadonlySet<number>,
): Reconciled {
  const latest = stored.at(-1);
  const have = new Set([...stored.map(({ revision }) => revision), ...purged]);
  const lacking = steps.filter(
    ({ revision, isInferred }) =>
      !have.has(revision) && !(isInferred && hasSameContent && revision === steps.at(-1)?.revision),
  );
  const isImported = !latest || wasImported(latest);
  const newest = lacking.at(-1);
  const head =
    isImported && newest === steps.at(-1) && (newest?.revision ?? 0) > (latest?.revision ?? 0)
      ? newest
      : undefined;
  const ceiling = head?.revision ?? latest?.revision ?? 0;
  return {
    head,
    // An unlogged step is numbered by a file's time, so it may be a purged revision under another number.
    missing: lacking.filter(
      ({ revision, isInferred }) => revision < ceiling && !(isInferred && purged.size > 0),
    ),
    wasChangedHere: !head && !hasSameContent,
  };
}

import {
  appendFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import type { Item } from '../../../clients/batch/fetching.js';
import type { PageSyntax } from '../../../clients/batch/names.js';

export const HIDDEN_FOLDER = '.wikiwire';
const FORMAT = 1;

/** A file of the folder, as it was when it last agreed with the wiki. */
export interface Tracked {
  readonly kind: Item['kind'];
  readonly path: string;
  /** The id that the path stood for then. */
  readonly id: string;
  /** Absent until the wiki has listed what was pushed. */
  readonly key?: string | undefined;
  /** The one that a page's file is based on. Other files go by their hash. */
  readonly revision: number;
  readonly syntax?: PageSyntax | undefined;
  /** Of the file's content. Empty after a conflict, so that any content counts as an edit. */
  readonly hash: string;
  /** While the file has this stamp, it has that hash. */
  readonly stamp?: string | undefined;
  /** Set while a rename here has not been pushed. */
  readonly isMoved?: boolean | undefined;
  /** How many of its lines looked like the marks of a conflict. */
  readonly marks?: number | undefined;
}

/** Where the folder belongs. */
export interface Origin {
  readonly url: string;
  readonly namespace: string;
  readonly user: string;
  readonly wiki: string;
  readonly cursor?: string | undefined;
}

interface Stored extends Origin {
  readonly format: number;
  readonly items: Item[];
  readonly tracked: Tracked[];
}

interface Step {
  readonly drop?: string | undefined;
  readonly set?: Tracked | undefined;
  /** A file that the step renames just after it is noted. If that is still there, it was not carried out. */
  readonly renames?: string | undefined;
}

/** What a working copy knows. Each step goes into a journal at once, so a kill loses none. */
export class State {
  origin: Origin | undefined;
  /** What the wiki had at the cursor, by kind and id. */
  readonly items = new Map<string, Item>();
  /** By path. */
  readonly tracked = new Map<string, Tracked>();
  private readonly file: string;
  private readonly journal: string;
  private storedText = '';
  private drafts = 0;

  constructor(
    private readonly folder: string,
    private readonly isReadOnly: boolean,
  ) {
    [this.file, this.journal] = [
      join(folder, HIDDEN_FOLDER, 'state.json'),
      join(folder, HIDDEN_FOLDER, 'journal'),
    ];
    if (!existsSync(this.file)) return;
    const { format, items, tracked, ...origin } = this.read();
    if (format !== FORMAT) throw new Error(`${folder} was pulled by a newer wikiwire`);
    this.origin = origin;
    for (const item of items) this.items.set(nameOf(item), item);
    for (const each of tracked) this.tracked.set(each.path, each);
    // What follows the last line break is empty, or was cut off.
    const lines = existsSync(this.journal) ? readFileSync(this.journal, 'utf8').split('\n').slice(0, -1) : [];
    const steps = lines.map((line) => JSON.parse(line) as Step);
    const unfinished = steps.at(-1)?.renames;
    if (unfinished && existsSync(join(folder, unfinished))) steps.pop();
    for (const step of steps) this.apply(step);
  }

  /** `act` renames the file that the step names. */
  record(step: Step, act?: () => void): void {
    if (!this.isReadOnly) appendFileSync(this.journal, `${JSON.stringify(step)}\n`, { mode: 0o600 });
    try {
      act?.();
    } catch (error) {
      const before = [step.drop, step.set?.path].map((path) => this.tracked.get(path ?? '')).find(Boolean);
      appendFileSync(this.journal, `${JSON.stringify({ drop: step.set?.path, set: before })}\n`);
      throw error;
    }
    this.apply(step);
  }

  /** A place to write a file before it gets its name. None is used twice, since the journal goes by whether it is there. */
  newDraft(): string {
    return join(this.folder, HIDDEN_FOLDER, `${++this.drafts}.draft`);
  }

  /** For what can be found out again, and so needs no place in the journal. */
  note(tracked: Tracked): Tracked {
    this.tracked.set(tracked.path, tracked);
    return tracked;
  }

  save(): void {
    if (this.isReadOnly || !this.origin) return;
    const stored: Stored = {
      format: FORMAT,
      ...this.origin,
      items: [...this.items.values()],
      tracked: [...this.tracked.values()],
    };
    const text = JSON.stringify(stored);
    if (text !== this.storedText) {
      writeFileSync(`${this.file}.new`, (this.storedText = text), { mode: 0o600, flush: true });
      renameSync(`${this.file}.new`, this.file);
    }
    // To go through it once more would do no harm, since each step says what is so and not what to add.
    rmSync(this.journal, { force: true });
    const hidden = join(this.folder, HIDDEN_FOLDER);
    for (const name of readdirSync(hidden)) if (name.endsWith('.draft')) rmSync(join(hidden, name));
  }

  private read(): Stored {
    try {
      return JSON.parse((this.storedText = readFileSync(this.file, 'utf8'))) as Stored;
    } catch (cause) {
      const remedy = `remove ${join(this.folder, HIDDEN_FOLDER)} and pull again, which keeps your files`;
      throw new Error(`${this.file} cannot be read; ${remedy}`, { cause });
    }
  }

  private apply({ drop, set }: Step): void {
    if (drop !== undefined) this.tracked.delete(drop);
    if (set) this.tracked.set(set.path, set);
  }
}

export function nameOf({ kind, id }: Pick<Item, 'kind' | 'id'>): string {
  return `${kind} ${id}`;
}

export function makeHiddenFolder(folder: string): string {
  const hidden = join(folder, HIDDEN_FOLDER);
  // It describes this one folder, so it must not travel to another through git.
  if (mkdirSync(hidden, { recursive: true, mode: 0o700 })) writeFileSync(join(hidden, '.gitignore'), '*\n');
  return hidden;
}

/** Something that was left out or changed on the way, and why. */
export interface Note {
  readonly kind: 'skipped' | 'repaired';
  readonly subject: string;
  readonly reason: string;
}

/** Something that was transferred in full, but will look or behave differently. */
export type Remark = Omit<Note, 'kind'>;

/** A kind of markup that no rule reads. */
export interface RawMarkup {
  readonly markup: string;
  readonly pages: number;
  readonly example: string;
  /** The bundled plugin that would read it, if that is off. */
  readonly plugin?: string | undefined;
}

/** What an import or an export did. */
export class Report {
  readonly counts = {
    pages: 0,
    revisions: 0,
    media: 0,
    mediaRevisions: 0,
    templates: 0,
    users: 0,
    rules: 0,
    unchanged: 0,
  };
  readonly notes: Note[] = [];
  readonly remarks: Remark[] = [];
  /** The rules, users, memberships and passwords that an import took away, as DokuWiki has. */
  readonly withdrawals: string[] = [];
  /** Imported for their history. `counts.pages` leaves them out. */
  deletedPages = 0;
  /** What features have brought, by a plural such as `subscriptions`. */
  readonly others: Record<string, number> = {};
  /** The bundled plugins that an import turned on. */
  plugins: readonly string[] = [];
  /** The settings that an import chose by itself, as `name: value`. */
  settings: readonly string[] = [];
  /** The installation's settings, plugins and files that have no effect here. */
  readonly ignored: Record<'settings' | 'plugins' | 'files', string[]> = {
    settings: [],
    plugins: [],
    files: [],
  };
  /** Most used first. */
  rawMarkup: readonly RawMarkup[] = [];
  /** The links to a section or a block that their page lacks, each with the page that it is on. */
  missingAnchors: readonly { readonly page: string; readonly link: string }[] = [];
  /** For a folder: the program that it was written for, and how many of its inner links lead nowhere. */
  folder: { readonly kind: string; links: number; deadLinks: number } | undefined;

  skipped(subject: string, reason: string): void {
    this.notes.push({ kind: 'skipped', subject, reason });
  }

  repaired(subject: string, reason: string): void {
    this.notes.push({ kind: 'repaired', subject, reason });
  }

  remark(subject: string, reason: string): void {
    this.remarks.push({ subject, reason });
  }

  withdrawn(subject: string): void {
    this.withdrawals.push(subject);
  }

  /** Takes over what was reported of users and rules. */
  add({ counts, notes, remarks, withdrawals }: Report): void {
    this.counts.users += counts.users;
    this.counts.rules += counts.rules;
    for (const note of notes) this.notes.push(note);
    for (const remark of remarks) this.remarks.push(remark);
    for (const subject of withdrawals) this.withdrawn(subject);
  }
}

/** A list short enough for one line. */
export function someOf(items: readonly (string | number)[]): string {
  return items.length <= 10
    ? items.join(', ')
    : `${items.slice(0, 10).join(', ')} and ${items.length - 10} more`;
}

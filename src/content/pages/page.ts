import { hash } from 'node:crypto';
import { limitExceeded } from '../../foundation/base/fault.js';
import type { Syntax } from '../../foundation/base/syntax.js';
import { trimCharacters } from '../../foundation/base/text.js';
import type { ChangeType } from '../../foundation/changes/change.js';
import type { IdRules } from '../../foundation/ids/clean-id.js';
import { baseName } from '../../foundation/ids/namespace.js';
import { spellingOf } from '../../foundation/ids/spelling.js';

/** What lists and search results need to know about a page. */
export interface PageSummary {
  /** The page's number in the index. It never changes, even when the page is deleted or moved. */
  readonly key: number;
  readonly id: string;
  readonly revision: number;
  readonly size: number;
  readonly hash: string;
  /** The first heading, or empty. */
  readonly title: string;
  readonly author: string;
}

/** Metadata that cannot be derived from the text. */
export interface PageMeta {
  readonly creator: string;
  readonly contributors: readonly string[];
  readonly custom: Readonly<Record<string, readonly string[]>>;
  /** The name of its file, if it is a note from a vault. That is its title, and it is read as Obsidian reads it. */
  readonly noteName?: string | undefined;
  /** Its id as the file that it came from spelled it. */
  readonly spelling?: string | undefined;
}

/** The latest state of a page that exists or once did. */
export interface Page extends PageSummary {
  readonly live: boolean;
  /** Rises with every write to the page, so a writer can tell whether what it read still holds. */
  readonly stamp: number;
  /** Empty once deleted. */
  readonly text: string;
  readonly syntax: Syntax;
  readonly meta: PageMeta;
  /** When the latest revision was saved, in milliseconds. Only a page read from the database has it. */
  readonly time?: number;
  /** The weight of the old revisions that are packed against this text. Null if a save must not pack the text. */
  readonly chain?: number | null;
}

export const NO_META: PageMeta = { creator: '', contributors: [], custom: {} };

/** Strips only the ASCII blanks that DokuWiki does, so that sync clients compute the same hash. */
export function trimBlanks(text: string): string {
  return trimCharacters(text, ' \t\n\r\v');
}

export function hashOfText(text: string): string {
  return hash('md5', trimBlanks(text), 'hex');
}

/** The metadata after a change by `author`. A page made anew does not inherit from a deleted namesake. */
export function metaAfter(before: PageMeta | undefined, type: ChangeType, author: string): PageMeta {
  const meta = before && type !== 'C' ? before : { ...NO_META, creator: author };
  return !author || meta.contributors.includes(author)
    ? meta
    : { ...meta, contributors: [...meta.contributors, author] };
}

/** What a page keeps of the way that its id was written. */
export function namesOf(
  written: string,
  id: string,
  isNote: boolean,
  rules: IdRules,
): Pick<PageMeta, 'spelling' | 'noteName'> {
  const spelling = spellingOf(written, id, rules);
  return { spelling, noteName: isNote ? baseName(spelling ?? id) : undefined };
}

/** The size of a page's text in UTF-8, or a fault if it is too large. */
export function checkedSize(text: string, { maxPageBytes }: { readonly maxPageBytes: number }): number {
  const size = Buffer.byteLength(text);
  if (size > maxPageBytes) throw limitExceeded(`the text has ${size} bytes`, 'maxPageBytes', maxPageBytes);
  return size;
}

/** The syntax of a save that names none. */
export function syntaxFor(page: Page | undefined, settings: { readonly syntax: Syntax }): Syntax {
  return page?.live ? page.syntax : settings.syntax;
}

import { hash } from 'node:crypto';
import { trimCharacters } from '../base/text.js';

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
}

/** The latest state of a page that exists or once did. */
export interface Page extends PageSummary {
  readonly live: boolean;
  /** Rises with every write to the page, so a writer can tell whether what it read still holds. */
  readonly stamp: number;
  /** Empty once deleted. */
  readonly text: string;
  readonly meta: PageMeta;
}

export const NO_META: PageMeta = { creator: '', contributors: [], custom: {} };

/** Strips only the ASCII blanks that DokuWiki does, so that sync clients compute the same hash. */
export function trimBlanks(text: string): string {
  return trimCharacters(text, ' \t\n\r\v');
}

export function hashOfText(text: string): string {
  return hash('md5', trimBlanks(text), 'hex');
}

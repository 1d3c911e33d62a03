import { sha256 } from '../../foundation/base/secrets.js';
import type { Link } from '../markup/nodes.js';
import { withoutAccents } from './spellings.js';

// What a page calls another is a term of its own entry. So it goes when the page does, and is hidden with it.
const PREFIX = '!<';
const MOST_LINKS = 1000;
const LONGEST_LABEL = 100;
const LONGEST_ID = 80;
const LONGEST_WORDS = 255;

/** All that one page calls one other. */
export interface Label {
  readonly target: string;
  /** Each between commas. */
  readonly words: string;
}

/** How a label names the page with this id. */
export function targetOf(id: string): string {
  return id.length > LONGEST_ID ? sha256(id).slice(0, 24) : id;
}

/** What `words` includes if it has this word, whatever its accents. */
export function inLabel(word: string): string {
  return `,${withoutAccents(word)},`;
}

/** Words that do not fit are left out. */
export function labelOf(id: string, words: readonly string[]): Label {
  let all = ',';
  for (const word of words.map(inLabel))
    if (!all.includes(word) && all.length + word.length <= LONGEST_WORDS) all += word.slice(1);
  return { target: targetOf(id), words: all };
}

export function labelTerm({ target, words }: Label): string {
  return PREFIX + target + words;
}

export function isLabelTerm(term: string): boolean {
  return term.startsWith(PREFIX);
}

/** No id has a comma. */
export function labelIn(term: string): Label {
  const comma = term.indexOf(',');
  return { target: term.slice(PREFIX.length, comma), words: term.slice(comma) };
}

/** Gathers the texts of a page's links to other pages. */
export class LinkTexts {
  readonly byId = new Map<string, string>();
  private links = 0;

  constructor(private readonly from: string) {}

  readonly add = ({ label }: Link, id: string): void => {
    if (++this.links > MOST_LINKS || id === this.from) return;
    this.byId.set(id, `${this.byId.get(id) ?? ''} ${label.length > LONGEST_LABEL ? '' : label}`);
  };
}

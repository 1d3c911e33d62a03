import type { Link } from '../../markup/nodes.js';
import { withoutAccents } from '../forgiving/spellings.js';
import { LABEL } from './terms.js';

// What a page calls another is a term of its own entry. So it goes when the page does, and is hidden with it.

const MOST_LINKS = 1000;
const LONGEST_LABEL = 100;
const LONGEST_WORDS = 255;

/** What the terms of all links to this page start with. No id has a comma. */
export function labelPrefix(id: string): string {
  return `${LABEL}${id},`;
}

/** What a term includes if its label has this word, whatever its accents. */
export function inLabel(word: string): string {
  return `,${withoutAccents(word)},`;
}

/** For all that one page calls one other. Words that do not fit are left out. */
export function labelTerm(id: string, words: readonly string[]): string {
  let all = ',';
  for (const word of words.map(inLabel))
    if (!all.includes(word) && all.length + word.length <= LONGEST_WORDS) all += word.slice(1);
  return labelPrefix(id) + all.slice(1);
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

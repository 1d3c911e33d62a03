import { foldCase } from '../../../foundation/base/text.js';
import { cleanId, type IdRules } from '../../../foundation/ids/clean-id.js';
import type { Metadata } from './index-entry.js';

/** The key of the metadata that holds a page's tags, as their authors spelled them. */
export const TAGS = 'subject';

const PREFIX = 'tag:';
const MOST_TAGS = 1000;

export function isTagPage(id: string): boolean {
  return id.startsWith(PREFIX);
}

/** The page to which a tag links, so `Réseau` and `reseau` have the same. Empty if the name has no letter or digit. */
export function tagPageOf(name: string, rules: IdRules): string {
  const id = cleanId(PREFIX + name, rules);
  return isTagPage(id) ? id : '';
}

/** The same for a caller, who may give that page's id as well as the name. */
export function tagPageMeant(written: string, rules: IdRules): string {
  const id = cleanId(written, rules);
  return isTagPage(id) ? id : tagPageOf(written, rules);
}

/** Whether it is spelled as in a link. Any other spelling, such as `C++`, may mean just itself. */
export function isSpelledAsId(written: string, rules: IdRules): boolean {
  return cleanId(written, rules) === written.toLowerCase();
}

export function nameIn(tagPage: string): string {
  return tagPage.slice(PREFIX.length);
}

export function tagsIn(meta: Metadata): string[] {
  // A plugin may have put anything there.
  const names = Object.entries<unknown>(meta).flatMap(([key, values]) =>
    foldCase(key) === TAGS ? values : [],
  );
  return names.slice(0, MOST_TAGS).map(String);
}

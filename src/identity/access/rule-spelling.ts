import { Fault, quote } from '../../foundation/base/fault.js';
import { isPlainName } from '../../foundation/base/text.js';
import type { IdRules } from '../../foundation/ids/clean-id.js';
import { cleanScope } from './rule.js';

const PLACEHOLDER = /%(USER|GROUP)%/gi;

// Cleaning would make an ordinary name of these, and the rule would then apply to nothing.
const BROKEN_PLACEHOLDER = /([%@])[a-z]{3,}\1|[%$<{[]\{?(user|group)|(user|group)%/i;

/** The scope that someone means. As in links, a name that ends in a separator is a namespace. */
export function scopeMeantBy(written: string, rules: IdRules): string {
  const scope = cleanScope(withPlaceholders(written).replace(/(?<=[^:;/])[:;/]$/, ':*'), rules);
  if (scope) return scope;
  throw new Fault('invalidParams', `${quote(written)} is not a scope; use *, namespace:* or a page id`);
}

/** `cleanName` is how the sign-in backend spells a login or a group, so that a rule cannot miss by its case. */
export function subjectMeantBy(written: string, cleanName: (name: string) => string): string {
  const [, at = '', name = ''] = /^(@?)(.*)$/s.exec(withPlaceholders(written)) ?? [];
  if (at && name.toUpperCase() === 'ALL') return '@ALL';
  const cleaned = name.search(PLACEHOLDER) >= 0 ? name : cleanName(name);
  if (isPlainName(cleaned)) return at + cleaned;
  throw new Fault('invalidParams', `${quote(written)} is not a login, @group or @ALL`);
}

function withPlaceholders(written: string): string {
  if (BROKEN_PLACEHOLDER.test(written.replace(PLACEHOLDER, ' ')))
    throw new Fault('invalidParams', `${quote(written)} has an unknown placeholder; use %USER% or %GROUP%`);
  return written.trim().replace(PLACEHOLDER, (placeholder) => placeholder.toUpperCase());
}

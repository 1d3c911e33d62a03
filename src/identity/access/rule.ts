import { isLongerThan } from '../../foundation/base/text.js';
import { cleanId, type IdRules } from '../../foundation/ids/clean-id.js';

export const Level = {
  none: 0,
  read: 1,
  edit: 2,
  create: 4,
  upload: 8,
  delete: 16,
  admin: 255,
} as const;

export interface Rule {
  /** `*`, `namespace:*` or a page. */
  readonly scope: string;
  /** A login, `@group` or `@ALL`. */
  readonly subject: string;
  readonly level: number;
  /** Set if the rule came along with a page from another namespace. It gives no more than the new one does. */
  readonly capped?: boolean;
}

/** What a rule may grant. Only being a superuser gives more. */
export const RULE_LEVELS: readonly number[] = Object.values(Level).filter((level) => level !== Level.admin);

// Stand-ins that survive cleaning, so that the text around a placeholder is cleaned as part of one id.
const PLACEHOLDERS = { '%USER%': 'x0user0placeholder0x', '%GROUP%': 'x0group0placeholder0x' };

/** Cleans the id in a scope. Undefined if it is no scope. */
export function cleanScope(written: string, rules: IdRules): string | undefined {
  const [, path = '', wildcard] = /^(.*?)((?:^|[:;/])\*)?$/s.exec(written.trim()) ?? [];
  if (path.includes('*') || isLongerThan(path, 255)) return undefined;
  const placeholders = Object.entries(PLACEHOLDERS);
  const cleaned = cleanId(
    placeholders.reduce((text, [name, standIn]) => text.replaceAll(name, standIn), path),
    rules,
  );
  const id = placeholders.reduce((text, [name, standIn]) => text.replaceAll(standIn, name), cleaned);
  if (isLongerThan(id, 255)) return undefined;
  if (id === '') return wildcard && path === '' ? '*' : undefined;
  return wildcard ? `${id}:*` : id;
}

import { compareText } from '../../foundation/base/lists.js';
import { isPlainName } from '../../foundation/base/text.js';
import type { Report } from '../report.js';

/**
 * Spells logins and `@groups` as the sign-in backend does. Names that DokuWiki told apart stay apart, or a
 * member of "Admin" would gain the rights of "admin". No name is given one of the `reserved` spellings.
 */
export function mapNames(
  names: Iterable<string>,
  clean: (name: string) => string,
  report: Report,
  reserved: readonly string[],
): (name: string) => string {
  const cleaned = (name: string): string => spelledBy(clean, name);
  const distinct = [...new Set(names)].sort(compareText);
  const unchanged = new Set(distinct.filter((name) => cleaned(name) === name && !reserved.includes(name)));
  const taken = new Set([...unchanged, ...reserved]);
  const renamed = new Map<string, string>();
  for (const name of distinct.filter((each) => !unchanged.has(each))) {
    let free = cleaned(name);
    for (let number = 2; taken.has(free); number++) free = `${cleaned(name)}_${number}`;
    taken.add(free);
    renamed.set(name, free);
    const why = reserved.includes(cleaned(name)) ? `, since ${cleaned(name)} would make superusers` : '';
    report.repaired(`the name ${name}`, `is spelled ${free}, in users and rules alike${why}`);
  }
  return (name) => renamed.get(name) ?? name;
}

export function spelledBy(clean: (name: string) => string, name: string): string {
  if (name === '@ALL' || /%(USER|GROUP)%/.test(name)) return name;
  const [at, rest] = name.startsWith('@') ? ['@', name.slice(1)] : ['', name];
  return at + (isPlainName(clean(rest), 240) ? clean(rest) : 'unnamed');
}

import { distance } from 'fastest-levenshtein';

const LONGEST_NAME = 100;

/** The known name that `given` is probably a typo for. Undefined if it is correct, or close to none. */
export function didYouMean(given: string, known: readonly string[]): string | undefined {
  if (given.length > LONGEST_NAME || known.includes(given)) return undefined;
  const typed = normalizeName(given);
  return known
    .filter((name) => isTypo(typed, normalizeName(name)))
    .sort((a, b) => distance(typed, normalizeName(a)) - distance(typed, normalizeName(b)))[0];
}

/** What is left of a name without its case and separators. */
export function normalizeName(name: string): string {
  return name.replace(/[-_. ]/g, '').toLowerCase();
}

/** Short names are close to many other words, so fewer differences are allowed. */
function isTypo(typed: string, real: string): boolean {
  if (typed === real || typed === `${real}s`) return true;
  if (real.length < 4 || Math.abs(typed.length - real.length) > 2) return false;
  const edits = distance(typed, real);
  if (edits === 2) return real.length >= 8 || sorted(typed) === sorted(real);
  return edits === 1 && (real.length > 4 || typed[0] === real[0]);
}

function sorted(letters: string): string {
  return Array.from(letters).sort().join('');
}

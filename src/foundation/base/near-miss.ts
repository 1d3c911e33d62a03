import { distance } from 'fastest-levenshtein';

const LONGEST_NAME = 100;

/** The one of `known` that `given` looks like a slip for, if it is none of them. */
export function nearMiss(given: string, known: readonly string[]): string | undefined {
  if (given.length > LONGEST_NAME || known.includes(given)) return undefined;
  const typed = lettersOf(given);
  return known
    .filter((name) => isSlip(typed, lettersOf(name)))
    .sort((a, b) => distance(typed, lettersOf(a)) - distance(typed, lettersOf(b)))[0];
}

/** What is left of a name without its case and separators. */
export function lettersOf(name: string): string {
  return name.replace(/[-_. ]/g, '').toLowerCase();
}

/** Short names are close to many other words, so they get less room. */
function isSlip(typed: string, real: string): boolean {
  if (typed === real || typed === `${real}s`) return true;
  if (real.length < 4 || Math.abs(typed.length - real.length) > 2) return false;
  const edits = distance(typed, real);
  if (edits === 2) return real.length >= 8 || sorted(typed) === sorted(real);
  return edits === 1 && (real.length > 4 || typed[0] === real[0]);
}

function sorted(letters: string): string {
  return Array.from(letters).sort().join('');
}

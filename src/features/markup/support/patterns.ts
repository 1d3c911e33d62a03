import { setImmediate } from 'node:timers/promises';

const MS_PER_TURN = 5;
const MAX_PATTERNS = 8;
const MAX_LENGTH = 200;

/**
 * Whether a text matches any of the patterns, which a page gives as `/source/flags` or bare. They run in linear time.
 * One that needs more than that, or is no pattern, is an error for the page to show.
 */
export async function matcherFor(patterns: readonly string[] = []): Promise<(text: string) => boolean> {
  const given = patterns.filter(Boolean);
  if (given.length === 0) return () => false;
  const { RE2JS } = await import('re2js');
  const compiled = given.map((written, index) => {
    const [, , source = written, flags = ''] = /^([/#~])(.*)\1([a-z]*)$/s.exec(written) ?? [];
    // Counted repeats multiply the size of the program.
    if (index >= MAX_PATTERNS || source.length > MAX_LENGTH || /\{\d*,?\d{2}/.test(source))
      throw new BadPattern(written);
    try {
      return RE2JS.compile(source, flags.includes('i') ? RE2JS.CASE_INSENSITIVE : 0);
    } catch {
      throw new BadPattern(written);
    }
  });
  return (text) => compiled.some((pattern) => pattern.matcher(text).find());
}

export class BadPattern extends Error {}

/** A filter that lets other calls in, since linear time over a long list is still long. */
export async function keptOf<Item>(items: readonly Item[], keeps: (item: Item) => boolean): Promise<Item[]> {
  const kept: Item[] = [];
  let restedAt = performance.now();
  for (const item of items) {
    if (keeps(item)) kept.push(item);
    if (performance.now() - restedAt < MS_PER_TURN) continue;
    await setImmediate();
    restedAt = performance.now();
  }
  return kept;
}

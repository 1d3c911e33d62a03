import { toStorable } from '../../../foundation/base/text.js';
import type { Code, FrontMatter } from '../nodes.js';
import { findFrontMatter, type Block } from './front-matter-formats.js';
import type { Reading } from './reading.js';

const MAX_LENGTH = 64 * 1024;
/** Aliases repeat values, and nesting repeats keys. Each value counts as its length, its key's and `LEAST_LENGTH`. */
const MAX_SPELLED_OUT = 2 ** 20;
const LEAST_LENGTH = 16;
const MAX_DEPTH = 8;
const WORK_PER_CHARACTER = 2;

/** The YAML, TOML or JSON at the top of a page. If it cannot be read, it is shown as it is. */
export function readFrontMatter(reading: Reading): FrontMatter | Code | undefined {
  const { text } = reading;
  const block = findFrontMatter(text);
  if (!block) return undefined;
  const span = { start: 0, end: block.end };
  const values = block.source.length <= MAX_LENGTH ? valuesIn(block, reading) : undefined;
  if (values) return { type: 'frontMatter', values, ...span };
  return {
    type: 'code',
    kind: 'indented',
    language: '',
    filename: '',
    text: text.slice(0, span.end),
    ...span,
  };
}

function valuesIn({ source, parse }: Block, reading: Reading): FrontMatter['values'] | undefined {
  reading.spend(WORK_PER_CHARACTER * source.length);
  const found = new Map<string, string[]>();
  let left = reading.rules.maxMetaValues;
  let lengthLeft = MAX_SPELLED_OUT;
  const gather = (key: string, value: unknown, depth: number): void => {
    lengthLeft -= LEAST_LENGTH + key.length + (typeof value === 'string' ? value.length : 0);
    if (lengthLeft < 0 || depth > MAX_DEPTH) throw new RangeError('The aliases never end');
    if (Array.isArray(value)) for (const item of value) gather(key, item, depth + 1);
    else if (value instanceof Map)
      for (const [name, member] of value as Map<unknown, unknown>) {
        if (typeof name === 'string')
          gather(depth > 0 ? `${key}.${keyOf(name)}` : keyOf(name), member, depth + 1);
      }
    else if (typeof value === 'string' && /^\p{L}/u.test(key))
      for (const each of splitValue(key, toStorable(value).trim(), depth))
        if (each && left-- > 0 && !found.get(key)?.push(each)) found.set(key, [each]);
  };
  try {
    gather('', parse(source), 0);
  } catch {
    return undefined;
  }
  return Object.fromEntries(found);
}

function keyOf(name: string): string {
  const key = name.trim().replace(/\s+/g, '_');
  return /^(?:title|tags)$/i.test(key) ? key.toLowerCase() : key;
}

/** Tags may be one line, apart by commas or else by blanks, and may have the `#` that note-taking programs show. */
function splitValue(key: string, value: string, depth: number): string[] {
  if (key === 'title') return [value.replace(/\s+/g, ' ')];
  if (key !== 'tags') return [value];
  const tags = depth > 1 ? [value] : value.split(value.includes(',') ? ',' : /\s+/);
  return tags.map((tag) => tag.trim().replace(/^#/, ''));
}

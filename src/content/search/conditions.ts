import type { Steps } from '../../foundation/base/steps.js';
import { foldCase } from '../../foundation/base/text.js';
import { quantityOf } from './analysis/quantities.js';
import { lengthTerm, quantityTerm, splitValue, termsFrom, valuePrefix } from './analysis/terms.js';
import type { MemoryIndex } from './segments/memory-index.js';
import type { Segment } from './segments/segment.js';

export const OPERATORS = ['=', '!=', '<', '<=', '>', '>=', '~'] as const;

export interface Condition {
  /** The values under all of these count. */
  readonly keys: readonly string[];
  readonly op: (typeof OPERATORS)[number] | '!~';
  readonly value: string;
}

/** The keys of those pages of `mask` that pass, in no order and perhaps repeated. It reads only the terms that can. */
export function* pagesPassing(
  index: MemoryIndex,
  mask: Uint8Array,
  { keys, op, value }: Condition,
): Steps<number[]> {
  const having = (): number[] =>
    keys.flatMap((key) => [...index.postings(lengthTerm(foldCase(key)), mask).pages]);
  const except = (all: readonly number[], some: readonly number[]): number[] => {
    const unwanted = new Set(some);
    return all.filter((key) => !unwanted.has(key));
  };
  if (op === '!=' || op === '!~') {
    const unwanted = value
      ? yield* pagesPassing(index, mask, { keys, op: op === '!=' ? '=' : '~', value })
      : [];
    return except(having(), unwanted);
  }
  if (op === '=' && !value) return except([...index.postings(lengthTerm(), mask).pages], having());

  const found: number[] = [];
  for (const key of keys) {
    const [bounds, test] = op === '~' ? termsLike(key, value) : [termsWhere(key, op, value)];
    const add: Parameters<MemoryIndex['scan']>[2] = (_segment, _place, { pages, length }) => {
      for (let at = 0; at < length; at++) found.push(pages[at] ?? 0);
    };
    yield* index.scan(bounds, mask, add, test);
  }
  return found;
}

type Bounds = [from: string, to: string];

/** A number is compared only with numbers, and a date with dates. Text is compared in any case, by its code points. */
function termsWhere(key: string, op: '=' | '<' | '<=' | '>' | '>=', value: string): Bounds {
  const quantity = quantityOf(value);
  const text = valuePrefix(key) + foldCase(value);
  const [lowest, first, last, highest] = quantity
    ? [-Infinity, quantity.value, quantity.last, Infinity].map((each) =>
        quantityTerm(key, quantity.kind, each),
      )
    : [valuePrefix(key), text, text, termsFrom(valuePrefix(key))[1]];
  // This also passes the terms that add the value's own spelling after a NUL.
  const past = `${last}\x01`;
  const from = op.startsWith('<') ? lowest : op === '>' ? past : first;
  const to = op.startsWith('>') ? highest : op === '<' ? first : past;
  return [from ?? '', to ?? ''];
}

function termsLike(key: string, pattern: string): [Bounds, (segment: Segment, place: number) => boolean] {
  const [prefix, parts] = [valuePrefix(key), partsOf(pattern)];
  const skipped = Buffer.byteLength(prefix);
  const longest = Buffer.from(parts.reduce((a, b) => (b.length > a.length ? b : a)));
  return [
    termsFrom(prefix + (parts[0] ?? '')),
    (segment, place) =>
      segment.includes(place, longest, skipped) &&
      hasParts(splitValue(segment.termAt(place, skipped)).folded, parts),
  ];
}

/** What stands between its stars. Without any, it may be anywhere in a value. */
function partsOf(pattern: string): string[] {
  return foldCase(pattern.includes('*') ? pattern : `*${pattern}*`).split('*');
}

function hasParts(text: string, [first = '', ...rest]: readonly string[]): boolean {
  const last = rest.pop() ?? '';
  let at = text.startsWith(first) ? first.length : Infinity;
  for (const part of rest) at = (text.indexOf(part, at) + 1 || Infinity) - 1 + part.length;
  return at <= text.length - last.length && text.endsWith(last) && text.startsWith(first);
}

/** The same test for one text that is not in the index. */
export function textTest({ op, value }: Condition): (text: string) => boolean {
  const [parts, wanted] = [partsOf(value), foldCase(value)];
  if (op === '~' || op === '!~') return (text) => hasParts(text, parts) === (op === '~');
  return (text) => {
    if (text === wanted) return op !== '!=' && op.endsWith('=');
    return op === '!=' || op.startsWith(text < wanted ? '<' : '>');
  };
}

/** Why a condition cannot be used, if that is so. As text, such dates would be put in the order of their first number. */
export function problemWith({ op, value }: Pick<Condition, 'op' | 'value'>): string | undefined {
  return /^[<>]/.test(op) && /^\s*\d{1,2}[/-]\d{1,2}[/-]\d{2,4}\b/.test(value)
    ? `the date ${value.trim()} could have its day or its month first; write it like 2026-01-31`
    : undefined;
}

import { Occurrences, type Occurrence } from './occurrences.js';
import type { PageText } from './page-text.js';
import { excerpt, LEAD, SNIPPET_LENGTH } from './source-snippets.js';
import type { WeighedNeedle } from './needles.js';
import type { Passage, Reading } from './reading.js';
import { ANY_UTF8, USUAL_UTF8 } from './utf8-encoding.js';

const MOST_OCCURRENCES = 500;
/** Two words this many characters apart count half as much as neighbours. */
const HALF_NEAR = 12;
const OUT_OF_ORDER = 0.7;
/** How far a cut may move to fall between words. */
const SLACK = 20;
/** Holds a snippet in any script. Matches that are further apart than this count a character for each byte between. */
const NEAR_BYTES = 3 * (SNIPPET_LENGTH + LEAD);

/** `start` and `end` count characters, and are exact only in relation to those of the matches near it. */
interface Found extends Occurrence<WeighedNeedle> {
  readonly startByte: number;
  readonly endByte: number;
}

/** Looks for one query's needles in the texts of its hits. */
export class TextReader {
  private usual: Occurrences<WeighedNeedle> | undefined;
  private any: Occurrences<WeighedNeedle> | undefined;

  constructor(private readonly needles: readonly WeighedNeedle[]) {}

  read(page: PageText): Reading {
    const found = this.find(page);
    const { snippet, anchor } = passageOf(page, found);
    return { snippet, anchor, nearness: nearnessOf(found) };
  }

  private find(page: PageText): Found[] {
    const { raw } = page;
    const occurrences = page.mayHaveRareSpellings
      ? (this.any ??= new Occurrences(this.needles, ANY_UTF8))
      : (this.usual ??= new Occurrences(this.needles, USUAL_UTF8));
    const found: Found[] = [];
    let [byte, character, until] = [0, 0, raw.length];
    for (let one; found.length < MOST_OCCURRENCES && (one = occurrences.next(raw, byte, until));) {
      const isNear = found.length > 0 && one.start - byte < NEAR_BYTES;
      const start = character + (isNear ? page.lengthOf(byte, one.start) : one.start - byte);
      character = start + page.lengthOf(one.start, (byte = one.end));
      found.push({ start, end: character, needle: one.needle, startByte: one.start, endByte: byte });
      // With one needle, no later passage is better than the first.
      if (this.needles.length === 1) until = Math.min(until, byte + NEAR_BYTES);
    }
    return found;
  }
}

/** Each word counts by the nearest that it comes to another. */
function nearnessOf(found: readonly Found[]): number {
  const best: number[] = [];
  const note = ({ part, weight }: WeighedNeedle, near: number): void => {
    best[part] = Math.max(best[part] ?? 0, near * weight);
  };
  found.forEach((second, at) => {
    const first = at > 0 ? found[at - 1] : undefined;
    if (!first || first.needle.part === second.needle.part) return;
    const gap = Math.max(second.start - first.end - 1, 0);
    const near = (first.needle.part < second.needle.part ? 1 : OUT_OF_ORDER) / (1 + gap / HALF_NEAR);
    note(first.needle, near);
    note(second.needle, near);
  });
  return sumOf(best);
}

function passageOf(page: PageText, found: readonly Found[]): Passage {
  const [first, last] = densest(found);
  const firstByte = first?.startByte ?? 0;
  // A little more than the snippet can hold, so that its cuts are told from the text's own ends.
  const before = page.slice(firstByte - 3 * (LEAD + 2), firstByte);
  const text = before + page.slice(firstByte, Math.max(firstByte + NEAR_BYTES, (last?.endByte ?? 0) + 1));
  const [from, shift] = [before.length, before.length - (first?.start ?? 0)];
  const [sectionStart, lastEnd] = [before.lastIndexOf('\n') + 1, (last?.end ?? 0) + shift];

  const lead = Math.min(LEAD, SNIPPET_LENGTH - (lastEnd - from));
  let start = Math.max(from - Math.max(lead, 0), sectionStart);
  const blank = text.indexOf(' ', start - 1) + 1;
  if (start > sectionStart && blank > 0 && blank <= Math.min(start + SLACK, from)) start = blank;
  let end = Math.max(start + SNIPPET_LENGTH, lastEnd);
  const lastBlank = Math.max(text.lastIndexOf(' ', end), text.lastIndexOf('\n', end));
  if (end < text.length && lastBlank >= Math.max(end - SLACK, lastEnd)) end = lastBlank;
  return { snippet: excerpt(text, start, end, joined(found, shift)), anchor: page.anchorAt(firstByte) };
}

/** The first and last match of the stretch with the most of the query. Among equals, the one where they stand closest. */
function densest(found: readonly Found[]): Found[] {
  let [best, bestWeight] = [[] as Found[], -1];
  found.forEach((first, at) => {
    const weights: number[] = [];
    let last = first;
    for (let next = at, each: Found | undefined = first; each; each = found[++next]) {
      if (each !== first && each.end > first.start + SNIPPET_LENGTH - SLACK) break;
      if (each.needle.weight <= (weights[each.needle.part] ?? -1)) continue;
      weights[each.needle.part] = each.needle.weight;
      last = each;
    }
    // In whole steps, so that a few characters do not decide against an earlier passage.
    const weight = sumOf(weights) * (1 - Math.floor((last.start - first.start) / LEAD) / 100);
    if (weight > bestWeight + 1e-9) [best, bestWeight] = [[first, last], weight];
  });
  return best;
}

/** Matches that touch are marked as one. */
function joined(found: readonly Found[], shift: number): { start: number; end: number }[] {
  const spans: { start: number; end: number }[] = [];
  for (const { start, end } of found) {
    const last = spans.at(-1);
    if (last?.end === start + shift) last.end = end + shift;
    else spans.push({ start: start + shift, end: end + shift });
  }
  return spans;
}

/** By part. It may have holes. */
function sumOf(weights: readonly number[]): number {
  return weights.reduce((sum, weight) => sum + weight, 0);
}

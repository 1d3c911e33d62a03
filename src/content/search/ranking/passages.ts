import { chunksOf } from '../../../foundation/base/lists.js';
import { runPaced, type Steps } from '../../../foundation/base/steps.js';
import type { Database } from '../../../foundation/db/database.js';
import type { PageCache } from '../../pages/page-cache.js';
import type { PageSummary } from '../../pages/page.js';
import type { Analyser } from '../analyser.js';
import { readShown } from '../entry-table.js';
import { Occurrences, type Occurrence } from '../occurrences.js';
import { PageText } from '../page-text.js';
import { excerpt, LEAD, SNIPPET_LENGTH } from '../snippets.js';
import type { WeighedNeedle } from './needles.js';
import type { Passage, Reading, ReadingCache } from './reading-cache.js';

const MOST_OCCURRENCES = 500;
const PAGES_PER_READ = 32;
/** Two words this many characters apart count half as much as neighbours. */
const HALF_NEAR = 12;
const OUT_OF_ORDER = 0.7;
/** How far a cut may move to fall between words. */
const SLACK = 20;

type Found = Occurrence<WeighedNeedle>;

interface PassageParts {
  readonly database: Database;
  readonly readings: ReadingCache;
  readonly pages: PageCache;
  readonly analyser: Analyser;
}

/** Reads the hits of one query as their readers see them. */
export class Passages {
  private readonly occurrences: Occurrences<WeighedNeedle>;
  private readonly readings = new Map<number, Reading>();

  constructor(
    private readonly parts: PassageParts,
    private readonly needles: readonly WeighedNeedle[],
  ) {
    this.occurrences = new Occurrences(needles);
  }

  async nearness(pages: readonly PageSummary[]): Promise<number[]> {
    if (this.needles.some(({ part }) => part > 0)) await this.readStored(pages);
    return pages.map(({ key }) => this.readings.get(key)?.nearness ?? 0);
  }

  /** A page whose entry is of an earlier format is parsed, in `caller`'s turn. */
  async best(pages: readonly PageSummary[], caller: string): Promise<Passage[]> {
    await this.readStored(pages);
    for (const { id, key } of pages.filter((page) => !this.readings.has(page.key))) {
      const [page] = await this.parts.pages.getMany([id]);
      if (page) this.readings.set(key, this.read(await this.parts.analyser.shownOf(page, caller)));
    }
    return pages.map(({ key }) => this.readings.get(key) ?? { snippet: '', anchor: '' });
  }

  private async readStored(pages: readonly PageSummary[]): Promise<void> {
    const unread = pages.flatMap(({ key }) => (this.readings.has(key) ? [] : key));
    if (unread.length === 0) return;
    const found = await this.parts.readings.get(JSON.stringify(this.needles), unread, async (missing) => {
      const readings = new Map<number, Reading>();
      for (const keys of chunksOf(missing, PAGES_PER_READ))
        await runPaced(this.readEach(await readShown(this.parts.database.reader, keys), readings));
      return readings;
    });
    for (const [key, reading] of found) this.readings.set(key, reading);
  }

  private *readEach(texts: ReadonlyMap<number, string | null>, readings: Map<number, Reading>): Steps<void> {
    for (const [key, packed] of texts) {
      if (packed !== null) readings.set(key, this.read(packed));
      yield;
    }
  }

  private read(packed: string): Reading {
    const page = new PageText(packed);
    const found = this.occurrences.first(page.text, MOST_OCCURRENCES);
    return { ...passageOf(page, found), nearness: nearnessOf(found) };
  }
}

/** Each word counts by the nearest that it comes to another. */
function nearnessOf(found: readonly Found[]): number {
  const best = new Map<number, number>();
  found.forEach((second, at) => {
    const first = found[at - 1];
    if (!first || first.needle.part === second.needle.part) return;
    const gap = Math.max(second.start - first.end - 1, 0);
    const near = (first.needle.part < second.needle.part ? 1 : OUT_OF_ORDER) / (1 + gap / HALF_NEAR);
    for (const { part, weight } of [first.needle, second.needle])
      best.set(part, Math.max(best.get(part) ?? 0, near * weight));
  });
  return sumOf(best);
}

function passageOf(page: PageText, found: readonly Found[]): Passage {
  const { text } = page;
  const [first, last] = densest(found);
  const from = first?.start ?? 0;
  const section = page.sectionAt(from);
  const lead = Math.min(LEAD, SNIPPET_LENGTH - ((last?.end ?? 0) - from));
  let start = Math.max(from - Math.max(lead, 0), section.start);
  const blank = text.indexOf(' ', start - 1) + 1;
  if (start > section.start && blank > 0 && blank <= Math.min(start + SLACK, from)) start = blank;
  let end = Math.max(start + SNIPPET_LENGTH, last?.end ?? 0);
  const lastBlank = text.lastIndexOf(' ', end);
  if (end < text.length && lastBlank >= Math.max(end - SLACK, last?.end ?? 0)) end = lastBlank;
  return { snippet: excerpt(text, start, end, joined(found)), anchor: section.anchor };
}

/** The first and last match of the stretch with the most of the query. Among equals, the one where they stand closest. */
function densest(found: readonly Found[]): Found[] {
  let [best, bestWeight] = [[] as Found[], -1];
  found.forEach((first, at) => {
    const weights = new Map<number, number>();
    let last = first;
    for (let next = at, each: Found | undefined = first; each; each = found[++next]) {
      if (each !== first && each.end > first.start + SNIPPET_LENGTH - SLACK) break;
      if (each.needle.weight <= (weights.get(each.needle.part) ?? -1)) continue;
      weights.set(each.needle.part, each.needle.weight);
      last = each;
    }
    // In whole steps, so that a few characters do not decide against an earlier passage.
    const weight = sumOf(weights) * (1 - Math.floor((last.start - first.start) / LEAD) / 100);
    if (weight > bestWeight + 1e-9) [best, bestWeight] = [[first, last], weight];
  });
  return best;
}

/** Matches that touch are marked as one. */
function joined(found: readonly Found[]): { start: number; end: number }[] {
  const spans: { start: number; end: number }[] = [];
  for (const { start, end } of found) {
    const last = spans.at(-1);
    if (last?.end === start) last.end = end;
    else spans.push({ start, end });
  }
  return spans;
}

function sumOf(weights: ReadonlyMap<number, number>): number {
  let sum = 0;
  for (const weight of weights.values()) sum += weight;
  return sum;
}

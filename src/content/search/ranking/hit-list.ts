import { compareText } from '../../../foundation/base/lists.js';
import type { SearchMatch } from '../../../foundation/events/wiki-events.js';
import type { Permitted } from '../../../identity/access/access.js';
import type { PageSummary } from '../../pages/page.js';
import type { ReadablePages } from '../../pages/readable-pages.js';
import type { PageSet } from '../query/page-sets.js';

export interface ScoredPage extends Permitted<PageSummary> {
  readonly score: number;
}

/** Hits with their scores. They are ordered by falling score, then by id. */
export class HitList {
  constructor(
    private readonly readable: ReadablePages,
    private readonly keys: PageSet,
    private readonly scores: Float64Array,
  ) {}

  /** Leaves out what the actor may not read. */
  static of(readable: ReadablePages, matches: readonly SearchMatch[]): HitList {
    const scores = new Map<number, number>();
    for (const { id, score } of matches) {
      const page = readable.byId(id);
      if (page) scores.set(page.item.key, score);
    }
    return new HitList(readable, Int32Array.from(scores.keys()), Float64Array.from(scores.values()));
  }

  get total(): number {
    return this.keys.length;
  }

  best(count = Infinity, after?: SearchMatch): ScoredPage[] {
    const hits: ScoredPage[] = [];
    for (const hit of this.bestPlaces(count, after)) {
      const entry = this.readable.at(this.keys[hit] ?? 0);
      if (entry) hits.push({ item: entry.item, level: entry.level, score: this.scores[hit] ?? 0 });
    }
    return hits;
  }

  /** Where the same hits stand among the keys that it was given. */
  bestPlaces(count: number, after?: SearchMatch): number[] {
    const { keys, scores } = this;
    const list = this.readable.outOf;
    const eligible = after
      ? scores.map((score, hit) => (this.follows(hit, after) ? score : -Infinity))
      : scores;
    // Only the hits that make the cut go through a comparator.
    const cut = count < keys.length ? lowestOfBest(eligible, count) : -Infinity;
    return reaching(eligible, cut)
      .sort(
        (a, b) =>
          (scores[b] ?? 0) - (scores[a] ?? 0) || list.rankOf(keys[a] ?? 0) - list.rankOf(keys[b] ?? 0),
      )
      .slice(0, count);
  }

  private follows(hit: number, { score, id }: SearchMatch): boolean {
    const own = this.scores[hit] ?? 0;
    return (
      own < score ||
      (own === score && compareText(this.readable.at(this.keys[hit] ?? 0)?.item.id ?? '', id) > 0)
    );
  }
}

/** Keeps the best so far in a heap, with the lowest of them on top. */
function lowestOfBest(scores: Float64Array, count: number): number {
  const heap = new Float64Array(count).fill(-Infinity);
  let lowest = -Infinity;
  for (let at = 0; at < scores.length; at++) {
    const score = scores[at] ?? 0;
    if (score <= lowest) continue;
    let place = 0;
    for (let child = 1; child < count; child = 2 * place + 1) {
      if (child + 1 < count && (heap[child + 1] ?? 0) < (heap[child] ?? 0)) child++;
      if ((heap[child] ?? 0) >= score) break;
      heap[place] = heap[child] ?? 0;
      place = child;
    }
    heap[place] = score;
    lowest = heap[0] ?? 0;
  }
  return lowest;
}

function reaching(scores: Float64Array, cut: number): number[] {
  const lowest = Math.max(cut, -Number.MAX_VALUE);
  const places: number[] = [];
  for (let at = 0; at < scores.length; at++) if ((scores[at] ?? 0) >= lowest) places.push(at);
  return places;
}

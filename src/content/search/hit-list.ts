import { compareText } from '../../foundation/base/lists.js';
import type { SearchMatch } from '../../foundation/events/wiki-events.js';
import type { Permitted } from '../../identity/access/access.js';
import type { PageSummary } from '../pages/page.js';
import type { ReadablePages } from '../pages/readable-pages.js';
import type { PageSet } from './page-sets.js';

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
    const { readable, keys, scores } = this;
    const eligible = after
      ? scores.map((score, hit) => (this.follows(hit, after) ? score : -Infinity))
      : scores;
    // Only the hits that make the cut go through a comparator.
    const cut = count < keys.length ? lowestOfBest(eligible, count) : -Infinity;
    const chosen = reaching(eligible, cut).map((hit) => ({
      place: readable.place(keys[hit] ?? 0),
      score: eligible[hit] ?? 0,
    }));
    chosen.sort((a, b) => b.score - a.score || a.place - b.place);
    return chosen.slice(0, count).flatMap(({ place, score }) => {
      const entry = readable.entries[place];
      return entry ? { item: entry.item, level: entry.level, score } : [];
    });
  }

  private follows(hit: number, { score, id }: SearchMatch): boolean {
    const own = this.scores[hit] ?? 0;
    return (
      own < score ||
      (own === score && compareText(this.readable.at(this.keys[hit] ?? 0)?.item.id ?? '', id) > 0)
    );
  }
}

/** Sorts only a small pool of the best so far, whenever that fills up. */
function lowestOfBest(scores: Float64Array, count: number): number {
  const pool = new Float64Array(2 * count).fill(-Infinity);
  let cut = -Infinity;
  let filled = 0;
  for (let at = 0; at < scores.length; at++) {
    const score = scores[at] ?? 0;
    if (score <= cut) continue;
    pool[filled++] = score;
    if (filled < count) continue;
    cut = pool.sort()[count] ?? 0;
    filled = 0;
  }
  return pool.sort()[count] ?? 0;
}

function reaching(scores: Float64Array, cut: number): number[] {
  const lowest = Math.max(cut, -Number.MAX_VALUE);
  const places: number[] = [];
  for (let at = 0; at < scores.length; at++) if ((scores[at] ?? 0) >= lowest) places.push(at);
  return places;
}

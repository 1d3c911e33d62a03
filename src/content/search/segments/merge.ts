import type { Steps } from '../../../foundation/base/steps.js';
import { PostingList } from './posting-list.js';
import { SegmentWriter } from './segment-writer.js';
import { headOf, type Filter, type Segment } from './segment.js';

/** In terms and postings. */
const WORK_PER_STEP = 4096;

/** A term of one segment. */
class Cursor {
  place = -1;
  start = 0;
  end = 0;
  private head = 0;

  constructor(readonly segment: Segment) {}

  /** False at the end. */
  advance(): boolean {
    const { segment } = this;
    if (++this.place === segment.size) return false;
    this.start = segment.termStart(this.place);
    this.end = segment.termEnd(this.place);
    this.head = headOf(segment.bytes, this.start, this.end);
    return true;
  }

  compare(other: Cursor): number {
    return (
      this.head - other.head || this.segment.compare(this.place, other.segment.bytes, other.start, other.end)
    );
  }
}

/** One segment with the postings that pass the filter, which must not change meanwhile. */
export function* merge(segments: readonly Segment[], filter: Filter): Steps<Segment> {
  const writer = new SegmentWriter(segments.reduce((sum, { bytes }) => sum + bytes.length, 0));
  const merger = new Merger(segments, filter, writer);
  while (merger.step()) yield;
  return writer.finish();
}

class Merger {
  /** Those that have terms left, by their next term. The one with the lowest is last. */
  private readonly queue: Cursor[] = [];
  private readonly list = new PostingList();

  constructor(
    segments: readonly Segment[],
    private readonly filter: Filter,
    private readonly writer: SegmentWriter,
  ) {
    for (const segment of segments) this.enqueue(new Cursor(segment));
  }

  /** False once all terms are written. */
  step(): boolean {
    const { queue, list, filter } = this;
    for (let work = 0; work < WORK_PER_STEP; work += 1 + list.length) {
      const last = queue.length - 1;
      if (last < 0) return false;
      const lowest = queue[last] as Cursor;
      let first = last;
      while (first > 0 && (queue[first - 1] as Cursor).compare(lowest) === 0) first--;
      list.length = 0;
      for (let at = last; at >= first; at--) {
        const cursor = queue[at] as Cursor;
        const middle = list.length;
        cursor.segment.read(cursor.place, filter, list);
        list.mergeRuns(0, middle);
      }
      this.writer.add(lowest.segment.bytes, lowest.start, lowest.end, list);
      // A cursor that has advanced sorts before those that have not, so each of these is last in its turn.
      for (let left = last - first; left >= 0; left--) this.enqueue(queue.pop() as Cursor);
    }
    return true;
  }

  /** Advances it first. */
  private enqueue(cursor: Cursor): void {
    if (!cursor.advance()) return;
    const { queue } = this;
    let at = queue.push(cursor) - 1;
    for (; at > 0 && (queue[at - 1] as Cursor).compare(cursor) < 0; at--) queue[at] = queue[at - 1] as Cursor;
    queue[at] = cursor;
  }
}

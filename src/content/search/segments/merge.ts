import type { Steps } from '../../../foundation/base/steps.js';
import { PostingList } from './posting-list.js';
import { SegmentWriter } from './segment-writer.js';
import type { Filter, Segment } from './segment.js';

/** In terms and postings. */
const WORK_PER_STEP = 4096;

interface Cursor {
  readonly segment: Segment;
  place: number;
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
    for (const segment of segments) this.enqueue({ segment, place: 0 });
  }

  /** False once all terms are written. */
  step(): boolean {
    const { queue, list } = this;
    for (let work = 0; work < WORK_PER_STEP; work += 1 + list.length) {
      const lowest = queue[queue.length - 1];
      if (!lowest) return false;
      const { bytes } = lowest.segment;
      const start = lowest.segment.termStart(lowest.place);
      const end = lowest.segment.termEnd(lowest.place);
      list.length = 0;
      let next;
      do {
        const [cursor, middle] = [queue.pop() as Cursor, list.length];
        cursor.segment.read(cursor.place++, this.filter, list);
        list.mergeRuns(0, middle);
        this.enqueue(cursor);
        next = queue[queue.length - 1];
      } while (next?.segment.compare(next.place, bytes, start, end) === 0);
      this.writer.add(bytes, start, end, list);
    }
    return true;
  }

  private enqueue(cursor: Cursor): void {
    const { segment, place } = cursor;
    if (place === segment.size) return;
    const { queue } = this;
    const [start, end] = [segment.termStart(place), segment.termEnd(place)];
    let at = queue.length;
    for (; at > 0; at--) {
      const other = queue[at - 1] as Cursor;
      if (other.segment.compare(other.place, segment.bytes, start, end) >= 0) break;
      queue[at] = other;
    }
    queue[at] = cursor;
  }
}

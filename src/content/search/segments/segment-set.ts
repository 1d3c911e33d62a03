import type { Steps } from '../../../foundation/base/steps.js';
import { labelPrefix } from '../analysis/link-labels.js';
import { LABEL } from '../analysis/terms.js';
import { PostingList, type Postings } from './posting-list.js';
import { hashOf, PrefixTable } from './prefix-table.js';
import type { Segment } from './segment.js';

/** In terms and postings. */
const WORK_PER_STEP = 8192;

/** Filled anew by each call below, none of which pauses while it holds something. */
const list = new PostingList();

const COMMA = 0x2c;
const labelTables = new WeakMap<Segment, PrefixTable>();

/** Gets a term's postings in one segment. The list is only valid during the call. */
export type Visitor = (segment: Segment, place: number, postings: PostingList) => void;

/** Segments that together have every page's newest entry. A `mask` has a byte for each key, above 0 if it is wanted. */
export class SegmentSet {
  /** One for each range of keys, in their order. Some may be missing. */
  base: readonly (Segment | undefined)[] = [];
  /** The entries that are newer than those, in ever smaller segments. */
  recent: readonly Segment[] = [];
  /** As in `Filter`. */
  homes = new Int32Array(0);

  get all(): Segment[] {
    return [...this.base.filter((segment) => segment !== undefined), ...this.recent];
  }

  /** A copy that later saves leave as it is. */
  frozen(): SegmentSet {
    return Object.assign(new SegmentSet(), this, { homes: this.homes.slice() });
  }

  postings(term: string, mask: Uint8Array): Postings {
    this.collect(term, mask);
    return list.toPostings();
  }

  /** It stops counting at `most`. A page that only shows the word, as in its id, counts once. */
  occurrences(term: string, mask: Uint8Array, most: number): number {
    const [bytes, filter] = [Buffer.from(term), { homes: this.homes, mask }];
    let sum = 0;
    for (const segment of this.all) {
      const place = segment.find(bytes);
      list.length = 0;
      if (place >= 0) segment.read(place, filter, list);
      for (let at = 0; at < list.length; at++) sum += (list.counts[at] ?? 0) || 1;
      if (sum >= most) return most;
    }
    return sum;
  }

  /** Visits the labels of the links to each of these pages, once for each segment in which wanted pages have one. */
  forEachLabel(
    ids: readonly string[],
    mask: Uint8Array,
    visit: (target: number, ...label: Parameters<Visitor>) => void,
  ): void {
    const prefixes = ids.map((id) => Buffer.from(labelPrefix(id)));
    const hashes = prefixes.map((prefix) => hashOf(prefix, 0, prefix.length));
    const filter = { homes: this.homes, mask };
    for (const segment of this.all) {
      let table = labelTables.get(segment);
      if (!table) labelTables.set(segment, (table = new PrefixTable(segment, LABEL.charCodeAt(0), COMMA)));
      for (let target = 0; target < prefixes.length; target++) {
        const prefix = prefixes[target] as Buffer;
        for (
          let place = table.find(prefix, hashes[target] ?? 0);
          segment.startsWith(place, prefix);
          place++
        ) {
          list.length = 0;
          segment.read(place, filter, list);
          if (list.length > 0) visit(target, segment, place, list);
        }
      }
    }
  }

  /** Visits the terms from `from` up to `to` that pass the test, once for each segment in which wanted pages have one. */
  *scan(
    [from, to]: readonly [string, string],
    mask: Uint8Array,
    visit: Visitor,
    test?: (segment: Segment, place: number) => boolean,
  ): Steps<void> {
    const { all, homes } = this.frozen();
    const filter = { homes, mask };
    let work = 0;
    for (const segment of all) {
      const end = segment.firstFrom(Buffer.from(to));
      for (let place = segment.firstFrom(Buffer.from(from)); place < end; place++) {
        list.length = 0;
        if (test?.(segment, place) !== false) segment.read(place, filter, list);
        if (list.length > 0) visit(segment, place, list);
        if ((work += 4 + list.length) < WORK_PER_STEP) continue;
        work = 0;
        yield;
      }
    }
  }

  private collect(term: string, mask: Uint8Array): void {
    const [bytes, filter] = [Buffer.from(term), { homes: this.homes, mask }];
    const append = (segment: Segment | undefined): void => {
      const place = segment?.find(bytes) ?? -1;
      if (place >= 0) segment?.read(place, filter, list);
    };
    list.length = 0;
    this.base.forEach(append);
    const fromBase = list.length;
    for (const segment of this.recent) {
      const middle = list.length;
      append(segment);
      list.mergeRuns(fromBase, middle);
    }
    list.mergeRuns(0, fromBase);
  }
}

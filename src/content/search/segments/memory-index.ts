import type { Steps } from '../../../foundation/base/steps.js';
import { timesSeen } from '../analysis/marks.js';
import { lengthTerm } from '../analysis/terms.js';
import { Lengths } from '../ranking/lengths.js';
import { KEYS_PER_RANGE, rangeOf } from '../storage/index-name.js';
import { merge } from './merge.js';
import { SegmentSet } from './segment-set.js';
import { Segment } from './segment.js';

/** Fewer are not worth a merge. */
const LEAST_MERGED = 8;

/**
 * The whole index in one process. A new entry becomes a small segment, and masks the page's postings in the others.
 * Only one caller at a time may change it.
 */
export class MemoryIndex extends SegmentSet {
  /** How many words readers see in each page. */
  readonly lengths = new Lengths();
  /** A mask that wants every page. */
  everything = new Uint8Array(0);
  /** The highest serial that it has anything of. */
  newest = 0;
  /** By key: the serial of the page's entry. */
  private serials = new Float64Array(0);
  /** By range: the serial of its base segment. */
  private readonly baseSerials: number[] = [];
  /** The keys that each recent segment was made with. */
  private readonly keysOf = new WeakMap<Segment, readonly number[]>();

  serialOf(key: number): number {
    return this.serials[key] ?? 0;
  }

  baseSerialOf(range: number): number {
    return this.baseSerials[range] ?? 0;
  }

  /** Takes note of an entry, and tells whether it has to be added or is here already. */
  register(key: number, serial: number): boolean {
    if (serial <= this.serialOf(key)) return false;
    if (serial > this.baseSerialOf(rangeOf(key))) return true;
    this.serials[key] = serial;
    return false;
  }

  /** By range: how many pages have changed since its base segment. */
  changesByRange(): number[] {
    const counts = Array<number>(rangeOf(this.serials.length) + 1).fill(0);
    this.serials.forEach((serial, key) => {
      const range = rangeOf(key);
      if (serial > this.baseSerialOf(range)) counts[range] = (counts[range] ?? 0) + 1;
    });
    return counts;
  }

  /** Replaces a page's entry. Empty `terms` remove the page. */
  *add(key: number, serial: number, terms: Buffer): Steps<void> {
    const segment = yield* Segment.of(terms, key);
    this.reserve(key + 1);
    this.serials[key] = serial;
    this.newest = Math.max(this.newest, serial);
    this.homes[key] = segment.id;
    this.keysOf.set(segment, [key]);
    this.recent = [...this.recent, segment];
    this.lengths.set(key, 0);
    this.readLengths(segment);
    yield* this.mergeRecent();
  }

  /** Takes a stored segment, which has every page of its range as it was at `serial`, or newer. */
  setBase(range: number, segment: Segment, serial: number): void {
    if (serial < this.baseSerialOf(range)) return;
    const start = range * KEYS_PER_RANGE;
    this.reserve(start + KEYS_PER_RANGE);
    for (let key = start; key < start + KEYS_PER_RANGE; key++) {
      if (this.serialOf(key) > serial) continue;
      this.homes[key] = segment.id;
      this.lengths.set(key, 0);
    }
    this.base = Object.assign([...this.base], { [range]: segment });
    this.baseSerials[range] = serial;
    this.newest = Math.max(this.newest, serial);
    this.readLengths(segment);
    this.recent = this.recent.filter((each) => this.isInUse(each));
  }

  /** Gives a new base segment for a range, from the pages as they are now. */
  mergeRange(range: number): Steps<Segment> {
    const { base, recent, homes } = this.frozen();
    const mask = new Uint8Array((range + 1) * KEYS_PER_RANGE).fill(1, range * KEYS_PER_RANGE);
    const own = base[range];
    return merge(own ? [own, ...recent] : recent, { homes, mask });
  }

  /** Merges each segment that is no larger than the newer ones together, so their number grows like a logarithm. */
  private *mergeRecent(): Steps<void> {
    const recent = (this.recent = this.recent.filter((segment) => this.isInUse(segment)));
    let first = recent.length;
    for (let at = recent.length - 1, newer = 0; at >= 0; newer += recent[at--]?.bytes.length ?? 0)
      if ((recent[at]?.bytes.length ?? 0) <= newer) first = at;
    const sources = recent.slice(first);
    if (sources.length < LEAST_MERGED) return;
    const merged = yield* merge(sources, { homes: this.homes, mask: this.everything });
    const keys = sources.flatMap(
      (source) => this.keysOf.get(source)?.filter((key) => this.homes[key] === source.id) ?? [],
    );
    for (const key of keys) this.homes[key] = merged.id;
    this.keysOf.set(merged, keys);
    this.recent = [...recent.slice(0, first), merged];
  }

  private isInUse(segment: Segment): boolean {
    return (
      segment.size > 0 && this.keysOf.get(segment)?.some((key) => this.homes[key] === segment.id) === true
    );
  }

  private readLengths(segment: Segment): void {
    const only = Object.assign(new SegmentSet(), { recent: [segment], homes: this.homes });
    const { pages, marks } = only.postings(lengthTerm(), this.everything);
    pages.forEach((key, at) => this.lengths.set(key, timesSeen(marks[at] ?? 0)));
  }

  private reserve(keyLimit: number): void {
    if (keyLimit <= this.homes.length) return;
    const [{ homes, serials }, length] = [this, (rangeOf(keyLimit - 1) + 1) * KEYS_PER_RANGE];
    (this.homes = new Int32Array(length)).set(homes);
    (this.serials = new Float64Array(length)).set(serials);
    this.everything = new Uint8Array(length).fill(1);
  }
}

import { hashedOn } from '../analysis/word-table.js';
import type { Segment } from './segment.js';

export function hashOf(bytes: Uint8Array, start: number, end: number): number {
  let hash = 0;
  for (let at = start; at < end; at++) hash = hashedOn(hash, bytes[at] ?? 0);
  return hash;
}

/**
 * Finds the first term with a prefix in one step, where a binary search would miss the processor's cache a dozen times.
 * It covers the terms that start with one sign, and their prefixes up to the first `end` byte.
 */
export class PrefixTable {
  /** An open hash table of places, plus one. It is at most half full. */
  private readonly slots: Int32Array;
  private readonly shift: number;

  constructor(
    private readonly segment: Segment,
    sign: number,
    end: number,
  ) {
    const [from, to] = [segment.firstFrom(Uint8Array.of(sign)), segment.firstFrom(Uint8Array.of(sign + 1))];
    this.shift = Math.clz32(2 * (to - from) + 1);
    const slots = (this.slots = new Int32Array(2 ** (32 - this.shift)));
    const { bytes } = segment;
    for (let place = from; place < to;) {
      const start = segment.termStart(place);
      let stop = start;
      while (stop < bytes.length && bytes[stop++] !== end);
      let slot = hashOf(bytes, start, stop) >>> this.shift;
      while (slots[slot] !== 0) slot = (slot + 1) & (slots.length - 1);
      slots[slot] = place + 1;
      do place++;
      while (place < to && segment.startsWith(place, bytes, start, stop));
    }
  }

  /** The segment's size if no term has the prefix. */
  find(prefix: Uint8Array, hash: number): number {
    const { slots, segment } = this;
    for (let slot = hash >>> this.shift; ; slot = (slot + 1) & (slots.length - 1)) {
      const place = (slots[slot] ?? 0) - 1;
      if (place < 0) return segment.size;
      if (segment.startsWith(place, prefix)) return place;
    }
  }
}

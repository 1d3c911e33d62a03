/** The pages that have one term, by rising key, with a count and a mark for each. `marks.ts` says what those mean. */
export interface Postings {
  readonly pages: Int32Array;
  readonly counts: Int32Array;
  readonly marks: Int32Array;
}

const NONE = new Int32Array(0);
export const NO_POSTINGS: Postings = { pages: NONE, counts: NONE, marks: NONE };

/** Postings that are being collected. The arrays are reused, and only their first `length` places count. */
export class PostingList implements Postings {
  length = 0;
  pages = NONE;
  counts = NONE;
  marks = NONE;

  /** Makes room for so many more. */
  reserve(more: number): void {
    if (this.length + more <= this.pages.length) return;
    const grown = (old: Int32Array): Int32Array<ArrayBuffer> => {
      const array = new Int32Array(Math.ceil(1.5 * (this.length + more)));
      array.set(old.subarray(0, this.length));
      return array;
    };
    [this.pages, this.counts, this.marks] = [grown(this.pages), grown(this.counts), grown(this.marks)];
  }

  /** Orders the postings from `start` on, given that those before `middle` and those after it are each in order. */
  mergeRuns(start: number, middle: number): void {
    const { length } = this;
    if (start === middle || middle === length || (this.pages[middle - 1] ?? 0) < (this.pages[middle] ?? 0))
      return;
    // The second run moves out of the way, and both are merged from their ends.
    this.reserve(length - middle);
    const { pages, counts, marks } = this;
    for (let from = middle, to = length; from < length; from++, to++) {
      pages[to] = pages[from] ?? 0;
      counts[to] = counts[from] ?? 0;
      marks[to] = marks[from] ?? 0;
    }
    let to = length - 1;
    for (let first = middle - 1, second = 2 * length - middle - 1; second >= length; second--, to--) {
      const key = pages[second] ?? 0;
      for (; first >= start && (pages[first] ?? 0) > key; first--, to--) {
        pages[to] = pages[first] ?? 0;
        counts[to] = counts[first] ?? 0;
        marks[to] = marks[first] ?? 0;
      }
      pages[to] = key;
      counts[to] = counts[second] ?? 0;
      marks[to] = marks[second] ?? 0;
    }
  }

  /** A copy that outlasts the next use of the list. */
  toPostings(): Postings {
    const { length } = this;
    if (length === 0) return NO_POSTINGS;
    const all = new Int32Array(3 * length);
    const copy = (column: Int32Array, nth: number): Int32Array => {
      all.set(column.subarray(0, length), nth * length);
      return all.subarray(nth * length, (nth + 1) * length);
    };
    return { pages: copy(this.pages, 0), counts: copy(this.counts, 1), marks: copy(this.marks, 2) };
  }
}

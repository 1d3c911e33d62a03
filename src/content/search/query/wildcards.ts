import { limitExceeded } from '../../../foundation/base/fault.js';
import type { Steps } from '../../../foundation/base/steps.js';
import { joinMarks } from '../analysis/marks.js';
import { fieldPrefix, termsFrom } from '../analysis/terms.js';
import { PostingList, type Postings } from '../segments/posting-list.js';
import type { SegmentSet, Visitor } from '../segments/segment-set.js';
import { termOf, type WordPattern } from './query.js';

/**
 * The postings of all the words that a wildcard stands for, added up. Only words of the pages in `mask` count towards
 * the limit, or the fault would tell of the others.
 */
export function* expand(
  index: SegmentSet,
  mask: Uint8Array,
  pattern: WordPattern,
  maxWords: number,
): Steps<Postings> {
  const [counts, marks, words] = [
    new Int32Array(mask.length),
    new Int32Array(mask.length),
    new Set<string>(),
  ];
  const add: Visitor = (segment, place, list) => {
    let isWritten = false;
    for (let at = 0; at < list.length; at++) {
      const [key, count] = [list.pages[at] ?? 0, list.counts[at] ?? 0];
      counts[key] = (counts[key] ?? 0) + count;
      marks[key] = joinMarks(marks[key] ?? 0, list.marks[at] ?? 0);
      isWritten ||= count > 0;
    }
    if (isWritten && words.add(segment.termAt(place)).size > maxWords) {
      const wildcard = termOf({ ...pattern, field: '' });
      throw limitExceeded(`the wildcard ${wildcard} is too broad`, 'maxWildcardWords', maxWords);
    }
  };
  const prefix = fieldPrefix(pattern.field);
  const [skipped, part] = [Buffer.byteLength(prefix), Buffer.from(pattern.stem)];
  if (!pattern.anyStart) yield* index.scan(termsFrom(prefix + pattern.stem), mask, add);
  else
    yield* index.scan(termsFrom(prefix), mask, add, (segment, place) =>
      segment.includes(place, part, skipped, !pattern.anyEnd),
    );

  const sums = new PostingList();
  sums.reserve(counts.reduce((found, count) => found + Number(count > 0), 0));
  counts.forEach((count, key) => {
    if (count === 0) return;
    sums.pages[sums.length] = key;
    sums.counts[sums.length] = count;
    sums.marks[sums.length++] = marks[key] ?? 0;
  });
  return sums.toPostings();
}

import { FILE_HEADERS_ONLY, formatPatch, type StructuredPatchHunk } from 'diff';
import { diffLines, type Hunk } from './line-diff.js';

const CONTEXT = 3;

interface Comparison {
  readonly older: string;
  readonly newer: string;
  readonly oldFileName: string;
  readonly newFileName: string;
}

/** The library's `createPatch` takes time quadratic in the number of changes, and cannot be given changes to format. */
export default function unifiedDiff({ older, newer, ...names }: Comparison): string {
  const before = linesOf(older);
  const hunks = withContext(before, diffLines(before, linesOf(newer)));
  return formatPatch({ ...names, oldHeader: undefined, newHeader: undefined, hunks }, FILE_HEADERS_ONLY);
}

function linesOf(text: string): string[] {
  return text ? text.split(/(?<=\n)/) : [];
}

/** Adds the unchanged lines around each change. Changes whose context would overlap share one hunk. */
function withContext(base: readonly string[], changes: readonly Hunk[]): StructuredPatchHunk[] {
  const parts: StructuredPatchHunk[] = [];
  let growth = 0;
  for (const [at, { start, end, lines }] of changes.entries()) {
    const previousEnd = changes[at - 1]?.end ?? -Infinity;
    let part = parts.at(-1);
    if (!part || start - previousEnd > 2 * CONTEXT) {
      const first = Math.max(start - CONTEXT, 0);
      part = { oldStart: first + 1, oldLines: 0, newStart: first + growth + 1, newLines: 0, lines: [] };
      parts.push(part);
      append(part, ' ', base.slice(first, start));
    }
    append(part, '-', base.slice(start, end));
    append(part, '+', lines);
    const nextStart = changes[at + 1]?.start ?? Infinity;
    append(part, ' ', base.slice(end, nextStart - end > 2 * CONTEXT ? end + CONTEXT : nextStart));
    growth += lines.length - (end - start);
  }
  return parts;
}

function append(part: StructuredPatchHunk, sign: ' ' | '-' | '+', lines: readonly string[]): void {
  if (sign !== '+') part.oldLines += lines.length;
  if (sign !== '-') part.newLines += lines.length;
  for (const line of lines) {
    if (line.endsWith('\n')) part.lines.push(sign + line.slice(0, -1));
    else part.lines.push(sign + line, '\\ No newline at end of file');
  }
}

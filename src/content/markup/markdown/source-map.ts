import type { Span } from '../nodes.js';
import { type Gap, type Locate, locator } from '../offsets.js';

// The library hands over a block's content without the marks and indents of its containers.

/** For a paragraph or a block of HTML, each of whose lines ends where its line in the page does. */
export function locateLines(content: string, text: string, { start, end }: Span): Locate {
  // Outside a container, nothing has been taken out.
  if (text.slice(start, start + content.length) === content)
    return (at) => Math.min(start + Math.max(at, 0), end);
  const gaps: Gap[] = [];
  const written = text.slice(start, end).split('\n');
  let [offset, lineStart] = [0, start];
  for (const [number, line] of content.split('\n').entries()) {
    const source = written[number];
    if (source === undefined) break;
    const indent = line.search(/[^ \t]|$/);
    const shift = lineStart + Math.max(source.lastIndexOf(line.slice(indent)), 0) - offset - indent;
    if (shift !== gaps.at(-1)?.shift) gaps.push({ from: number > 0 ? offset : 0, shift });
    offset += line.length + 1;
    lineStart += source.length + 1;
  }
  const locate = locator(gaps);
  return (at) => Math.min(Math.max(locate(at), start), end);
}

/** For a `#` heading. */
export function locateHeading(content: string, text: string, start: number, level: number): Locate {
  const at = text.indexOf(content, start + level);
  return (offset) => at + offset;
}

/** For a cell that is the next thing written from `from` on. Each bar in its content was escaped. */
export function locateCell(content: string, text: string, from: number): Locate {
  const at = Math.max(text.indexOf(content.replaceAll('|', '\\|'), from), from);
  const bars = Array.from(content.matchAll(/\|/g), ({ index }, earlier) => ({
    from: index + 1,
    shift: at + earlier + 1,
  }));
  return locator([{ from: 0, shift: at }, ...bars]);
}

import type { Footnote, Node } from '../nodes.js';
import { readBlocks } from './blocks.js';
import { mayHaveComments, withCommentsMasked } from './comments.js';
import { readFrontMatter } from './front-matter.js';
import { type MarkdownRules, Reading } from './reading.js';

/** A footnote is copied for each further mark, until the copies have this much text. */
const MAX_REPEATED_NOTES = 256 * 1024;
const LEAST_NOTE_LENGTH = 128;

/**
 * The blocks of a Markdown text with plain line ends, in one go. Throws `TooMuchWork` past `maxWork`, and nothing
 * else: what is not markup is text.
 */
export function readMarkdown(given: string, rules: MarkdownRules, maxWork = Infinity): Node[] {
  let reading = new Reading(given.replaceAll('\0', '\uFFFD'), rules, maxWork);
  const front = readFrontMatter(reading);
  const bodyOf = ({ text }: Reading): string =>
    ' '.repeat(front?.end ?? 0) + text.slice(front?.end, endOfLines(text, rules.maxMarkupNodes));
  let body = bodyOf(reading);
  if (mayHaveComments(body)) {
    const masked = withCommentsMasked(body, reading) + reading.text.slice(body.length);
    body = bodyOf((reading = new Reading(masked, rules, maxWork)));
  }
  const blocks = new Settler(reading).settled(readBlocks(body, reading), 0, []);
  return front ? [front, ...blocks] : blocks;
}

/** The library keeps several numbers for each line, blank or not. */
function endOfLines(text: string, lines: number): number {
  let end = 0;
  for (let count = 0; count < lines && end < text.length; count++)
    end = text.indexOf('\n', end) + 1 || text.length;
  return end;
}

/** Puts footnotes at their marks, and turns what is nested too deeply into text. */
class Settler {
  private readonly used = new Set<string>();
  private repeatedText = 0;

  constructor(private readonly reading: Reading) {}

  /** `within` has the labels of the footnotes that the nodes are in. */
  settled(nodes: readonly Node[], depth: number, within: readonly string[]): Node[] {
    const { reading } = this;
    reading.spend(nodes.length / 4);
    return nodes.map((node): Node => {
      // Lists and tables can hold nothing but their own parts.
      const isPart = node.type === 'listItem' || node.type === 'tableRow' || node.type === 'tableCell';
      const isParent = 'children' in node || 'inlines' in node;
      if (isParent && !isPart && depth > reading.rules.maxNesting) return reading.asText(node);
      if (node.type === 'footnote') return this.footnote(node, depth, within);
      const own = within.length > 0 ? { ...node } : node;
      if ('children' in own) own.children = this.settled(own.children, depth + 1, within);
      if ('inlines' in own && own.inlines) own.inlines = this.settled(own.inlines, depth + 1, within);
      return own;
    });
  }

  /** Until now, its one child is its label. */
  private footnote(mark: Footnote, depth: number, within: readonly string[]): Node {
    const { reading } = this;
    const label = mark.children[0]?.type === 'text' ? mark.children[0].text : '';
    const note = reading.footnotes.get(label);
    if (!note || within.includes(label)) return reading.asText(mark);
    const length = Math.max(note.end - note.start, LEAST_NOTE_LENGTH);
    if (this.used.has(label)) {
      if (this.repeatedText + length > MAX_REPEATED_NOTES) return reading.asText(mark);
      this.repeatedText += length;
    }
    this.used.add(label);
    return { ...mark, children: this.settled(note.children, depth + 1, [...within, label]) };
  }
}

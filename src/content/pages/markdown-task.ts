import { packNodes } from '../markup/markdown/packing.js';
import { readMarkdown } from '../markup/markdown/read.js';
import type { MarkdownRules } from '../markup/markdown/reading.js';

export default function parseMarkdown({ text, rules }: { text: string; rules: MarkdownRules }): Uint8Array[] {
  return packNodes(readMarkdown(text, rules));
}

import type { Code, Node } from '../nodes.js';
import { valueIn } from './attributes.js';
import { callNode } from './calls.js';
import type { Reading } from './reading.js';
import { markdown, type Placed } from './tokenizer.js';

/** A fence that a plugin's opener matches is left to that plugin. */
export function codeNode(
  { type, start, end, markup }: Placed,
  written: string,
  content: string,
  reading: Reading,
): Node {
  const info = markdown.utils.unescapeAll(written).trim();
  const [language = ''] = info.replace(/^\{\s?\./, '').split(/[\s,:{}[]/, 1);
  const text = content.replace(/\n$/, '');
  if (language === 'math') return { type: 'math', tex: text, block: true, start, end };
  // VitePress has the name in brackets, and other generators as a title.
  const filename = valueIn(info, 'title') ?? /(?<![\w=])\[([^[\]]{1,200})\]/.exec(info)?.[1] ?? '';
  const code: Code = {
    type: 'code',
    kind: type === 'fence' ? 'code' : 'indented',
    language,
    filename,
    text,
    start,
    end,
  };
  const opening = `${markup}${written}\n`;
  const isCall = language !== '' && reading.rules.openers.some((opener) => opening.search(opener) === 0);
  return isCall ? callNode(reading.text.slice(start, end), code) : code;
}

import { isKnownElement } from '../safe/html.js';
import type { Reading } from './reading.js';

// Site generators call code from a page: MDX and Vue by tags such as `<Tabs>`, and Hugo by `{{< shortcodes >}}`.
// This finds where such a tag ends, which CommonMark's rule for HTML cannot.

export interface Tag {
  /** All of it, as it is written. */
  readonly text: string;
  /** In lower case. */
  readonly name: string;
  readonly role: 'opens' | 'closes' | 'alone';
  /** Set for an element of HTML that is written as a framework allows, or is marked to hold Markdown. */
  readonly isElement: boolean;
}

const MAX_LENGTH = 20_000;
const OPENING = /<(\/?)([A-Za-z][\w.-]{0,60})(?=[\s/>])/y;
const SHORTCODE = /\{\{[<%]\s{0,20}(\/?)\s?([\w.][\w./-]{0,60})(?:(?!\{\{[<%]|[>%]\}\})[^]){0,4000}[>%]\}\}/g;
const STICKY_SHORTCODE = new RegExp(SHORTCODE, 'y');
const REF = /^(\{\{[<%]\s*\w*ref\s+(?:path=)?["`]?)([^"`]*?)["`]?\s*(?:\w+=.*)?[>%]\}\}$/s;

export function tagAt(text: string, at: number, reading: Reading): Tag | undefined {
  const pattern = text[at] === '<' ? OPENING : STICKY_SHORTCODE;
  pattern.lastIndex = at;
  const [opening, slash, written = ''] = pattern.exec(text) ?? [];
  const end =
    opening && (pattern === OPENING ? endOfTag(text, pattern.lastIndex, reading) : pattern.lastIndex);
  if (!end) return undefined;
  const [whole, name] = [text.slice(at, end), written.toLowerCase()];
  const isElement = pattern === OPENING && (isKnownElement(name) || !/^[A-Z]/.test(written));
  if (isElement && !/=\{|\s[@#]\w|\smarkdown[\s=>]/.test(whole)) return undefined;
  const role = slash ? 'closes' : /\/\s?(?:>|[>%]\}\})$/.test(whole.slice(-6)) ? 'alone' : 'opens';
  return { text: whole, name, role, isElement };
}

/** Braces hold code, in which anything goes. */
function endOfTag(text: string, from: number, reading: Reading): number | undefined {
  let [at, depth, quote] = [from, 0, ''];
  for (const limit = Math.min(from + MAX_LENGTH, text.length); at < limit; at++) {
    const sign = text.charAt(at);
    if (quote) quote = sign === quote ? '' : quote;
    else if (sign === '{' || (sign === '}' && depth > 0)) depth += sign === '{' ? 1 : -1;
    else if (depth > 0) continue;
    else if (sign === '"' || sign === "'") quote = sign;
    else if (!/[\w\s:@#.=/-]/.test(sign)) break;
  }
  reading.spend((at - from) / 16);
  return text[at] === '>' && depth === 0 && !quote ? at + 1 : undefined;
}

/** The path in Hugo's `ref`, `relref` and their like, and its offset in the shortcode. */
export function pathInRef(shortcode: string): { path: string; at: number } | undefined {
  const [, before, path = ''] = (shortcode.length < 1000 && REF.exec(shortcode)) || [];
  return before === undefined ? undefined : { path, at: before.length };
}

/** HTML of the same length, with blanks for comments and code. A path that code only wraps stays where it is. */
export function withoutCode(html: string): string {
  if (!/[%{]/.test(html)) return html;
  const blanked = (code: string, at = 0, kept = ''): string => (' '.repeat(at) + kept).padEnd(code.length);
  return html
    .replace(/%{4,}/g, (comment) => blanked(comment))
    .replace(SHORTCODE, (shortcode) => {
      const ref = pathInRef(shortcode);
      return blanked(shortcode, ref?.at, ref?.path);
    })
    .replace(/(?<=\s[\w-]{1,40}=)\{(?:[^{}]|\{[^{}]{0,500}\}){0,500}\}/g, (code) => {
      const path = /(?<=^\{(?:require\(|useBaseUrl\()?)(?:'[^']*'|"[^"]*")/.exec(code);
      return blanked(code, path?.index, path?.[0] ?? '""');
    });
}

export interface Argument {
  readonly value: string;
  /** The value's offset in the tag. */
  readonly at: number;
}

const ARGUMENT =
  /(?<=\s)(?:([\w:@-]{1,40})=(?:\{(?:require\(|useBaseUrl\()?)?)?(?:"([^"]*)"|'([^']*)'|`([^`]*)`|([\w./-]+))/dg;

/** By their names in lower case. The first that has none is under the empty name. */
export function argumentsOf({ text }: Tag): Map<string, Argument> {
  const found = new Map<string, Argument>();
  const from = /^\W+[\w./-]+/.exec(text)?.[0].length ?? 0;
  for (const match of text.slice(from).matchAll(ARGUMENT)) {
    const [whole, name = ''] = match;
    const group = [2, 3, 4, 5].find((each) => match[each] !== undefined) ?? 0;
    const isCode = group === 5 && whole.includes('={');
    if (!isCode && !found.has(name.toLowerCase()))
      found.set(name.toLowerCase(), {
        value: match[group] ?? '',
        at: from + (match.indices?.[group]?.[0] ?? 0),
      });
  }
  return found;
}

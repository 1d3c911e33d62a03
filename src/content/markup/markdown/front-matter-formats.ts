import { parse as parseToml } from 'smol-toml';
import { isMap, parseDocument } from 'yaml';

export interface Block {
  /** Without its fences. */
  readonly source: string;
  /** The offset after it in the page. */
  readonly end: number;
  /** Gives maps, lists and texts. Throws if it is invalid. */
  readonly parse: (source: string) => unknown;
}

const COMMENTS = /^(?:[ \t]*(?:#.*)?\n){0,100}/;

/** Without a `firstKey`, the fences are Markdown, such as a rule and a heading's underline. */
const FENCED = [
  {
    opening: /^---[ \t]*\n/,
    closing: /^(?:---|\.\.\.)[ \t]*$/m,
    firstKey: /^[ \t]*(?:\{|["']?[\p{L}\p{N}_][^\n:]{0,100}:(?:\s|$))/u,
    parse: fromYaml,
  },
  {
    opening: /^\+\+\+[ \t]*\n/,
    closing: /^\+\+\+[ \t]*$/m,
    firstKey: /^[ \t]*(?:\[|["'\w][^\n=]{0,100}=)/,
    parse: fromToml,
  },
];

/** A JSON object needs no fences. It ends with its first line, or else at a `}` that has a line to itself. */
const JSON_OPENING = /^\{\s*"[^\n]{0,100}?"[ \t]*:/;
const JSON_CLOSINGS = [/^.*\}[ \t]*(?=\n|$)/, /\n\}[ \t]*(?=\n|$)/];

export function findFrontMatter(text: string): Block | undefined {
  if (JSON_OPENING.test(text)) return jsonBlock(text);
  for (const { opening, closing, firstKey, parse } of FENCED) {
    const start = opening.exec(text)?.[0].length;
    const fence = start === undefined ? null : closing.exec(text.slice(start));
    if (start === undefined || !fence) continue;
    const [source, end] = [text.slice(start, start + fence.index), start + fence.index + fence[0].length];
    if (!source.trim()) return { source: '', end, parse: () => new Map() };
    if (firstKey.test(source.replace(COMMENTS, ''))) return { source, end, parse };
  }
  return undefined;
}

function jsonBlock(text: string): Block | undefined {
  const closing = JSON_CLOSINGS.map((pattern) => pattern.exec(text)).find(Boolean);
  if (!closing) return undefined;
  const end = closing.index + closing[0].length;
  // JSON is YAML too, whose reader keeps numbers as they are written.
  return { source: text.slice(0, end), end, parse: fromYaml };
}

/** Every value but a null is a text as it is written: `1.10` is no number, and `no` is no boolean. */
function fromYaml(source: string): unknown {
  const options = { schema: 'failsafe', customTags: ['null' as const], merge: true };
  const document = parseDocument(source, { ...options, logLevel: 'silent' });
  if (document.errors.length > 0 || !isMap(document.contents)) throw new SyntaxError('It is no YAML map');
  return document.toJS({ mapAsMap: true });
}

function fromToml(source: string): unknown {
  return asTexts(parseToml(source, { integersAsBigInt: true }));
}

function asTexts(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(asTexts);
  if (value instanceof Date) return value.toISOString().replace('.000', '');
  if (typeof value !== 'object' || value === null) return String(value);
  return new Map(Object.entries(value).map(([name, member]) => [name, asTexts(member)]));
}

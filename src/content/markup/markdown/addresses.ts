import { splitOnce } from '../../../foundation/base/text.js';
import { extensionOf } from '../../../foundation/ids/namespace.js';
import type { Link } from '../nodes.js';
import { linkKindOf } from '../rules/link.js';

/** What a page is called in a folder, or on the site that is built from one. */
export const PAGE_ENDING = /\.(?:md|markdown|mdown|mkd|mdx|dokuwiki|html?)$/i;

// Any other word before a colon is a namespace.
const FOREIGN = /^(?:[a-z][a-z\d+.-]{0,31}:\/\/|(?:tel|magnet|javascript|vbscript):|data:[^,]{0,200},)/i;

interface FileRules {
  readonly mediaExtensions: readonly string[];
}

/** Where a Markdown link leads. Inside the wiki, `target` is spelled as in DokuWiki's markup. */
export interface Address {
  readonly kind: Link['kind'] | 'file';
  readonly target: string;
  /** What follows a file's `?`. */
  readonly options?: string | undefined;
}

export function hasFileEnding(name: string, { mediaExtensions }: FileRules): boolean {
  return !PAGE_ENDING.test(name) && mediaExtensions.includes(extensionOf(name));
}

/** The destination of a link or an image: a URL, an id, or a path from the page's own folder. */
export function readUrl(url: string, rules: FileRules, isImage = false): Address {
  if (/^mailto:/i.test(url)) return { kind: 'email', target: url.slice('mailto:'.length) };
  if (url.startsWith('//')) return { kind: 'external', target: `https:${url}` };
  if (FOREIGN.test(url)) return { kind: 'external', target: url };
  if (/^[a-z\d.]{1,40}>/i.test(url)) return { kind: 'interwiki', target: url };
  const [beforeFragment, fragment] = splitOnce(url, '#');
  const [path, query] = splitOnce(beforeFragment, '?');
  const name = decoded(path).replace(/[#?]/g, '_');
  const isFile = hasFileEnding(name, rules) || (isImage && name !== '' && !PAGE_ENDING.test(name));
  return local(name, fragment && decoded(fragment), query, isFile);
}

/** What stands before the bar in `[[target|label]]`. */
export function readWikiTarget(written: string, rules: FileRules): Address {
  const kind = linkKindOf(written);
  if (kind !== 'page') return { kind, target: written };
  const [beforeQuery, query] = splitOnce(written, '?');
  const [name, fragment] = splitOnce(beforeQuery, '#');
  // Obsidian names a heading with those above it, as `#Part#Chapter`.
  return local(
    name.trimEnd(),
    fragment?.replace(/.*#(?=.)/s, ''),
    query,
    hasFileEnding(name.trimEnd(), rules),
  );
}

function local(name: string, fragment = '', query = '', isFile: boolean): Address {
  const id = asId(isFile ? name : name.replace(PAGE_ENDING, ''));
  const place = fragment.startsWith('^') ? blockAnchor(fragment.slice(1)) : fragment.replaceAll('?', ' ');
  const target = fragment ? `${id}#${place}` : id;
  if (isFile) return { kind: 'file', target, options: query };
  return { kind: 'page', target: query && id ? `${target}?${query}` : target };
}

/** For Obsidian's `^id`. Those are random, and an anchor loses the digits that it starts with. */
export function blockAnchor(id: string): string {
  return `block-${id.toLowerCase()}`;
}

export function isPath(name: string): boolean {
  return /^[^:]*\/|^\.\.?$/.test(name);
}

function asId(name: string): string {
  if (!isPath(name)) return name;
  const parts = name
    .replace(/(?<=^|\/)\.\.?$/, '$&/')
    .replace(/[:;]/g, '_')
    .replaceAll('/', ':');
  return /^(?::|\.\.?:)/.test(parts) ? parts : `.:${parts}`;
}

export function decoded(text: string): string {
  return text.replace(/(?:%[\da-f]{2})+/gi, (bytes) =>
    Buffer.from(bytes.replaceAll('%', ''), 'hex').toString(),
  );
}

/** The way from one folder to a file, both given by their parts from the root. */
export function relativePath(folder: readonly string[], file: readonly string[]): string {
  let shared = 0;
  while (shared < Math.min(folder.length, file.length - 1) && folder[shared] === file[shared]) shared++;
  return [...folder.slice(shared).map(() => '..'), ...file.slice(shared)].join('/');
}

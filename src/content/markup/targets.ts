import { limitExceeded } from '../../foundation/base/fault.js';
import type { Steps } from '../../foundation/base/steps.js';
import { isLongerThan, splitOnce } from '../../foundation/base/text.js';
import { baseName, namespaceOf } from '../../foundation/ids/namespace.js';
import { resolveId, resolveNamespace, startPagesOf, withColons } from '../../foundation/ids/resolve.js';
import type { IdRules } from '../../foundation/ids/clean-id.js';
import type { Settings } from '../../foundation/settings/settings.js';
import type { Document, Link, Media, Reference } from './nodes.js';
import { walk } from './walk.js';

type TargetRules = Pick<Settings, keyof IdRules | 'startPage' | 'maxIdLength'>;

export interface PageTarget {
  /** The part of the link that names the page, as written. Empty for the page that it stands on. */
  readonly written: string;
  /** The first of these that exists is meant, and otherwise the first. */
  readonly candidates: readonly [string, ...string[]];
  /** Set for a link to `namespace:`. */
  readonly namespace?: string;
  readonly query: string;
  readonly fragment: string;
}

/** Undefined for a link that leads elsewhere, or only to a section of its own page. */
export function pageTarget(
  { kind, target }: Pick<Link | Reference, 'kind' | 'target'>,
  from: string,
  settings: TargetRules,
): PageTarget | undefined {
  if (kind !== 'page' || /^#./s.test(target)) return undefined;
  const [address, query = ''] = splitOnce(target, '?');
  const [written, fragment = ''] = splitOnce(address, '#');
  const id = resolveId(written, from, settings);
  if (id !== '' && !withColons(written, settings).endsWith(':')) {
    return { written, candidates: [id], query, fragment };
  }
  return { written, candidates: startPagesOf(id, settings.startPage), namespace: id, query, fragment };
}

/** What a link without a label shows. A start page goes by the name of its namespace. */
export function linkWording(written: string, settings: TargetRules): string {
  const name = withColons(written, settings).replace(/^~/, '');
  const last = baseName(name);
  if (last !== '' && last !== settings.startPage) return last;
  return baseName(namespaceOf(name)) || settings.startPage;
}

export interface MediaTarget {
  readonly written: string;
  readonly id: string;
  readonly fragment: string;
}

export function mediaTarget({ target }: Media, from: string, settings: TargetRules): MediaTarget {
  const [written, fragment = ''] = splitOnce(target, '#');
  return { written, id: resolveId(written || '.', from, settings), fragment };
}

/** What a page points to inside the wiki, each once. */
export interface References {
  /** For a link to a namespace, its start page. */
  readonly pages: Set<string>;
  readonly namespaces: Set<string>;
  readonly media: Set<string>;
  /** The namespaces that a plugin's markup names. */
  readonly listed: Set<string>;
  /** Of all these ids. Once that is past `maxLinkBytes`, no more are added. */
  bytes: number;
  /** The targets as they are written, since some lead back into the wiki. */
  readonly interwiki: Set<string>;
}

/** A short link stands for a long id in a long namespace, so the size of the text does not bound them. */
export function checkLinkBytes(bytes: number, { maxLinkBytes }: Pick<Settings, 'maxLinkBytes'>): void {
  if (bytes > maxLinkBytes)
    throw limitExceeded('the page points to too many pages and files', 'maxLinkBytes', maxLinkBytes);
}

export function* referencesOf(
  document: Pick<Document, 'children'>,
  from: string,
  settings: TargetRules & Pick<Settings, 'maxLinkBytes'>,
  onPageLink?: (link: Link, id: string) => void,
): Steps<References> {
  const found: References = {
    pages: new Set(),
    namespaces: new Set(),
    media: new Set(),
    listed: new Set(),
    interwiki: new Set(),
    bytes: 0,
  };
  const note = (ids: Set<string>, id: string | undefined): void => {
    if (!id || ids.has(id) || isLongerThan(id, settings.maxIdLength)) return;
    ids.add(id);
    found.bytes += Buffer.byteLength(id);
  };
  yield* walk(document.children, (node) => {
    if (found.bytes > settings.maxLinkBytes) return;
    if (node.type === 'media' && node.kind === 'file')
      note(found.media, mediaTarget(node, from, settings).id);
    if (node.type !== 'link' && node.type !== 'reference') return;
    if (node.kind === 'interwiki') found.interwiki.add(node.target);
    if (node.kind === 'namespace') note(found.listed, resolveNamespace(node.target, from, settings));
    const target = pageTarget(node, from, settings);
    note(found.pages, target?.candidates[0]);
    note(found.namespaces, target?.namespace);
    if (target && node.type === 'link') onPageLink?.(node, target.candidates[0]);
  });
  return found;
}

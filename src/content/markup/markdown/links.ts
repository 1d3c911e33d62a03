import { runSync } from '../../../foundation/base/steps.js';
import { splitOnce } from '../../../foundation/base/text.js';
import { extensionOf } from '../../../foundation/ids/namespace.js';
import { playerOf } from '../html/media.js';
import type { Link, Media, Node, Span } from '../nodes.js';
import { alignmentIn, readMedia } from '../rules/media.js';
import { walk } from '../walk.js';
import { type Address, hasFileEnding } from './addresses.js';
import type { Reading } from './reading.js';

/** What a link or an image says besides where it leads. */
export interface Written extends Span {
  /** The whole address, with its `?` and `#` parts. */
  readonly address?: Span | undefined;
  readonly tooltip?: string | undefined;
}

/** The words of some nodes, without their formatting. Images count only where there is nothing else. */
export function plainText(nodes: readonly Node[]): string {
  const [words, images]: [string[], string[]] = [[], []];
  runSync(
    walk(nodes, (node) => {
      if (node.type === 'text') words.push(node.text);
      else if (node.type === 'lineBreak') words.push(' ');
      else if (node.type === 'math') words.push(node.tex);
      else if (node.type === 'hashtag') words.push(`#${node.name}`);
      else if (node.type === 'link' && !node.inlines && node.children.length === 0)
        words.push(
          node.label || (node.kind === 'page' ? node.target.replace(/.*[:#](?=.)/s, '') : node.target),
        );
      else if (node.type === 'media' && !node.inlines)
        (node.linking === 'linkonly' ? words : images).push(node.label ?? '');
    }),
  );
  return words.join('').trim() ? words.join('') : images.join(' ');
}

export function hasFormatting(nodes: readonly Node[]): boolean {
  return nodes.some(({ type }) => type !== 'text');
}

export function linkNode(to: Address, content: Node[], written: Written, reading: Reading): Link | Media {
  const { kind, target } = to;
  const [image] = content;
  const place = placed(to, written, reading);
  if (kind !== 'file' && content.length === 1 && image?.type === 'media' && image.linking === 'nolink')
    return { type: 'link', kind, target, label: '', children: [image], ...place };
  const labelled = { label: plainText(content), ...(hasFormatting(content) && { inlines: content }) };
  return kind === 'file'
    ? { type: 'media', kind, target, linking: 'linkonly', ...labelled, ...place }
    : { type: 'link', kind, target, children: [], ...labelled, ...place };
}

/**
 * What cannot be shown in place becomes a link. `?200x100` gives a size and `?right` a side, as in DokuWiki's markup.
 * Obsidian has the size after a bar in the label.
 */
export function imageNode(to: Address, alt: string, written: Written, reading: Reading): Link | Media {
  const [, label = alt, sizeInLabel] = /^(.*?)\|[ \t]?(\d{1,5}(?:x\d{1,5})?)$/s.exec(alt) ?? [];
  const { kind, target, options = '' } = to;
  const [name] = splitOnce(target, '#');
  const isDocument =
    kind === 'file' && hasFileEnding(name, reading.rules) && !playerOf({ extension: extensionOf(name) });
  if (isDocument || (kind !== 'file' && kind !== 'external' && kind !== 'interwiki'))
    return linkNode(
      to,
      label ? [{ type: 'text', text: label, start: written.start, end: written.end }] : [],
      written,
      reading,
    );
  const size = sizeInLabel ?? /^\d+(?:x\d+)?(?=&|$)/.exec(options)?.[0];
  const { width, height } = readMedia(`?${size ?? ''}`, written);
  const align = kind === 'file' && alignmentIn(options);
  const place = placed(to, { ...written, tooltip: written.tooltip ?? '' }, reading);
  return {
    type: 'media',
    kind,
    target,
    label,
    width,
    height,
    ...(align && { align }),
    linking: 'nolink',
    ...place,
  };
}

function placed({ kind }: Address, { start, end, address, tooltip }: Written, { text }: Reading): Written {
  const place = { start, end, ...(tooltip !== undefined && { tooltip }) };
  if (!address || (kind !== 'page' && kind !== 'file')) return place;
  const [name = ''] = text.slice(address.start, address.end).split(/\\?[?]|(?<!&)\\?#/, 1);
  return { ...place, address: { start: address.start, end: address.start + name.trimEnd().length } };
}

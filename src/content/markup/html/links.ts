import { escapeHtml } from '../../../foundation/base/text.js';
import { cleanId } from '../../../foundation/ids/clean-id.js';
import type { Link } from '../nodes.js';
import { type Piece, type RenderContext, tag } from './context.js';
import { destinationOf } from './destination.js';
import { renderBareMedia } from './media.js';

export function renderLink(link: Link, context: RenderContext): string | Piece[] {
  const { href, className, label, page } = destinationOf(link, context);
  const [image] = link.children;
  const content = image
    ? renderBareMedia(image, context)
    : escapeHtml(link.label.trim() ? link.label : label);
  if (href === undefined) return link.inlines ? [link.inlines] : content;
  const opening = tag('a', {
    href,
    class: image && !href.startsWith('#') ? 'media' : className,
    title: link.tooltip ?? page ?? href,
    rel: link.kind === 'external' ? 'ugc nofollow' : className?.endsWith('wikilink2') && 'nofollow',
    'data-wiki-id': page,
  });
  return link.inlines ? [opening, link.inlines, '</a>'] : `${opening}${content}</a>`;
}

export function renderHashtag(name: string, { urls, settings }: RenderContext): string {
  const href = urls.page(cleanId(`tag:${name}`, settings));
  return `${tag('a', { href, class: 'wikilink1', rel: 'tag' })}#${escapeHtml(name)}</a>`;
}

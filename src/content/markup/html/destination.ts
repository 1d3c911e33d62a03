import { interwikiTarget, ownPageOf } from '../interwiki.js';
import type { Link } from '../nodes.js';
import { SCHEMES } from '../rules/url.js';
import { anchorOf } from '../sections.js';
import { linkWording, pageTarget, type PageTarget } from '../targets.js';
import { classPart, type RenderContext } from './context.js';

/** Where a link leads, and how it looks when it has no label. */
export interface Destination {
  /** Undefined if it leads nowhere safe or known. */
  readonly href?: string;
  readonly className?: string;
  readonly label: string;
  /** Set for a page of this wiki. */
  readonly page?: string;
}

const SAFE_URL = new RegExp(`^(?:(?:${SCHEMES})://|tel:)`, 'i');
/** Notes link to other programs. Only those are listed whose links open something, since others can run commands. */
const PROGRAM_URL =
  /^(?:zotero|obsidian|logseq|joplin|notion|evernote|onenote|bear|craftdocs|drafts|things|omnifocus|todoist|x-devonthink-item|hook|calibre|marginnote3app|message|slack|msteams|zoommtg|tg|spotify|figma|vscode):\/\//i;

export function destinationOf(link: Link, context: RenderContext): Destination {
  const { target } = link;
  switch (link.kind) {
    case 'external':
      return SAFE_URL.test(target) || (context.syntax === 'markdown' && PROGRAM_URL.test(target))
        ? { href: withAmpersands(target), className: 'urlextern', label: target }
        : { label: target };
    case 'email':
      return { href: `mailto:${target.replace(/^mailto:/i, '')}`, className: 'mail', label: target };
    case 'share':
      return { href: `file:///${target.replaceAll('\\', '/')}`, className: 'windows', label: target };
    case 'interwiki':
      return toOtherWiki(target, context);
    case 'page': {
      const page = pageTarget(link, context.id, context.settings);
      if (page) return toPage(page, context);
      return {
        href: `#${anchorOf(target, context.settings)}`,
        className: 'wikilink1',
        label: target.slice(1),
      };
    }
  }
}

/** URLs are often copied out of HTML. */
function withAmpersands(url: string): string {
  return url.replaceAll('&amp;', '&');
}

function toPage(target: PageTarget, { pages, aliases, settings, urls }: RenderContext): Destination {
  const [named] = target.candidates;
  const page =
    target.candidates.find((id) => pages.has(id)) ?? aliases?.get(target.namespace ?? named) ?? named;
  const fragment = target.fragment && `#${anchorOf(target.fragment, settings)}`;
  const heading = ['content', 'always'].includes(settings.useHeading) ? pages.get(page) : undefined;
  return {
    href: urls.page(page, withAmpersands(target.query)) + fragment,
    className: pages.has(page) ? 'wikilink1' : 'wikilink2',
    label: [heading, target.fragment].find(Boolean) ?? linkWording(target.written || page, settings),
    page,
  };
}

function toOtherWiki(target: string, { pages, settings, urls }: RenderContext): Destination {
  const { shortcut, name: label, url } = interwikiTarget(target, settings.interwiki);
  if (url === undefined) return { label };
  const className = `interwiki iw_${classPart(shortcut)}`;
  const own = ownPageOf(url, settings);
  if (own) {
    const state = pages.has(own.id) ? 'wikilink1' : 'wikilink2';
    return { href: urls.page(own.id) + own.fragment, className: `${className} ${state}`, label };
  }
  if (!url.startsWith('{base}/')) return { href: url, className, label };
  // A second slash would make the rest a host name.
  return { href: `${urls.base}/${url.slice('{base}'.length).replace(/^[/\s]+/, '')}`, className, label };
}

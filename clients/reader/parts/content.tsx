import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { anchorInUrl } from '../lib/arrival.js';
import { drawDiagrams } from '../lib/diagrams.js';
import { markWords } from '../lib/marking.js';
import { href } from '../lib/route.js';
import { WIKI_URL, type View } from '../lib/wiki.js';

const ORIGINS = new Set([
  new URL(WIKI_URL).origin,
  ...(document.querySelector<HTMLMetaElement>('meta[name=origins]')?.content.split(' ') ?? []),
]);

interface ContentProps {
  /** From the wiki, which has escaped or sanitised all of it. */
  readonly html: string;
  /** The page, if its sections are to have links to the editor. */
  readonly editable?: Pick<View, 'id' | 'toc'> | undefined;
  readonly language?: Pick<View, 'language' | 'direction'>;
  /** Those that were searched for. */
  readonly words?: string;
  /** Whether it stands beside a page, whose anchors it must not take. */
  readonly isAside?: boolean;
}

export function Content(props: ContentProps): VNode {
  const { html, editable, language, words } = props;
  const box = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const element = box.current;
    if (!element) return undefined;
    element.replaceChildren(adapted(props));
    const diagrams = [...element.querySelectorAll<HTMLElement>('pre.mermaid')];
    if (diagrams.length > 0) void drawDiagrams(diagrams);
    // What scrolls sideways must be reachable by keyboard.
    const observer = new ResizeObserver(() => {
      for (const each of element.querySelectorAll<HTMLElement>('pre, .table, math'))
        if (each.scrollWidth > each.clientWidth) each.tabIndex = 0;
    });
    observer.observe(element);
    return () => observer.disconnect();
  }, [html, editable?.id, words]);
  return <div class="wikiwire-content" ref={box} lang={language?.language} dir={language?.direction} />;
}

/** Nothing in a template loads, so it can be changed first. */
function adapted({ html, editable, words = '', isAside }: ContentProps): DocumentFragment {
  const template = document.createElement('template');
  // The policy forbids style attributes in markup, but not styles that a script sets.
  template.innerHTML = html.replace(/(<[a-z][^<>]*?\s)style="/gi, '$1data-style="');
  const { content } = template;
  const all = <Found extends HTMLElement>(selector: string): NodeListOf<Found> =>
    content.querySelectorAll(selector);

  for (const styled of all('[data-style]')) styled.style.cssText = styled.dataset.style ?? '';
  for (const named of isAside ? all('[id]') : []) named.removeAttribute('id');
  markWords(content, words, anchorInUrl());
  for (const box of all<HTMLInputElement>('input[type=checkbox]'))
    box.ariaLabel = box.checked ? 'Done' : 'To do';
  for (const embedded of all('img, iframe, video, audio')) checkSource(embedded);
  const headings = new Map(
    Array.from(all(':is(h1, h2, h3, h4, h5, h6)[id]'), (heading) => [heading.id, heading]),
  );
  for (const { anchor, title, page } of editable?.toc ?? []) {
    const heading = headings.get(anchor);
    if (heading && !page && heading.tagName !== 'H1')
      addEditLink(heading, title, href({ id: editable?.id, do: 'edit', section: anchor }));
  }
  return content;
}

/** What is missing or on another host gets a label in its place. */
function checkSource(embedded: HTMLElement): void {
  const source = embedded.getAttribute('src') ?? embedded.querySelector('source')?.getAttribute('src');
  if (!source || source.startsWith('data:') || !URL.canParse(source, location.href)) return;
  const url = new URL(source, location.href);
  const name = [embedded.getAttribute('alt'), embedded.title].find(Boolean);
  const replace = (label: string, target?: string): void => {
    const standIn = document.createElement(target && !embedded.closest('a') ? 'a' : 'span');
    standIn.className = 'stand-in';
    standIn.textContent = label;
    if (standIn instanceof HTMLAnchorElement && target)
      Object.assign(standIn, { href: target, rel: 'ugc nofollow' });
    embedded.replaceWith(standIn);
  };
  const missing = (): void =>
    replace(name ?? url.searchParams.get('media')?.split(':').at(-1) ?? 'Missing picture');
  if (!ORIGINS.has(url.origin)) replace(name ? `${name} (${url.hostname})` : url.hostname, url.href);
  else if (embedded.matches('.wikilink2, .media.wikilink2 > img')) missing();
  else embedded.addEventListener('error', missing);
}

function addEditLink(heading: HTMLElement, title: string, target: string): void {
  const link = Object.assign(document.createElement('a'), {
    href: target,
    className: 'edit-section',
    textContent: 'Edit',
    lang: 'en',
  });
  link.ariaLabel = `Edit the section ${title}`;
  heading.ariaLabel = title;
  heading.append(link);
}

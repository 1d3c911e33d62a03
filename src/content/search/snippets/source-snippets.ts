import { escapeHtml, toNfc, unescapeHtml } from '../../../foundation/base/text.js';
import { needleForPhrase, Occurrences, type Needle, type Occurrence } from './occurrences.js';
import type { Leaf } from '../query/query.js';
import { withoutInvisibles } from '../analysis/tokenizer.js';

/** In characters: how much comes before a snippet's first match, and its whole length. */
export const [LEAD, SNIPPET_LENGTH] = [60, 200];

/** For DokuWiki's methods: an excerpt of each page's source, around the query's first match. */
export class SourceSnippets {
  private readonly occurrences: Occurrences<Needle>;

  constructor(leaves: readonly Leaf[]) {
    this.occurrences = new Occurrences(
      leaves.map((leaf) => (leaf.kind === 'word' ? leaf.pattern : needleForPhrase(leaf.text))),
    );
  }

  of(page: string): string {
    let text = withoutInvisibles(page);
    let first = this.occurrences.next(text, 0);
    // Only a page with decomposed accents needs the cost of composing them.
    first ??= this.occurrences.next((text = toNfc(text)), 0);
    const start = Math.max((first?.start ?? 0) - LEAD, 0);
    const end = Math.max(start + SNIPPET_LENGTH, first?.end ?? 0);
    const found: Occurrence[] = [];
    for (let hit = first; hit; hit = this.occurrences.next(text, hit.end, end)) found.push(hit);
    return excerpt(text, start, end, found);
  }
}

/** A part of a text as HTML, with the matches in it marked. */
export function excerpt(
  text: string,
  start: number,
  end: number,
  matches: readonly Pick<Occurrence, 'start' | 'end'>[],
): string {
  let [html, done] = ['', start];
  for (const match of matches) {
    if (match.start < start || match.end > end) continue;
    html += `${shown(text.slice(done, match.start))}<strong class="search_hit">`;
    html += `${shown(text.slice(match.start, (done = match.end)))}</strong>`;
  }
  html += shown(text.slice(done, end));
  // Joining gives one flat string, which keeps no slice of the text alive in a cache.
  return [start > 0 ? '…' : '', html.trim(), end < text.length ? '…' : ''].join('');
}

/** An excerpt as the text that it shows. */
export function plainExcerpt(html: string): string {
  return unescapeHtml(html.replace(/<[^>]*>/g, ''));
}

/** A cut may fall inside a surrogate pair. */
function shown(text: string): string {
  const whole = text.isWellFormed() ? text : text.replace(/^[\udc00-\udfff]|[\ud800-\udbff]$/g, '');
  return escapeHtml(whole.replace(/\s{2,}|[^\S ]/g, ' '));
}

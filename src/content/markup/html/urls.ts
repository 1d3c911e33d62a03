import type { Settings } from '../../../foundation/settings/settings.js';

export type UrlPatterns = Partial<Pick<Settings, 'pageUrl' | 'mediaUrl' | 'mediaDetailUrl' | 'codeBlockUrl'>>;

/** Fills in the URL patterns of the settings. */
export class Urls {
  /** The path under which the wiki is served, without a trailing slash. */
  readonly base: string;

  constructor(private readonly settings: Settings) {
    this.base = settings.publicUrl ? new URL(settings.publicUrl).pathname.replace(/\/$/, '') : '';
  }

  page(id: string, query = ''): string {
    const url = this.fill(this.settings.pageUrl, id);
    return query ? `${url}${url.includes('?') ? '&' : '?'}${query}` : url;
  }

  media(id: string, query = ''): string {
    return withQuery(this.fill(this.settings.mediaUrl, id), query);
  }

  mediaDetail(id: string, page: string, query = ''): string {
    const pattern = this.settings.mediaDetailUrl.replaceAll('{page}', () => encodeId(page));
    return withQuery(this.fill(pattern, id), query);
  }

  codeBlock(page: string, block: number): string {
    return this.fill(this.settings.codeBlockUrl, page).replaceAll('{block}', String(block));
  }

  private fill(pattern: string, id: string): string {
    const encoded = encodeId(id);
    return pattern.replace(/\{(base|id|path)\}/g, (_match, name) => {
      if (name === 'base') return this.base;
      return name === 'id' ? encoded : encoded.replaceAll(':', '/');
    });
  }
}

export function encodeId(id: string): string {
  return encodeURIComponent(id).replaceAll('%3A', ':');
}

/** DokuWiki puts the id last, so that the URL ends in the file's extension. */
function withQuery(url: string, query: string): string {
  if (!query) return url;
  const lastParameter = Math.max(url.lastIndexOf('?'), url.lastIndexOf('&')) + 1;
  return lastParameter > 0
    ? `${url.slice(0, lastParameter)}${query}&${url.slice(lastParameter)}`
    : `${url}?${query}`;
}

import { WikiClient, WikiFault, type ConflictData, type Methods } from 'wikiwire/client';

/** The reader is served one folder below the wiki. Change this to serve it from somewhere else. */
export const WIKI_URL = new URL('..', location.href).href;

/** Without a credential of its own it sends the cookies that `core.login` sets. */
export const wiki = new WikiClient({ url: WIKI_URL, batch: true });

/** For what must be done as this user or not at all. The cookie may have expired, or be another's by now. */
export function wikiAs(login = '', send?: typeof fetch): WikiClient {
  return new WikiClient({ url: WIKI_URL, signedInAs: login, fetch: send });
}

/** If so, the paths of files in a page's HTML would lead nowhere. */
export const IS_ELSEWHERE = new URL(WIKI_URL).origin !== location.origin;

export type Result<Name extends keyof Methods> = Methods[Name]['result'];
export type View = Result<'wiki.view'>;

export const Level = { edit: 2, create: 4, upload: 8, delete: 16 } as const;

const BASE = IS_ELSEWHERE ? WIKI_URL : '../';

/** For all HTML from the wiki, so that its links stay in the reader whatever the wiki's settings say. */
export const OWN_URLS = {
  pageUrl: './?id={id}',
  mediaUrl: `${BASE}lib/exe/fetch.php?media={id}`,
  mediaDetailUrl: './?do=media&image={id}',
  codeBlockUrl: `${BASE}doku.php?do=export_code&id={id}&codeblock={block}`,
};

export function viewOf(id: string, options: Methods['wiki.view']['params'][1] = {}): Promise<View> {
  return wiki.call('wiki.view', id, { ...OWN_URLS, signMedia: IS_ELSEWHERE, ...options });
}

export function fileUrl(id: string, query = ''): string {
  return `${WIKI_URL}media/${encodeURIComponent(id)}${query && '?'}${query}`;
}

export function needsSignIn(error: unknown): boolean {
  return error instanceof WikiFault && error.status === 401;
}

/** Whether the same call could work a moment later. */
export function mayPass(error: unknown): boolean {
  return error instanceof WikiFault
    ? error.status === 429 || error.status >= 500
    : !(error instanceof Problem);
}

/** The reader's own reason for not doing something, in words for the user. */
export class Problem extends Error {}

export function isConflict(error: unknown): error is WikiFault & { readonly data: ConflictData } {
  return error instanceof WikiFault && error.isConflict();
}

export function messageOf(error: unknown): string {
  if (error instanceof Problem) return error.message;
  if (!(error instanceof WikiFault))
    return 'The wiki cannot be reached. Check your connection and try again.';
  // A denial starts with words that only DokuWiki's clients need.
  const reason = /^server error[^:]*: (.)(.*)/s.exec(error.message);
  return reason ? `${reason[1]?.toUpperCase() ?? ''}${reason[2] ?? ''}.` : error.message;
}

export function namespaceOf(id: string): string {
  return id.slice(0, Math.max(id.lastIndexOf(':'), 0));
}

export function baseName(id: string): string {
  return id.slice(id.lastIndexOf(':') + 1);
}

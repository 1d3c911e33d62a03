import type Router from '@koa/router';
import type { Context, Middleware } from 'koa';
import { unescape } from 'node:querystring';
import { anonymous, type Actor } from '../../foundation/base/actor.js';
import { Fault } from '../../foundation/base/fault.js';
import { isSigned } from '../../identity/auth/signed-links.js';
import { isBrowser } from './browsers.js';
import { authenticate } from './caller.js';
import { actionOf, readerQuery } from './reader/query.js';
import type { Site } from './site.js';

// DokuWiki writes an address in one of three ways: with the id in the query, after the script's name, or alone.
const FILE = /^\/(?:_media|_detail|lib\/exe\/(?:fetch|detail)\.php)\/(?<id>.+)$/s;
const FILE_PAGE = /^\/(?:_detail|lib\/exe\/detail\.php)(?:\/|$)/;
const EXPORT = /^\/_export\/(?<form>\w+)\/(?<id>.*)$/s;
const SCRIPT = /^\/(?:|index\.php|doku\.php(?:\/(?<id>.*))?)$/s;
/** DokuWiki's own files, and names that no id starts with. */
const NO_PAGE = /^\/(?:lib\/|[._])/;

/**
 * Leads DokuWiki's addresses to what they meant. A file or an export is served in place, under the route of its usual
 * address. For a page, people are sent to the reader. The wiki's own routes come first.
 */
export function oldAddresses(site: Site, router: Router): Middleware {
  return async (ctx, next) => {
    const { path } = ctx;
    const isOwn = (): boolean => router.match(path, ctx.method).path.length > 0;
    const isKnown = SCRIPT.test(path) || FILE.test(path) || FILE_PAGE.test(path) || EXPORT.test(path);
    if (
      !['GET', 'HEAD'].includes(ctx.method) ||
      (!isKnown && (isPlainlyOwn(path) || NO_PAGE.test(path) || isOwn()))
    )
      return next() as Promise<void>;
    ctx.vary('Accept');
    const query = new URLSearchParams(ctx.querystring);
    const target =
      FILE.test(path) || FILE_PAGE.test(path) ? forFile(site, ctx, query) : await forPage(site, ctx, query);
    if (target) return ctx.redirect(site.origins.basePath(ctx) + target);
    await next();
  };
}

/** Spares the busiest routes a second search. */
function isPlainlyOwn(path: string): boolean {
  return /^\/(?:media|pages)\/./.test(path);
}

function idIn(part: string): string {
  return unescape(part).replaceAll('/', ':');
}

/** The router then sees another address. A signature is still checked against the one that was sent. */
function serveAs(ctx: Context, path: string, query: URLSearchParams): undefined {
  ctx.path = path;
  ctx.querystring = query.toString();
  return undefined;
}

function forFile({ wiki }: Site, ctx: Context, query: URLSearchParams): string | undefined {
  const inPath = FILE.exec(ctx.path)?.groups?.id;
  if (inPath) query.set('media', idIn(inPath));
  if (FILE_PAGE.test(ctx.path) && wiki.settings.reader && isBrowser(ctx) && !isSigned(query))
    return `/ui/${readerQuery(new URLSearchParams({ do: 'media', image: query.get('media') ?? '' }))}`;
  return inPath ? serveAs(ctx, '/lib/exe/fetch.php', query) : undefined;
}

async function forPage(site: Site, ctx: Context, query: URLSearchParams): Promise<string | undefined> {
  const { form, id } = EXPORT.exec(ctx.path)?.groups ??
    SCRIPT.exec(ctx.path)?.groups ?? { id: ctx.path.slice(1) };
  if (id) query.set('id', idIn(id));
  if (form) query.set('do', `export_${form}`);
  const action = actionOf(query);
  if (action === 'oauth') return undefined;
  if (action.startsWith('export_')) return serveAs(ctx, '/doku.php', query);
  if (!site.wiki.settings.reader) return undefined;
  if (action === 'sitemap') return '/sitemap.xml';

  const written = query.get('id') ?? '';
  const isPublic = await exists(site, anonymous(site.origins.address(ctx)), written);
  // Programs that follow links, such as crawlers and chat rooms, do not all ask for HTML.
  const isWanted =
    isBrowser(ctx) ||
    (written !== '' && (isPublic || (await exists(site, (await authenticate(site, ctx)).actor, written))));
  if (!isWanted) return undefined;
  // A search engine hands a page's rank on only for this status.
  if (isPublic && written) ctx.status = 301;
  return `/ui/${readerQuery(query)}`;
}

async function exists({ wiki }: Site, actor: Actor, written: string): Promise<boolean> {
  try {
    wiki.access.admit(actor, 'read');
    return (await wiki.pages.version(actor, await wiki.viewer.pageMeant(actor, written))) !== undefined;
  } catch (error) {
    if (error instanceof Fault) return false;
    throw error;
  }
}

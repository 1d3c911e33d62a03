import type Router from '@koa/router';
import type { Context, Middleware } from 'koa';
import { unescape } from 'node:querystring';
import { Fault } from '../../../foundation/base/fault.js';
import { escapeHtml } from '../../../foundation/base/text.js';
import type { Settings } from '../../../foundation/settings/settings.js';
import { pathsOf } from '../route-table.js';
import type { Site } from '../site.js';
import { sendStatic, StaticFiles } from '../static-files.js';

const FILES: ReadonlyMap<string, string> = new Map([
  ['index.html', 'text/html'],
  ['reader.js', 'text/javascript'],
  ['reader.css', 'text/css'],
  ['icon.svg', 'image/svg+xml'],
]);

/** With an id after the last, it is how DokuWiki writes links when `userewrite` is 2. */
const FRONT_DOORS = /^\/(?:|index\.php|doku\.php(?:\/(?<id>.*))?)$/;
/** What the reader understands of a query. Other names, such as `u` and `p`, must not stay in a URL. */
const PASSED_ON = ['id', 'do', 'rev', 'q', 'idx', 'to', 'section', 'redirect'];

export function addReaderRoute(router: Router, { wiki: { settings } }: Site): void {
  const files = new StaticFiles();
  const origins = otherOrigins(settings);
  const policy = policyOf(origins);
  const page = async (): Promise<string> =>
    String((await files.built('reader/index.html')).plain).replace(
      'content=""',
      () => `content="${escapeHtml(origins.join(' '))}"`,
    );
  router.get(pathsOf('reader'), async (ctx) => {
    if (!settings.reader) throw new Fault('notFound', 'the setting reader is off');
    const { name = 'index.html' } = ctx.params;
    const type = FILES.get(name);
    if (!type) return;
    const given = new URLSearchParams(ctx.querystring);
    // The page's links are relative.
    if (ctx.params.name === undefined && !ctx.path.endsWith('/'))
      return ctx.redirect(`ui/${searchOf(given)}`);
    if (type === 'text/html' && given.has('p')) return ctx.redirect(`./${searchOf(given)}`);
    ctx.set({ 'Content-Security-Policy': policy, 'Referrer-Policy': 'strict-origin-when-cross-origin' });
    sendStatic(
      ctx,
      type,
      await (type === 'text/html' ? files.once(name, page) : files.built(`reader/${name}`)),
    );
  });
}

/** Sends people who open the wiki's address, or a link to a page, to the reader. Programs pass. */
export function landInReader({ origins }: Site): Middleware {
  return async (ctx, next) => {
    const door = ['GET', 'HEAD'].includes(ctx.method) ? FRONT_DOORS.exec(ctx.path) : null;
    if (!door) return next() as Promise<void>;
    const given = new URLSearchParams(ctx.querystring);
    ctx.vary('Accept');
    if (!isBrowser(ctx) || given.has('do[oauth]') || given.get('do') === 'export_code')
      return next() as Promise<void>;
    if (door.groups?.id) given.set('id', unescape(door.groups.id).replaceAll('/', ':'));
    ctx.redirect(`${origins.basePath(ctx)}/ui/${searchOf(given)}`);
  };
}

function searchOf(given: URLSearchParams): string {
  const query = new URLSearchParams([...given].filter(([name]) => PASSED_ON.includes(name)));
  const search = query.toString().replaceAll('%3A', ':');
  return search && `?${search}`;
}

/** Java asks for HTML first unless its program says otherwise. */
function isBrowser(ctx: Context): boolean {
  return (
    ctx.get('accept').toLowerCase().includes('text/html') &&
    ctx.accepts('json', 'html') === 'html' &&
    !ctx.get('user-agent').startsWith('Java')
  );
}

/** Pages may show what the wiki's own settings point at, and nothing else from other hosts. */
function otherOrigins({ readerOrigins, mediaUrl }: Settings): string[] {
  const urls = [...readerOrigins, mediaUrl].filter((url) => /^https?:/i.test(url) && URL.canParse(url));
  return [...new Set(urls.map((url) => new URL(url).origin))];
}

function policyOf(origins: readonly string[]): string {
  const sources = ["'self'", ...origins].join(' ');
  return [
    "default-src 'none'",
    ...['script', 'style', 'connect'].map((kind) => `${kind}-src 'self'`),
    `img-src ${sources} data:`,
    ...['media', 'frame'].map((kind) => `${kind}-src ${sources}`),
    "base-uri 'none'",
    "form-action 'self'",
    "frame-ancestors 'none'",
  ].join('; ');
}

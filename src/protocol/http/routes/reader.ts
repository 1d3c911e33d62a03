import type Router from '@koa/router';
import type { Context } from 'koa';
import { readdir } from 'node:fs/promises';
import { extname, join } from 'node:path';
import { mediaTypeOf } from '../../../content/media/file-types.js';
import { HiddenPages } from '../../../content/pages/hidden-pages.js';
import { Fault } from '../../../foundation/base/fault.js';
import { PACKAGE_ROOT } from '../../../foundation/base/package-info.js';
import { escapeHtml } from '../../../foundation/base/text.js';
import { publicView, withPage } from '../reader/public-pages.js';
import { readerQuery } from '../reader/query.js';
import { pathsOf } from '../route-table.js';
import type { Site } from '../site.js';
import { sendStatic, StaticFiles } from '../static-files.js';

/** The frame that draws diagrams needs styles of its own. In return it has no origin, and can load nothing else. */
const DRAWING_POLICY =
  "default-src 'none'; script-src 'self'; style-src 'unsafe-inline'; sandbox allow-scripts; frame-ancestors 'self'";
const CODE_TYPES: Readonly<Partial<Record<string, string>>> = {
  '.js': 'text/javascript',
  '.html': 'text/html',
};

export function addReaderRoute(router: Router, site: Site): void {
  const { settings } = site.wiki;
  const files = new StaticFiles();
  const hidden = new HiddenPages(settings.hidePages);
  const origins = [...new Set(settings.readerOrigins.map((url) => new URL(url).origin))];
  const policy = policyOf(origins);
  let names: Promise<string[]> | undefined;
  const shell = async (): Promise<string> =>
    String((await files.built('reader/index.html')).plain)
      .replace('content=""', () => `content="${escapeHtml(origins.join(' '))}"`)
      .replace('<title>Wiki', () => `<title>${escapeHtml(settings.title.replace(/\s+/g, ' '))}`);

  async function sendPage(ctx: Context, query: URLSearchParams): Promise<void> {
    const empty = await files.once('shell', shell);
    const isPlain =
      ['', 'show'].includes(query.get('do') ?? '') &&
      !['rev', 'at', 'idx', 'redirect'].some((name) => query.has(name));
    const written = query.get('id') ?? '';
    const view = isPlain ? await publicView(site, ctx, written) : undefined;
    if (!view?.content.exists) {
      sendStatic(ctx, 'text/html', empty);
      // A namespace and a tag have something to show without a page.
      if (view && ctx.status === 200 && !/(^|:)$|^tag:/.test(written)) ctx.status = 404;
      return;
    }
    const body = Buffer.from(withPage(String(empty.plain), site, ctx, view, !hidden.has(view.id)));
    ctx.set({ 'Content-Type': 'text/html; charset=utf-8', 'Cache-Control': 'no-cache' });
    ctx.body = site.compressor.negotiate(ctx, body.length) ? await site.compressor.gzip(body) : body;
  }

  router.get(pathsOf('reader'), async (ctx) => {
    if (!settings.reader) throw new Fault('notFound', 'the setting reader is off');
    const { name = 'index.html' } = ctx.params;
    if (!(await (names ??= readdir(join(PACKAGE_ROOT, 'dist/reader')))).includes(name)) return;
    const given = new URLSearchParams(ctx.querystring);
    // The page's links are relative.
    if (ctx.params.name === undefined && !ctx.path.endsWith('/'))
      return ctx.redirect(`ui/${readerQuery(given)}`);
    if (name === 'index.html' && given.has('p')) return ctx.redirect(`./${readerQuery(given)}`);
    ctx.set({
      'Content-Security-Policy': name === 'diagrams.html' ? DRAWING_POLICY : policy,
      'Referrer-Policy': 'strict-origin-when-cross-origin',
    });
    if (name === 'index.html') return sendPage(ctx, given);
    sendStatic(ctx, CODE_TYPES[extname(name)] ?? mediaTypeOf(name), await files.built(`reader/${name}`));
  });
}

/** Pages may show what the setting `readerOrigins` allows, and nothing else from other hosts. */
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

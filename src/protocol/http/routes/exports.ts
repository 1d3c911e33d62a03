import type Router from '@koa/router';
import { create as contentDisposition } from 'content-disposition';
import type { Context } from 'koa';
import { codeBlocksOf } from '../../../content/markup/walk.js';
import { sourceOf, type Version } from '../../../content/pages/pages.js';
import { callerOf, type Actor } from '../../../foundation/base/actor.js';
import { Fault } from '../../../foundation/base/fault.js';
import { runPaced } from '../../../foundation/base/steps.js';
import { baseName } from '../../../foundation/ids/namespace.js';
import { Html, markup } from '../account/html.js';
import { admit, queryNumber, queryValue } from '../caller.js';
import { actionOf } from '../reader/query.js';
import { pathsOf } from '../route-table.js';
import type { Site } from '../site.js';

const SANDBOX =
  "sandbox allow-same-origin; default-src 'none'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; media-src 'self'";

/** With a `filename` it is a download of plain text, and otherwise HTML. */
type Export = (
  site: Site,
  ctx: Context,
  actor: Actor,
  version: Version,
) => Promise<{ text: string; filename?: string }>;

const EXPORTS = new Map<string, Export>([
  [
    'export_raw',
    (_site, _ctx, _actor, { page, text }) => Promise.resolve({ text, filename: `${baseName(page.id)}.txt` }),
  ],
  [
    'export_xhtmlbody',
    async ({ wiki }, _ctx, actor, version) => ({ text: await wiki.rendering.html(actor, version) }),
  ],
  ['export_xhtml', wholeDocument],
  ['export_code', codeBlock],
]);

/** DokuWiki's `do=export_…`. By default, the name above a code block leads here too. */
export function addExportRoute(router: Router, site: Site): void {
  const { pages, viewer } = site.wiki;
  router.get(pathsOf('doku'), (ctx) =>
    site.capacity.during(ctx.res, async (claim) => {
      const write = EXPORTS.get(actionOf(new URLSearchParams(ctx.querystring)).replace('_html', '_xhtml'));
      if (!write)
        throw new Fault('notFound', 'this address shows pages to browsers; programs get them from /pages/ID');
      const { actor } = await admit(site, ctx, 'read', claim);
      const id = await viewer.pageMeant(actor, queryValue(ctx, 'id'));
      const { text, filename } = await write(
        site,
        ctx,
        actor,
        await pages.existing(actor, id, queryNumber(ctx, 'rev', 0)),
      );
      const body = Buffer.from(text);
      claim.countReply(body.length);
      ctx.set({
        'Content-Type': `text/${filename ? 'plain' : 'html'}; charset=utf-8`,
        'Content-Security-Policy': SANDBOX,
        'X-Robots-Tag': 'noindex',
      });
      if (filename) ctx.set('Content-Disposition', contentDisposition(filename));
      ctx.body = site.compressor.negotiate(ctx, body.length) ? await site.compressor.gzip(body) : body;
    }),
  );
}

async function wholeDocument(
  ...[{ wiki, origins }, ctx, actor, version]: Parameters<Export>
): ReturnType<Export> {
  const { html, title } = await wiki.rendering.page(actor, version);
  const page = markup`<!doctype html><meta charset="utf-8"><title>${title || version.page.id}</title>
<link rel="stylesheet" href="${origins.basePath(ctx)}/assets/content.css">${new Html(html)}`;
  return { text: page.source };
}

async function codeBlock(...[{ wiki }, ctx, actor, version]: Parameters<Export>): ReturnType<Export> {
  const blocks = await wiki.trees.read(
    sourceOf(version),
    (tree) => runPaced(codeBlocksOf(tree)),
    callerOf(actor),
  );
  const block = blocks[queryNumber(ctx, 'codeblock', 0)];
  if (!block) throw new Fault('notFound', `${version.page.id} has ${blocks.length} code blocks`);
  return {
    text: `${block.text}\n`,
    filename: block.filename.split(/[/\\]/).findLast(Boolean) ?? 'snippet.txt',
  };
}

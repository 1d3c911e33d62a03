import type { Context } from 'koa';
import { directionOf } from '../../../content/pages/languages.js';
import { encodeId } from '../../../content/markup/html/urls.js';
import type { PageView } from '../../../content/rendering/viewer.js';
import { anonymous } from '../../../foundation/base/actor.js';
import { Fault } from '../../../foundation/base/fault.js';
import { truncate, unescapeHtml } from '../../../foundation/base/text.js';
import { Html, markup } from '../account/html.js';
import type { Site } from '../site.js';

/** Those that the reader asks for, so that both get one cached HTML. */
const PATTERNS = {
  pageUrl: './?id={id}',
  mediaUrl: '../lib/exe/fetch.php?media={id}',
  mediaDetailUrl: './?do=media&image={id}',
  codeBlockUrl: '../doku.php?do=export_code&id={id}&codeblock={block}',
};
const DESCRIPTION_LENGTH = 160;

export function canonicalUrl(baseUrl: string, id: string): string {
  return `${baseUrl}/ui/?id=${encodeId(id)}`;
}

/** The page as anyone may see it, whoever asks. Undefined if it is not public, or cannot be shown now. */
export async function publicView(
  { wiki, origins, capacity }: Site,
  ctx: Context,
  written: string,
): Promise<PageView | undefined> {
  const stranger = anonymous(origins.address(ctx));
  try {
    const id = wiki.ids.clean(written);
    if (
      !(await wiki.access.isPublic(
        'page',
        id && !written.endsWith(':') ? id : wiki.ids.page(`${id}:${wiki.settings.startPage}`),
      ))
    )
      return undefined;
    return await capacity.during(ctx.res, async (claim) => {
      capacity.rate.admit(stranger);
      claim.assignTo(stranger);
      const view = await wiki.viewer.view(stranger, written, {
        revision: 0,
        followsRedirects: true,
        patterns: PATTERNS,
      });
      claim.reserve(view.content.html.length);
      return view;
    });
  } catch (error) {
    // The reader asks again itself, and says what is wrong.
    if (error instanceof Fault) return undefined;
    throw error;
  }
}

/** The reader's page with this one in it, for search engines and for the first paint. */
export function withPage(
  shell: string,
  { wiki: { settings }, origins }: Site,
  ctx: Context,
  view: PageView,
  isListed: boolean,
): string {
  const { id, content, language } = view;
  const title = content.title || id;
  const text = content.html.slice(0, 20_000).replace(/<h1.*?<\/h1>|<[^>]*>?/gs, ' ');
  const description = truncate(unescapeHtml(text).replace(/\s+/g, ' ').trim(), DESCRIPTION_LENGTH);
  const head = markup`<title>${title} · ${settings.title}</title>
    <link rel="canonical" href="${canonicalUrl(origins.baseUrl(ctx), id)}" />
    <meta name="description" content="${description}" />${!isListed && markup`<meta name="robots" content="noindex" />`}`;
  // The policy would refuse these. The reader has its own ways to show them.
  const html = content.html.replace(/(<[a-z][^<>]*?\s)(?=style="|src="(?:https?:)?\/\/)/gi, '$1data-');
  const heading = content.toc[0]?.level !== 1 && markup`<h1>${title}</h1>`;
  const body = markup`<article id="Static" class="wikiwire-content" lang="${language}" dir="${directionOf(language)}">${heading}${new Html(html)}</article>`;
  return shell
    .replace(/<title>.*<\/title>/, () => head.source)
    .replace(/<noscript>.*<\/noscript>/, () => body.source);
}

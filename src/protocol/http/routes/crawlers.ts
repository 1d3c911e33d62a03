import type Router from '@koa/router';
import { anonymous } from '../../../foundation/base/actor.js';
import { Fault } from '../../../foundation/base/fault.js';
import { chunksOf } from '../../../foundation/base/lists.js';
import { escapeXml } from '../../../foundation/base/xml-text.js';
import { queryNumber } from '../caller.js';
import { canonicalUrl } from '../reader/public-pages.js';
import { pathsOf } from '../route-table.js';
import type { Site } from '../site.js';

/** The protocol allows 50,000, which would hold up other calls. */
const URLS_PER_SITEMAP = 10_000;

/** What search engines ask for. It is the same for every caller: what anyone may read. */
export function addCrawlerRoutes(router: Router, site: Site): void {
  const { wiki, origins, capacity, compressor } = site;
  const isOpen = async (): Promise<boolean> => wiki.settings.reader && wiki.access.hasPublicPages();

  router.get(pathsOf('robots'), async (ctx) => {
    const base = origins.basePath(ctx);
    // Histories and editors are endless, and the same text again. The API stays open, since crawlers run the reader.
    const open = [
      ...['do', 'rev', 'at'].flatMap((name) =>
        ['?', '&'].map((mark) => `Disallow: ${base}/ui/*${mark}${name}=`),
      ),
      `Sitemap: ${origins.baseUrl(ctx)}/sitemap.xml`,
    ];
    ctx.type = 'text/plain';
    ctx.body = ['User-agent: *', ...((await isOpen()) ? open : [`Disallow: ${base}/`]), ''].join('\n');
  });

  router.get(pathsOf('sitemap'), (ctx) =>
    capacity.during(ctx.res, async (claim) => {
      const [stranger, baseUrl] = [anonymous(origins.address(ctx)), origins.baseUrl(ctx)];
      capacity.rate.admit(stranger);
      claim.assignTo(stranger);
      const parts = [
        ...chunksOf((await isOpen()) ? await wiki.pages.list(stranger, '') : [], URLS_PER_SITEMAP),
      ];
      const wanted = queryNumber(ctx, 'part', 0);
      if (wanted > parts.length) throw new Fault('notFound', `the sitemap has ${parts.length} parts`);
      const isIndex = parts.length > 1 && wanted === 0;
      const entries = isIndex
        ? parts.map(
            (_pages, at) => `<sitemap><loc>${escapeXml(baseUrl)}/sitemap.xml?part=${at + 1}</loc></sitemap>`,
          )
        : (parts[Math.max(wanted - 1, 0)] ?? []).map(({ item: { id, revision } }) => {
            const changed = new Date(revision * 1000).toISOString();
            return `<url><loc>${escapeXml(canonicalUrl(baseUrl, id))}</loc><lastmod>${changed}</lastmod></url>`;
          });
      const root = isIndex ? 'sitemapindex' : 'urlset';
      const opening = `<?xml version="1.0" encoding="UTF-8"?>\n<${root} xmlns="http://www.sitemaps.org/schemas/sitemap/0.9">`;
      const body = Buffer.from([opening, ...entries, `</${root}>\n`].join('\n'));
      claim.countReply(body.length);
      ctx.set('Content-Type', 'application/xml; charset=utf-8');
      ctx.body = compressor.negotiate(ctx, body.length) ? await compressor.gzip(body) : body;
    }),
  );
}

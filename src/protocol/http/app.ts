import cors from '@koa/cors';
import Router from '@koa/router';
import Koa from 'koa';
import { oldAddresses } from './old-addresses.js';
import { plainFaults } from './plain-faults.js';
import { routerPath } from './route-table.js';
import { addAccountPages } from './routes/account.js';
import { addAtomFeed } from './routes/atom-feed.js';
import { addChangeStream } from './routes/change-stream.js';
import { addCrawlerRoutes } from './routes/crawlers.js';
import { addExportRoute } from './routes/exports.js';
import { addMediaRoutes } from './routes/media.js';
import { addOAuthRoutes } from './routes/oauth.js';
import { addPageRoute } from './routes/pages.js';
import { addReaderRoute } from './routes/reader.js';
import { addRpcRoutes, serveRpc, wiresByPath } from './routes/rpc.js';
import { addServiceRoutes } from './routes/service.js';
import { addStaticRoutes } from './routes/static.js';
import { addUploadRoutes } from './routes/uploads.js';
import type { Site } from './site.js';
import { TUS_REPLY_HEADERS } from './tus-headers.js';
import { unrouted } from './unrouted.js';

const ROUTE_GROUPS = [
  addRpcRoutes,
  addPageRoute,
  addMediaRoutes,
  addUploadRoutes,
  addChangeStream,
  addAtomFeed,
  addOAuthRoutes,
  addAccountPages,
  addExportRoute,
  addCrawlerRoutes,
  addStaticRoutes,
  addReaderRoute,
  addServiceRoutes,
];

export function createRouter(site: Site): Router {
  const router = new Router();
  for (const addRoutes of ROUTE_GROUPS) addRoutes(router, site);
  for (const route of site.addedRoutes.values()) {
    for (const verb of route.verbs)
      router[verb](route.paths.map(routerPath), (ctx) => route.serve(site, ctx));
  }
  return router;
}

export function createApp(site: Site): Koa {
  const { settings, log } = site.wiki;
  const wires = wiresByPath(site);
  const app = new Koa();
  // Handlers answer their own errors. What reaches this is a connection that broke during the reply.
  app.on('error', (err: unknown) => log.debug({ err }, 'reply not delivered'));

  if (settings.corsOrigins.length > 0) app.use(crossOrigin(settings.corsOrigins));
  app.use(async (ctx, next) => {
    ctx.set('X-Content-Type-Options', 'nosniff');
    // Most replies depend on who asks, or on a header that they may have forged. A route says so where one does not.
    ctx.set('Cache-Control', 'no-store');
    // Clients join a base URL that ends in a slash with a path that starts with one.
    const path = site.origins.innerPath(ctx.path).replace(/^\/{2,}/, '/');
    const wire = wires.get(path);
    if (!wire && path !== ctx.path) ctx.path = path;
    await (wire ? serveRpc(site, ctx, wire) : next());
    if (site.closing.aborted) ctx.res.shouldKeepAlive = false;
  });
  app.use(plainFaults(site));
  const router = createRouter(site);
  app.use(oldAddresses(site, router));
  app.use(unrouted(site, router));
  app.use(router.routes());
  return app;
}

function crossOrigin(urls: readonly string[]): Koa.Middleware {
  const allowed = new Set(urls.map((url) => new URL(url).origin));
  return cors({
    origin: (ctx) => (allowed.has(ctx.get('origin')) ? ctx.get('origin') : ''),
    credentials: true,
    allowMethods: ['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE'],
    exposeHeaders: [
      'ETag',
      'Content-Range',
      'Retry-After',
      'WWW-Authenticate',
      'Wikiwire-Warning',
      ...TUS_REPLY_HEADERS,
    ],
    maxAge: 600,
  });
}

import Router from '@koa/router';
import Koa from 'koa';
import type { Dispatcher } from '../rpc/dispatcher.js';
import type { Wiki } from '../wiki/wiki.js';
import { plainFaults } from './refusal.js';
import { addRpcRoutes } from './rpc-routes.js';
import { addServiceRoutes } from './service-routes.js';

export function createApp(wiki: Wiki, dispatcher: Dispatcher): Koa {
  const router = new Router();
  addRpcRoutes(router, wiki, dispatcher);
  addServiceRoutes(router, wiki);

  const app = new Koa();
  // Handlers answer their own errors. What reaches this is a connection that broke during the reply.
  app.on('error', (err: unknown) => wiki.log.debug({ err }, 'reply not delivered'));
  app.use((ctx, next) => {
    ctx.set('X-Content-Type-Options', 'nosniff');
    return next();
  });
  app.use(plainFaults(wiki.log));
  app.use(router.routes());
  return app;
}

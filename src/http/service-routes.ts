import type Router from '@koa/router';
import { Fault } from '../base/fault.js';
import { VERSION } from '../base/package-info.js';
import { readState } from '../db/state.js';
import type { Wiki } from '../wiki/wiki.js';
import { baseUrl } from './caller.js';

const ENDPOINTS = { xmlrpc: '/xmlrpc', jsonrpc: '/jsonrpc', health: '/healthz' };

export function addServiceRoutes(router: Router, wiki: Wiki): void {
  router.get('/', (ctx) => {
    const endpoints = Object.entries(ENDPOINTS).map(
      ([name, path]) => [name, baseUrl(wiki, ctx) + path] as const,
    );
    ctx.body = { name: 'wikiwire', version: VERSION, endpoints: Object.fromEntries(endpoints) };
  });

  router.get('/healthz', async (ctx) => {
    await readState(wiki.database.reader).catch((cause: unknown) => {
      throw new Fault('unavailable', 'the database does not answer', { cause });
    });
    ctx.body = { status: 'ok' };
  });
}

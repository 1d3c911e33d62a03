import type Router from '@koa/router';
import { Fault } from '../../../foundation/base/fault.js';
import { VERSION } from '../../../foundation/base/package-info.js';
import { secretsMatch } from '../../../foundation/base/secrets.js';
import { admit } from '../caller.js';
import { pathsOf, ROUTES } from '../route-table.js';
import type { Site } from '../site.js';

export function addServiceRoutes(router: Router, site: Site): void {
  const { wiki, dispatcher, addedRoutes, origins } = site;

  router.get(pathsOf('index'), (ctx) => {
    const endpoints = [...Object.entries(ROUTES), ...addedRoutes].map(
      ([name, { paths }]) => [name, origins.baseUrl(ctx) + paths[0]] as const,
    );
    ctx.body = { name: 'wikiwire', version: VERSION, endpoints: Object.fromEntries(endpoints) };
  });

  router.get(pathsOf('health'), async (ctx) => {
    await checkHealth(wiki);
    ctx.body = { status: 'ok' };
  });

  router.get(pathsOf('metrics'), async (ctx) => {
    const { metricsToken } = wiki.settings;
    const hasToken =
      metricsToken && secretsMatch(ctx.get('authorization').replace(/^bearer\s+/i, ''), metricsToken);
    if (!hasToken) wiki.access.requireAdmin((await admit(site, ctx, 'admin')).actor);
    ctx.set('Content-Type', dispatcher.metrics.registry.contentType);
    ctx.body = await dispatcher.metrics.report();
  });
}

/** Waits where every read and every save waits. A connection of its own could answer while they all hang. */
async function checkHealth({ database, freshness }: Site['wiki']): Promise<void> {
  let timer: NodeJS.Timeout | undefined;
  try {
    await new Promise((resolve, reject) => {
      timer = setTimeout(() => reject(new Error('reads or saves are hanging')), database.deadlines.healthMs);
      Promise.all([freshness.current(), database.tryWriteLock()]).then(resolve, reject);
    });
  } catch (cause) {
    throw new Fault('unavailable', 'the database does not answer', { cause });
  } finally {
    clearTimeout(timer);
  }
}

import type Router from '@koa/router';
import { mediaTypeOf } from '../../../content/media/file-types.js';
import { openApiYaml } from '../open-api.js';
import { pathsOf, ROUTES } from '../route-table.js';
import type { Site } from '../site.js';
import { sendStatic, StaticFiles } from '../static-files.js';

const ASSETS = new Set([
  'account.css',
  'content.css',
  'explorer.js',
  'swagger-ui.css',
  'swagger-ui-bundle.js',
]);
const EXPLORER_POLICY =
  "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; frame-ancestors 'none'";

/** What is the same for every caller: the API description, its explorer, and styles. */
export function addStaticRoutes(router: Router, { wiki, dispatcher, addedRoutes }: Site): void {
  const files = new StaticFiles();

  router.get(pathsOf('openapi'), async (ctx) => {
    const describe = (): Promise<string> =>
      openApiYaml(
        dispatcher.registry.list(),
        [...Object.values(ROUTES), ...addedRoutes.values()],
        wiki.settings.publicUrl ?? '.',
      );
    sendStatic(ctx, 'application/yaml', await files.once('openapi', describe));
  });

  router.get(pathsOf('docs'), async (ctx) => {
    // The page's links are relative.
    if (ctx.path.endsWith('/')) return ctx.redirect('../docs');
    ctx.set('Content-Security-Policy', EXPLORER_POLICY);
    sendStatic(ctx, 'text/html', await files.built('assets/explorer.html'));
  });

  router.get(pathsOf('assets'), async (ctx) => {
    const { name = '' } = ctx.params;
    if (ASSETS.has(name)) sendStatic(ctx, mediaTypeOf(name), await files.built(`assets/${name}`));
  });
}

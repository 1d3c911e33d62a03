import { z } from 'zod';
import { looseBoolean } from '../../foundation/base/loose.js';
import { pathSettings } from '../../foundation/settings/kinds.js';
import type { RouteFacts } from '../../protocol/http/route-table.js';
import type { Feature } from '../../protocol/plugins/feature.js';

const settings = {
  templateDir: z
    .string()
    .min(1)
    .optional()
    .describe("A frontend's folder, whose `script.js` joins the script bundle.")
    .register(pathSettings),
  templateUrl: z
    .string()
    .optional()
    .describe('Where that folder is served: `DOKU_TPL`. By default `lib/tpl/dokuwiki/`.'),
  userScript: z
    .string()
    .min(1)
    .default('userscript.js')
    .describe("The site's own script, the last in the bundle, if the file exists.")
    .register(pathSettings),
  compress: looseBoolean.default(true).describe('Whether the script bundle is minified.'),
};

declare module '../../foundation/settings/settings.js' {
  interface FeatureSettings extends Readonly<typeof settings> {}
}

const bundleRoute: RouteFacts = {
  paths: ['/lib/exe/js.php'],
  verbs: ['get'],
  summary: 'The script bundle',
  type: 'text/javascript',
};

/** One file of script for browsers, made of the client and the scripts of plugins, the template and the site. */
export const scripts: Feature = {
  name: 'scripts',
  settings,
  routes: { scripts: bundleRoute },
  async setup({ wiki, log, internals }) {
    const { ScriptBundle } = await import('./script-bundle.js');
    const bundle = new ScriptBundle(internals.scripts, wiki.settings, log);
    // Not `addRoute`: the bundle is the same for everyone, so no credential is checked.
    internals.addedRoutes.set('scripts', { ...bundleRoute, serve: (_site, ctx) => bundle.send(ctx) });
  },
};

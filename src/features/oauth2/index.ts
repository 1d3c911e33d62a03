import { httpUrl, list } from '../../foundation/settings/kinds.js';
import type { Feature } from '../../protocol/plugins/feature.js';
import { routes } from './routes.js';

const settings = {
  oauthClientOrigins: list(httpUrl)
    .default([])
    .describe(
      "Origins in your own network from which an [OAuth 2.1](oauth.md#oauth-21) client's description may be fetched.",
    ),
};

declare module '../../foundation/settings/settings.js' {
  interface FeatureSettings extends Readonly<typeof settings> {}
}

/** OAuth 2.1, as the Model Context Protocol asks for it. Its tokens are the wiki's usual ones. */
export const oauth2: Feature = {
  name: 'oauth2',
  settings,
  routes,
  setup({ internals }) {
    for (const name of Object.keys(routes) as (keyof typeof routes)[]) {
      internals.addedRoutes.set(name, {
        ...routes[name],
        serve: async (site, ctx) => (await import('./endpoints.js'))[name](site, ctx),
      });
    }
  },
};

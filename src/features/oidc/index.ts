import { Fault } from '../../foundation/base/fault.js';
import type { Feature } from '../../protocol/plugins/feature.js';
import { routes } from './routes.js';
import { oidcSettings } from './settings.js';

const settings = {
  oidc: oidcSettings
    .optional()
    .describe('The OpenID Connect provider for [single sign-on](single-sign-on.md).'),
};

declare module '../../foundation/settings/settings.js' {
  interface FeatureSettings extends Readonly<typeof settings> {}
}

/** Single sign-on through OpenID Connect, beside any sign-in backend. */
export const oidc: Feature = {
  name: 'oidc',
  settings,
  routes,
  async setup(host) {
    const { wiki, addedRoutes } = host.internals;
    const { rowsOfUser } = await import('../../identity/auth/user-references.js');
    wiki.userReferences.add(rowsOfUser('oidc_accounts', 'login'));
    if (wiki.settings.oidc) return (await import('./setup.js')).setup(host, wiki.settings.oidc);
    const serve = (): Promise<void> =>
      Promise.reject(new Fault('notFound', 'single sign-on needs the setting oidc'));
    for (const [name, route] of Object.entries(routes)) addedRoutes.set(name, { ...route, serve });
  },
};

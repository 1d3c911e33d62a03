import type { FeatureHost } from '../../protocol/plugins/feature.js';
import { accessTokenCheck } from './access-tokens.js';
import { Identities } from './identities.js';
import { serveLogout } from './logout.js';
import { Provider } from './provider.js';
import { Renewal } from './renewal.js';
import { routes } from './routes.js';
import type { OidcSettings } from './settings.js';
import { SignIn } from './sign-in.js';

export function setup(host: FeatureHost, settings: OidcSettings): void {
  const { wiki, addedRoutes } = host.internals;
  const provider = new Provider(settings);
  const identities = new Identities(wiki, settings);
  const signIn = new SignIn(provider, identities);

  addedRoutes.set('oidcLogin', { ...routes.oidcLogin, serve: (site, ctx) => signIn.start(site, ctx) });
  addedRoutes.set('oidcCallback', { ...routes.oidcCallback, serve: (site, ctx) => signIn.finish(site, ctx) });
  addedRoutes.set('oidcLogout', {
    ...routes.oidcLogout,
    serve: (site, ctx) => serveLogout(site, ctx, provider),
  });
  wiki.authenticator.signInLinks.push({ label: settings.label, path: routes.oidcLogin.paths[0] });
  if (settings.audience)
    wiki.authenticator.bearerChecks.push(accessTokenCheck(wiki, provider, identities, settings.audience));
  host.addJob(new Renewal(wiki, provider, identities));
}

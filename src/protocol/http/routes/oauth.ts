import type Router from '@koa/router';
import type { Context } from 'koa';
import { SCOPES } from '../../../foundation/base/actor.js';
import { SIGNATURE_METHODS } from '../../../identity/oauth/signature.js';
import { consentPage } from '../account/consent-page.js';
import { servePage } from '../account/serve-page.js';
import { describeRequest, queryValue } from '../caller.js';
import { refusalFor, setFaultHeaders } from '../refusal.js';
import { readForm } from '../request-body.js';
import { pathsOf, ROUTES } from '../route-table.js';
import type { Site } from '../site.js';

type Step = (ctx: Context) => Promise<void>;

export function addOAuthRoutes(router: Router, site: Site): void {
  const requesttoken: Step = (ctx) => serveEndpoint(site, ctx, 'requestToken');
  const authorize: Step = (ctx) => servePage(site, ctx, consentPage);
  const accesstoken: Step = (ctx) => serveEndpoint(site, ctx, 'accessToken');
  const steps = new Map(Object.entries({ requesttoken, authorize, accesstoken }));
  const both = (
    name: keyof typeof ROUTES,
    handler: (ctx: Context, next: () => Promise<unknown>) => unknown,
  ): void => {
    router.get(pathsOf(name), handler).post(pathsOf(name), handler);
  };
  both('requestToken', requesttoken);
  both('authorize', authorize);
  both('accessToken', accesstoken);
  both('doku', (ctx, next) => steps.get(queryValue(ctx, 'do[oauth]').toLowerCase())?.(ctx) ?? next());

  router.get(pathsOf('oauth'), (ctx) => {
    const base = site.origins.baseUrl(ctx);
    const urlOf = (name: keyof typeof ROUTES): string => base + ROUTES[name].paths[0];
    ctx.body = {
      version: '1.0a',
      requestTokenUrl: urlOf('requestToken'),
      authorizeUrl: urlOf('authorize'),
      accessTokenUrl: urlOf('accessToken'),
      tokensUrl: urlOf('tokens'),
      signatureMethods: [...SIGNATURE_METHODS.keys()].filter(
        (name) => name !== 'PLAINTEXT' || base.startsWith('https:'),
      ),
      parameterPlaces: ['header', 'query', 'form'],
      bodyHashes: ['SHA-1', 'SHA-256'],
      scopes: SCOPES,
    };
  });
}

/** RFC 5849 §2: both the answer and a refusal are form-encoded. */
async function serveEndpoint(site: Site, ctx: Context, step: 'requestToken' | 'accessToken'): Promise<void> {
  let fields: Record<string, unknown>;
  try {
    fields = await site.wiki.oauthFlow[step](describeRequest(site, ctx, await readForm(site, ctx)));
  } catch (error) {
    const fault = await refusalFor(site, ctx, error);
    setFaultHeaders(ctx, fault);
    ctx.status = fault.status;
    fields = { ...fault.data, oauth_problem_advice: fault.message };
  }
  ctx.set('Content-Type', 'application/x-www-form-urlencoded');
  ctx.body = new URLSearchParams(fields as Record<string, string>).toString();
}

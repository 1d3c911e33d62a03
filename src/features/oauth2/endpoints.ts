import type { RouterContext } from '@koa/router';
import { unescape } from 'node:querystring';
import { anonymous, DEFAULT_SCOPES } from '../../foundation/base/actor.js';
import { fromJson } from '../../foundation/settings/kinds.js';
import { presentedCredential } from '../../identity/auth/presented-credential.js';
import { servePage } from '../../protocol/http/account/serve-page.js';
import { describeRequest } from '../../protocol/http/caller.js';
import { refusalFor, setFaultHeaders } from '../../protocol/http/refusal.js';
import { readBody, readForm } from '../../protocol/http/request-body.js';
import type { Site } from '../../protocol/http/site.js';
import { AUTH_METHODS, authenticateClient, GRANT_TYPES, register } from './clients.js';
import { consentPage } from './consent-page.js';
import { redeemCode, refresh, revoke, type Exchange } from './grants.js';
import { problem } from './problem.js';
import { checkResources } from './resources.js';
import { routes } from './routes.js';

// Each export serves the route of its name.

export function protectedResource({ wiki, origins }: Site, ctx: RouterContext): void {
  const base = origins.baseUrl(ctx);
  ctx.body = {
    resource: /(^|\/)mcp\/?$/.test(ctx.params.id ?? '') ? `${base}/mcp` : base,
    resource_name: wiki.settings.title,
    authorization_servers: [base],
    scopes_supported: DEFAULT_SCOPES,
    bearer_methods_supported: ['header'],
  };
}

export function authorizationServer({ origins }: Site, ctx: RouterContext): void {
  const issuer = origins.baseUrl(ctx);
  ctx.body = {
    issuer,
    authorization_endpoint: issuer + routes.oauth2Authorize.paths[0],
    token_endpoint: issuer + routes.oauth2Token.paths[0],
    registration_endpoint: issuer + routes.oauth2Register.paths[0],
    revocation_endpoint: issuer + routes.oauth2Revoke.paths[0],
    scopes_supported: DEFAULT_SCOPES,
    response_types_supported: ['code'],
    response_modes_supported: ['query'],
    grant_types_supported: GRANT_TYPES,
    code_challenge_methods_supported: ['S256'],
    token_endpoint_auth_methods_supported: AUTH_METHODS,
    revocation_endpoint_auth_methods_supported: AUTH_METHODS,
    authorization_response_iss_parameter_supported: true,
    client_id_metadata_document_supported: true,
  };
}

export function oauth2Authorize(site: Site, ctx: RouterContext): Promise<void> {
  return servePage(site, ctx, consentPage);
}

export function oauth2Register(site: Site, ctx: RouterContext): Promise<void> {
  return answer(site, ctx, 201, () =>
    site.capacity.during(ctx.res, async (claim) => {
      claim.assignTo(anonymous(site.origins.address(ctx)));
      return register(
        fromJson(String(await readBody(site, ctx.req, { limit: 'maxAnonymousBodyBytes' }, claim))),
      );
    }),
  );
}

export function oauth2Token(site: Site, ctx: RouterContext): Promise<void> {
  return answer(site, ctx, 200, async () => {
    const exchange = await exchangeOf(site, ctx);
    const type = exchange.form.get('grant_type');
    if (!GRANT_TYPES.includes(type ?? ''))
      throw problem('unsupported_grant_type', `grant_type must be ${GRANT_TYPES.join(' or ')}`);
    checkResources(exchange.form.getAll('resource'), site.origins.baseUrl(ctx));
    return (type === 'refresh_token' ? refresh : redeemCode)(site.wiki, exchange);
  });
}

export function oauth2Revoke(site: Site, ctx: RouterContext): Promise<void> {
  return answer(site, ctx, 200, async () => revoke(site.wiki, await exchangeOf(site, ctx)));
}

async function exchangeOf(site: Site, ctx: RouterContext): Promise<Exchange> {
  const form = await readForm(site, ctx);
  if (!form) throw problem('invalid_request', 'the body must be a form');
  const request = describeRequest(site, ctx);
  const basic = /^basic /i.test(ctx.get('authorization')) ? presentedCredential(request) : undefined;
  const [id, secret] =
    basic?.kind === 'password'
      ? [basic.login, basic.password].map((part) => unescape(part))
      : [form.get('client_id'), form.get('client_secret')];
  return {
    clientKey: await authenticateClient(site.wiki, id ?? '', secret ?? ''),
    form,
    address: request.address,
  };
}

async function answer(
  site: Site,
  ctx: RouterContext,
  status: number,
  work: () => Promise<object>,
): Promise<void> {
  try {
    site.capacity.rate.admit(anonymous(site.origins.address(ctx)));
    ctx.body = await work();
    ctx.status = status;
  } catch (error) {
    const fault = await refusalFor(site, ctx, error);
    setFaultHeaders(ctx, fault);
    ctx.status = fault.status;
    const fallback =
      fault.status >= 500 || fault.status === 429 ? 'temporarily_unavailable' : 'invalid_request';
    ctx.body = { error: fault.data?.error ?? fallback, error_description: fault.detail };
  }
}

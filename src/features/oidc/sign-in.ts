import type { Context } from 'koa';
import { z } from 'zod';
import { anonymous } from '../../foundation/base/actor.js';
import { Fault } from '../../foundation/base/fault.js';
import { randomSecret, sha256 } from '../../foundation/base/secrets.js';
import { fromJson } from '../../foundation/settings/kinds.js';
import type { Visit } from '../../protocol/http/account/account-page.js';
import { serveStep } from '../../protocol/http/account/serve-page.js';
import { setCookie, setSessionCookies } from '../../protocol/http/caller.js';
import type { Site } from '../../protocol/http/site.js';
import { NO_SID } from './claims.js';
import type { Identities } from './identities.js';
import type { Provider } from './provider.js';
import { routes } from './routes.js';

const TITLE = 'Single sign-on';
const ATTEMPT_SECONDS = 900;
/** A cookie holds 4 KB. */
const LONGEST_NEXT = 2500;

const attemptShape = z.object({
  state: z.string(),
  nonce: z.string(),
  verifier: z.string(),
  next: z.string(),
});

/** One for each attempt, so that two tabs can sign in at once. */
const cookieFor = (state: string): string => `wikiwire_oidc_${sha256(state).slice(0, 8)}`;

/** The code flow with PKCE. An attempt lives in a cookie, so any process can finish it, and a flood stores nothing. */
export class SignIn {
  constructor(
    private readonly provider: Provider,
    private readonly identities: Identities,
  ) {}

  start(site: Site, ctx: Context): Promise<void> {
    return serveStep(site, ctx, TITLE, async (visit) => {
      const attempt = { state: randomSecret(), nonce: randomSecret(), verifier: randomSecret(32) };
      const redirect = await this.provider.authorizationUrl(callbackOf(visit), attempt);
      const kept = JSON.stringify({ ...attempt, next: safeNext(visit, visit.query.get('next')) });
      setCookie(
        site,
        ctx,
        cookieFor(attempt.state),
        Buffer.from(kept).toString('base64url'),
        `; Max-Age=${ATTEMPT_SECONDS}`,
      );
      return { redirect };
    });
  }

  finish(site: Site, ctx: Context): Promise<void> {
    return serveStep(site, ctx, TITLE, async (visit) => {
      const { wiki, query, base, actor } = visit;
      const cookie = cookieFor(query.get('state') ?? '');
      const attempt = attemptShape.safeParse(
        fromJson(Buffer.from(ctx.cookies.get(cookie) ?? '', 'base64url').toString()),
      ).data;
      if (!attempt) {
        const data = { next: { label: 'Sign in again', url: base + routes.oidcLogin.paths[0] } };
        throw new Fault('badCredentials', 'this sign-in has expired, or was started in another browser', {
          data,
        });
      }
      setCookie(site, ctx, cookie, '', '; Max-Age=0');
      const vouched = await this.provider.redeem(new URL(`${callbackOf(visit)}?${ctx.querystring}`), attempt);
      const login = await this.identities.signedIn(vouched, actor.address);
      const { sid } = vouched.claims;
      const origin = {
        proof: 'provider',
        reference: typeof sid === 'string' ? sha256(sid) : NO_SID,
      } as const;
      const { secret } = await wiki.sessions.startFor(login, actor.address, origin);
      setSessionCookies(site, ctx, secret, anonymous(actor.address));
      return { redirect: safeNext(visit, attempt.next) };
    });
  }
}

function callbackOf({ baseUrl }: Visit): string {
  return baseUrl + routes.oidcCallback.paths[0];
}

/** Only to the wiki itself or one of its frontends, so that no link through it leads to a stranger's page. */
function safeNext({ wiki: { settings }, baseUrl }: Visit, given: string | null): string {
  const url = given ? URL.parse(given, `${baseUrl}/`) : null;
  const isKnown =
    url?.protocol.startsWith('http') &&
    [baseUrl, ...settings.corsOrigins].some((own) => new URL(own).origin === url.origin);
  return url && isKnown && url.href.length <= LONGEST_NEXT
    ? url.href
    : `${baseUrl}${settings.reader ? '/ui/' : '/oauth/tokens'}`;
}

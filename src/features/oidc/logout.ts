import type { Context } from 'koa';
import { z } from 'zod';
import { Fault } from '../../foundation/base/fault.js';
import { sha256 } from '../../foundation/base/secrets.js';
import { readTokens, revokeTokens } from '../../identity/auth/token-store.js';
import { refusalFor } from '../../protocol/http/refusal.js';
import { readForm } from '../../protocol/http/request-body.js';
import type { Site } from '../../protocol/http/site.js';
import { identityOf, NO_SID } from './claims.js';
import { asProvider } from './identities.js';
import { readLink, updateLink } from './link-table.js';
import type { Provider } from './provider.js';

/** OpenID Connect Back-Channel Logout 1.0, §2.6. */
const logoutClaims = z
  .object({
    iss: z.string(),
    iat: z.number(),
    sub: z.string().optional(),
    sid: z.string().optional(),
    events: z.object({ 'http://schemas.openid.net/event/backchannel-logout': z.object({}) }),
    nonce: z.undefined().optional(),
  })
  .refine(({ sub, sid }) => sub ?? sid);

export async function serveLogout(site: Site, ctx: Context, provider: Provider): Promise<void> {
  try {
    const token = (await readForm(site, ctx))?.get('logout_token') ?? '';
    const payload = await provider.verify(token, {
      audience: provider.settings.clientId,
      maxTokenAge: '10 minutes',
    });
    const claims = logoutClaims.safeParse(payload).data;
    if (!claims) throw new Fault('badCredentials', 'this is not a logout token');
    await logOut(site, claims, site.origins.address(ctx));
    ctx.body = {};
  } catch (error) {
    const fault = await refusalFor(site, ctx, error);
    ctx.status = fault.status === 401 ? 400 : fault.status;
    ctx.body = { error: 'invalid_request', error_description: fault.detail };
  }
}

/** Ends the sessions that came from the provider's session `sid`, or without one all of that user's. */
function logOut({ wiki }: Site, claims: z.output<typeof logoutClaims>, address: string): Promise<void> {
  const { sub, sid, iat } = claims;
  return wiki.database.write(async (transaction) => {
    const { knex } = transaction;
    const named = sub ? await readLink(knex, { identity: identityOf(claims) }) : undefined;
    const own = named ? await readTokens(knex, { kind: 'session', login: named.login }) : [];
    // Not every provider that names its session here has named it at the sign-in.
    const sessions = sid
      ? [
          ...(await readTokens(knex, { kind: 'session', secret: sha256(sid) })),
          ...own.filter(({ secret }) => secret === NO_SID),
        ]
      : own;
    const link = named ?? (await readLink(knex, { login: sessions[0]?.login ?? '' }));
    if (link)
      await updateLink(knex, link.identity, {
        loggedOutAt: Math.max(link.loggedOutAt, Math.floor(iat) * 1000),
      });
    await revokeTokens(
      transaction,
      asProvider(address),
      sessions.map(({ id }) => id),
    );
  });
}

import { DEFAULT_SCOPES, parseScopes, type Scope } from '../../foundation/base/actor.js';
import { Fault } from '../../foundation/base/fault.js';
import { isLoopback } from '../../foundation/base/hosts.js';
import { withFields } from '../../identity/oauth/flow.js';
import type { AccountPage, Next, Visit } from '../../protocol/http/account/account-page.js';
import { markup } from '../../protocol/http/account/html.js';
import { consentTerms, form } from '../../protocol/http/account/layout.js';
import { allowsRedirect, findClient, type Client } from './clients.js';
import { issueCode, type Authorization } from './grants.js';
import { problem } from './problem.js';
import { checkResources } from './resources.js';

export const consentPage: AccountPage = {
  title: 'Allow access',

  async show(visit) {
    const { client, scopes, redirectUri } = await authorizationOf(visit);
    const url = new URL(redirectUri);
    const place = /^https?:$/.test(url.protocol) && !isLoopback(url) ? url.host : 'a program on this device';
    const caution = markup`<p>The application chose that name itself. Allow it only if you have just asked it to connect.</p>`;
    const canNarrow = scopes.length > 1 && scopes.includes('read');
    return markup`${consentTerms(visit, client.name, scopes)}
      <p>Access goes to <strong>${place}</strong>. You can revoke it at any time.</p>${!client.isKnown && caution}
      <div class="choices">
        ${form(visit, 'allow', markup`<button class="primary">Allow</button>`)}
        ${canNarrow && form(visit, 'allow-reading', markup`<button>Allow reading only</button>`)}
        ${form(visit, 'deny', markup`<button>Deny</button>`)}
      </div>`;
  },

  actions: {
    allow: (visit) => allow(visit, () => true),
    'allow-reading': (visit) => allow(visit, (scope) => scope === 'read'),
    deny: async (visit) => ({
      redirect: answer(visit, (await authorizationOf(visit)).redirectUri, { error: 'access_denied' }),
    }),
  },
};

async function allow(visit: Visit, isGranted: (scope: Scope) => boolean): Promise<Next> {
  const asked = await authorizationOf(visit);
  const code = await issueCode(visit.wiki, visit.actor, { ...asked, scopes: asked.scopes.filter(isGranted) });
  return { redirect: answer(visit, asked.redirectUri, { code }) };
}

/** With `iss`, by which a client tells this server's answer from another's (RFC 9207). */
function answer({ query, baseUrl }: Visit, redirectUri: string, fields: Record<string, string>): string {
  const state = query.get('state');
  return withFields(redirectUri, { ...fields, ...(state !== null && { state }), iss: baseUrl }) ?? '';
}

async function authorizationOf(visit: Visit): Promise<Authorization> {
  const { wiki, query } = visit;
  const client = await findClient(wiki, query.get('client_id') ?? '');
  const redirectUri =
    query.get('redirect_uri') ?? (client.redirectUris.length === 1 ? client.redirectUris[0] : undefined);
  if (!redirectUri || !allowsRedirect(client, redirectUri))
    throw problem('invalid_request', 'the application has not registered this redirect_uri');
  try {
    return { client, redirectUri, ...termsOf(visit, client) };
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    // Anyone can register any address, so the user is not sent there unasked (RFC 9700 §4.11.2).
    const url = answer(visit, redirectUri, {
      error: String(error.data?.error),
      error_description: error.detail,
    });
    throw new Fault(error.kind, error.detail, {
      data: { next: { label: 'Return to the application', url } },
    });
  }
}

function termsOf({ query, baseUrl }: Visit, client: Client): Pick<Authorization, 'challenge' | 'scopes'> {
  if (query.get('response_type') !== 'code')
    throw problem('unsupported_response_type', 'the application must ask for a code');
  const challenge = query.get('code_challenge') ?? '';
  if (!/^[\w-]{43}$/.test(challenge) || query.get('code_challenge_method') !== 'S256')
    throw problem('invalid_request', 'the application must use PKCE, with S256');
  checkResources(query.getAll('resource'), baseUrl);
  // Clients add scopes of their own, such as offline_access. The answer says which were granted.
  const named = parseScopes(query.get('scope') ?? '');
  const scopes = (named.length > 0 ? named : DEFAULT_SCOPES).filter((scope) => client.scopes.includes(scope));
  if (scopes.length === 0)
    throw problem('invalid_scope', `the application may ask only for ${client.scopes.join(', ')}`);
  return { challenge, scopes };
}

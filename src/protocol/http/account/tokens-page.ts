import type { Token } from '../../../identity/auth/token-store.js';
import { removing, type AccountPage, type Visit } from './account-page.js';
import { markup, type Html } from './html.js';
import { day, form } from './layout.js';

export const tokensPage: AccountPage = {
  title: 'Your applications',

  async show(visit) {
    const tokens = await visit.wiki.tokens.list(visit.actor);
    const listed = (kind: Token['kind'], none: string): Html[] => {
      const items = tokens.filter((token) => token.kind === kind).map((token) => item(visit, token));
      return items.length > 0 ? items : [markup`<p class="quiet">${none}</p>`];
    };
    return markup`<h1>Your applications and tokens</h1>
      <h2>Applications</h2>${listed('oauth', 'No application has access to your account.')}
      <h2>Tokens</h2>${listed('bearer', 'You have no tokens.')}`;
  },

  actions: {
    revoke: ({ wiki, actor }, fields) => removing(wiki.tokens.revoke(actor, fields.get('id') ?? '')),
  },
};

function item(visit: Visit, { id, name, scopes, createdAt, expiresAt }: Token): Html {
  const button = markup`<input type="hidden" name="id" value="${id}"><button class="danger" aria-label="Revoke ${name}">Revoke</button>`;
  return markup`<section class="item">
    <div>
      <strong><bdi>${name}</bdi></strong>
      <p class="quiet">${scopes.join(', ') || 'no scopes'} · since ${day(createdAt)} · ${expiresAt ? `until ${day(expiresAt)}` : 'no expiry'}</p>
    </div>
    ${form(visit, 'revoke', button)}
  </section>`;
}

import type { AccountPage, Visit } from './account-page.js';
import { markup } from './html.js';
import { consentTerms, form } from './layout.js';

const requestToken = ({ query }: Visit): string => query.get('oauth_token') ?? '';

export const consentPage: AccountPage = {
  title: 'Allow access',

  async show(visit) {
    const { consumer, scopes, callback } = await visit.wiki.oauthFlow.consent(requestToken(visit));
    const afterwards = callback
      ? `Either way you return to ${new URL(callback).host || callback}.`
      : 'You will be shown a code to enter in it.';
    return markup`${consentTerms(visit, consumer, scopes)}
      <p class="quiet">${afterwards} You can revoke its access at any time.</p>
      <div class="choices">
        ${form(visit, 'allow', markup`<button class="primary">Allow</button>`)}
        ${form(visit, 'deny', markup`<button>Deny</button>`)}
      </div>`;
  },

  actions: {
    async allow(visit) {
      const { oauthFlow } = visit.wiki;
      // A second click can arrive after the application has used the first. Its callback would fail on the used code.
      if (await oauthFlow.isExchanged(visit.actor, requestToken(visit)))
        return markup`<h1>Access allowed</h1><p>You can return to the application.</p>`;
      const { verifier, redirect } = await oauthFlow.authorize(visit.actor, requestToken(visit));
      if (redirect) return { redirect };
      return markup`<h1>Access allowed</h1>
        <p>Enter this code in the application:</p>
        <p><code id="oauth__verifier" class="secret">${verifier}</code></p>`;
    },

    async deny(visit) {
      const { redirect } = await visit.wiki.oauthFlow.refuse(visit.actor, requestToken(visit));
      return redirect ? { redirect } : markup`<h1>Access denied</h1><p>You can close this page.</p>`;
    },
  },
};

import { DEFAULT_SCOPES, parseScopes, SCOPES } from '../../../foundation/base/actor.js';
import { randomSecret } from '../../../foundation/base/secrets.js';
import type { Consumer } from '../../../identity/oauth/consumer-store.js';
import { removing, type AccountPage, type Visit } from './account-page.js';
import { markup, type Html } from './html.js';
import { day, form, SCOPE_MEANINGS } from './layout.js';

export const consumersPage: AccountPage = {
  title: 'Consumers',

  async show(visit) {
    const consumers = await visit.wiki.consumers.list(visit.actor);
    const boxes = SCOPES.map(
      (scope) => markup`<label class="check">
        <input type="checkbox" name="scope" value="${scope}" ${DEFAULT_SCOPES.includes(scope) && 'checked'}> ${SCOPE_MEANINGS[scope]}
      </label>`,
    );
    const fields = markup`
      <input type="hidden" name="nonce" value="${randomSecret()}">
      <label>Name <input name="name" required maxlength="255"></label>
      <label>Callback URL, unless users type in a code <input name="callback" type="url"></label>
      <label>RSA public key, if it signs with one <textarea name="key" rows="3"></textarea></label>
      <fieldset><legend>It may ask to</legend>${boxes}</fieldset>
      <button class="primary">Register</button>`;
    return markup`<h1>Consumers</h1>
      ${consumers.length > 0 ? consumers.map((each) => item(visit, each)) : markup`<p class="quiet">None is registered.</p>`}
      <h2>Register an application</h2>${form(visit, 'add', fields)}`;
  },

  actions: {
    async add({ wiki, actor, base }, fields) {
      const { consumerKey, consumerSecret } = await wiki.consumers.add(actor, fields.get('name') ?? '', {
        callback: fields.get('callback') ?? '',
        rsaPublicKey: fields.get('key') ?? '',
        scopes: parseScopes(fields.getAll('scope').join(' ')),
        // The fields hold the session's form token and this form's nonce, so only a reload or a second click repeats them.
        idempotencyKey: fields.toString(),
      });
      return markup`<h1>Registered</h1>
        <p>Give these to the application. The secret is shown only now.</p>
        <h2>Key</h2><code class="secret">${consumerKey}</code>
        <h2>Secret</h2><code class="secret">${consumerSecret}</code>
        <p><a href="${base}/oauth/consumers">Back to the consumers</a></p>`;
    },
    'set-key': ({ wiki, actor }, fields) =>
      wiki.consumers
        .setKey(actor, fields.get('consumer') ?? '', fields.get('key') ?? '')
        .then(() => undefined),
    remove: ({ wiki, actor }, fields) => removing(wiki.consumers.remove(actor, fields.get('consumer') ?? '')),
  },
};

function item(visit: Visit, { key, name, callback, rsaPublicKey, scopes, createdAt }: Consumer): Html {
  const which = markup`<input type="hidden" name="consumer" value="${key}">`;
  const keyFields = markup`${which}<textarea name="key" rows="5" aria-label="RSA public key">${rsaPublicKey}</textarea><button>Save key</button>`;
  return markup`<section class="item">
    <div>
      <strong><bdi>${name}</bdi></strong> <code>${key}</code>
      <p class="quiet">${scopes.join(', ')} · ${callback || 'no callback'} · since ${day(createdAt)}</p>
      <details><summary>${rsaPublicKey ? 'Change its RSA key' : 'Add an RSA key'}</summary>${form(visit, 'set-key', keyFields)}</details>
    </div>
    ${form(visit, 'remove', markup`${which}<button class="danger" aria-label="Remove ${name}">Remove</button>`)}
  </section>`;
}

import { Fault } from '../../../foundation/base/fault.js';
import { MIN_PASSWORD_LENGTH } from '../../../identity/auth/user-fields.js';
import type { AccountPage, Visit } from './account-page.js';
import { markup } from './html.js';
import { form } from './layout.js';

const tokenOf = ({ query }: Visit): string => query.get('token') ?? '';

/** Where an invitation or a reset leads. Opening it changes nothing, since mail scanners open links. */
export const passwordPage: AccountPage = {
  title: 'Choose a password',
  isOpen: true,

  async show(visit) {
    const { user } = await visit.wiki.passwordLinks.accountOf(tokenOf(visit));
    const least = String(MIN_PASSWORD_LENGTH);
    const fields = markup`
      <label>User name <input name="user" value="${user.login}" autocomplete="username" readonly></label>
      <label>New password, of at least ${least} characters
        <input name="password" type="password" autocomplete="new-password" minlength="${least}" required autofocus></label>
      <label>The same again <input name="again" type="password" autocomplete="new-password" required></label>
      <button class="primary">Set password</button>`;
    return markup`<h1>Choose a password</h1>${form(visit, 'set', fields)}`;
  },

  actions: {
    async set(visit, fields) {
      const { wiki, actor, base } = visit;
      const password = fields.get('password') ?? '';
      if (password !== fields.get('again')) throw new Fault('invalidParams', 'the two passwords differ');
      const login = await wiki.passwordLinks.use(actor.address, tokenOf(visit), password);
      const home = wiki.settings.reader ? `${base}/ui/?do=login` : `${base}/oauth/tokens`;
      return markup`<h1>Your password is set</h1>
        <p>Your user name is <strong>${login}</strong>.</p><p><a class="button" href="${home}">Sign in</a></p>`;
    },
  },
};

export const resetPage: AccountPage = {
  title: 'Forgot your password?',
  isOpen: true,

  show(visit) {
    const fields = markup`
      <label>User name or mail address
        <input name="user" autocomplete="username" autocapitalize="none" required autofocus></label>
      <button class="primary">Mail me a link</button>`;
    const content = visit.wiki.passwordLinks.hasMail
      ? form(visit, 'request', fields)
      : markup`<p>This wiki sends no mail. Ask an administrator for a link to choose a new password.</p>`;
    return Promise.resolve(markup`<h1>Forgot your password?</h1>${content}`);
  },

  actions: {
    request({ wiki, actor }, fields) {
      wiki.passwordLinks.requestReset(actor, fields.get('user') ?? '');
      return Promise.resolve(markup`<h1>Check your mail</h1>
        <p>If there is such an account and this wiki keeps its password, a link is on its way. It works for an hour.</p>`);
    },
  },
};

import { startWiki } from './wiki.js';

/** A wiki whose users come from a plugin, by login with their groups. Every password is right. */
export function withOutsideUsers(groupsByLogin, settings = {}) {
  const find = async (login) =>
    groupsByLogin[login] && { login, name: '', mail: '', groups: groupsByLogin[login] };
  const setup = ({ addSignInBackend }) => addSignInBackend(() => ({ find, checkPassword: find }));
  return startWiki({ ...settings, signInBackend: 'outside' }, { plugins: [{ name: 'outside', setup }] });
}

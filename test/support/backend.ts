import { startWiki } from './wiki.js';

/** A wiki whose users come from a plugin, by login with their groups. Every password is right, unless `methods` say otherwise. */
export function withOutsideUsers(groupsByLogin, settings = {}, methods = {}) {
  const find = async (login) =>
    groupsByLogin[login] && { login, name: '', mail: '', groups: groupsByLogin[login] };
  const setup = ({ addSignInBackend }) => addSignInBackend(() => ({ find, checkPassword: find, ...methods }));
  return startWiki({ ...settings, signInBackend: 'outside' }, { plugins: [{ name: 'outside', setup }] });
}

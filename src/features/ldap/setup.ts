import { rowsOfUser } from '../../identity/auth/user-references.js';
import type { FeatureHost } from '../../protocol/plugins/feature.js';
import { LdapBackend } from './backend.js';
import { Leavers } from './leavers.js';
import { People } from './people.js';
import { problemWith } from './problems.js';
import { ldapSettings } from './settings.js';

export function setup(host: FeatureHost): void {
  const { wiki } = host.internals;
  const settings = wiki.settings.ldap ?? ldapSettings.parse({});
  const problem = problemWith(settings);
  if (problem) throw new Error(`Cannot use the sign-in backend ldap: ${problem}`);
  const people = new People(settings);
  const leavers = new Leavers(wiki, people);
  host.addSignInBackend(() => new LdapBackend(people, leavers, wiki.settings.defaultGroup));
  host.addJob(leavers);
  wiki.userReferences.add(rowsOfUser('directory_entries', 'login'));
}

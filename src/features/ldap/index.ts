import type { Feature } from '../../protocol/plugins/feature.js';
import { ldapSettings } from './settings.js';

const settings = {
  ldap: ldapSettings
    .optional()
    .describe('The [directory](directory.md#ldap-settings) of the `ldap` backend.'),
};

declare module '../../foundation/settings/settings.js' {
  interface FeatureSettings extends Readonly<typeof settings> {}
}

/** Users and groups from an LDAP directory or Active Directory. */
export const ldap: Feature = {
  name: 'ldap',
  settings,
  loadImporter: () => import('./dokuwiki-settings.js'),
  async setup(host) {
    if (host.wiki.settings.signInBackend === 'ldap') return (await import('./setup.js')).setup(host);
    // So that the error for a misspelt backend lists this one too.
    host.addSignInBackend(() => {
      throw new Error('it is not the chosen backend');
    });
  },
};

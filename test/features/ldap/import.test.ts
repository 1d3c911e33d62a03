import assert from 'node:assert/strict';
import { readSettings } from '../../../src/features/ldap/dokuwiki-settings.js';
import { isDisabled } from '../../../src/features/ldap/disabled.js';
import { Entry } from '../../../src/features/ldap/entry.js';
import { Report } from '../../../src/transfer/report.js';
import { startWiki } from '../../support/wiki.js';

// test/interop/directory.check.ts signs in against a real server.

function imported(authtype, prefix, values) {
  const report = new Report();
  const conf = new Map([
    ['authtype', authtype],
    ...Object.entries(values).map(([name, value]) => [`${prefix}.${name}`, value]),
  ]);
  return {
    ...readSettings(conf, report).settings,
    said: [...report.notes, ...report.remarks].map(({ reason }) => reason).join('\n'),
  };
}

describe("DokuWiki's directory settings", () => {
  it('are read from authad, under their present and their old names', () => {
    const common = {
      domain_controllers: 'dc1.example, dc2.example',
      base_dn: 'DC=example',
      account_suffix: '@example',
      use_ssl: '1',
      recursive_groups: '1',
    };
    const expected = {
      ...{
        url: ['ldaps://dc1.example', 'ldaps://dc2.example'],
        tls: 'auto',
        bindDn: 'wiki@example',
        bindPassword: ' pw ',
      },
      ...{ activeDirectory: true, userBase: 'DC=example', nestedGroups: true },
    };
    assert.deepEqual(
      imported('authad', 'plugin.authad', {
        ...common,
        admin_username: 'wiki',
        admin_password: `<b>${btoa(' pw ')}`,
      }).ldap,
      expected,
    );
    assert.deepEqual(
      imported('ad', 'auth.ad', { ...common, ad_username: 'wiki', ad_password: ' pw ' }).ldap,
      expected,
    );
  });

  it('are read from an authldap that binds as each user, with what is then missing', () => {
    const { ldap, said } = imported('authldap', 'plugin.authldap', {
      ...{ server: 'ldap.example', port: '1389', usertree: 'uid=%{user}, ou=People, dc=example' },
      ...{
        grouptree: 'ou=Group, dc=example',
        groupfilter: '(|(gidNumber=%{gid})(memberUID=%{user}))',
        'mapping.grps': undefined,
      },
    });
    assert.deepEqual(ldap, {
      ...{
        url: ['ldap://ldap.example:1389'],
        tls: 'auto',
        userBase: 'ou=People, dc=example',
        userScope: 'one',
        userFilter: 'uid={login}',
      },
      ...{ nameAttribute: 'cn', groupsFrom: ['search', 'memberOf'], groupBase: 'ou=Group, dc=example' },
      ...{ groupFilter: '(|(gidNumber={gidNumber})(memberUID={login}))', nestedGroups: false },
    });
    assert.match(said, /state ldap.bindDn[^]*uses StartTLS/);
  });

  it('are left out, with the reason, if they cannot work', () => {
    const { signInBackend, said } = imported('authldap', 'plugin.authldap', {
      server: undefined,
      usertree: 'dc=example',
    });
    assert.equal(signInBackend, undefined);
    assert.match(said, /PHP code[^]*needs ldap.url/);
  });
});

describe('the setting ldap', () => {
  it('stops the start with the cause, if it cannot work', async () => {
    const sound = { url: 'ldap://127.0.0.1:1', userBase: 'dc=example' };
    for (const [ldap, cause] of [
      [undefined, /needs ldap.url and ldap.userBase/],
      [{ ...sound, url: 'example.org' }, /ldap.url\[0\]: expected ldap:/],
      [{ ...sound, bindDn: 'cn=wiki' }, /needs ldap.bindPassword/],
      [{ ...sound, bindPassword: 123 }, /put it in quotes/],
      [{ ...sound, userFilter: '(uid=%{user})' }, /with \{login\} in it/],
      [{ ...sound, groupFilter: '(&(member={dn})' }, /groupFilter is not a filter/],
      [{ ...sound, baseDn: 'x' }, /"baseDn"/],
    ])
      await assert.rejects(startWiki({ signInBackend: 'ldap', ldap }), cause);
  });
});

describe('an entry of a directory', () => {
  it('is disabled by what the usual servers write, but not by a lock after wrong passwords', () => {
    const outcomes = (entries) =>
      entries.map((attributes) => isDisabled(new Entry({ dn: 'cn=x', ...attributes })));
    const closed = [
      { userAccountControl: '514' },
      { accountExpires: '130000000000000000' },
      { nsaccountlock: 'TRUE' },
      { shadowExpire: '1' },
    ];
    const open = [
      { userAccountControl: '66048' },
      { accountExpires: '0' },
      { accountExpires: '9223372036854775807' },
      { shadowExpire: '-1' },
      { pwdAccountLockedTime: '20260101000000Z' },
    ];
    assert.deepEqual([outcomes(closed), outcomes(open)], [closed.map(() => true), open.map(() => false)]);
  });
});

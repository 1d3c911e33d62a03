import { isLoopback } from '../../foundation/base/hosts.js';
import { describeIssue } from '../../foundation/base/loose.js';
import type { SettingsInput } from '../../foundation/settings/settings.js';
import type { PhpValues } from '../../transfer/import/conf-settings.js';
import type { Report } from '../../transfer/report.js';
import { problemWith } from './problems.js';
import { ldapSettings, type LdapInput } from './settings.js';

/** The settings of one of DokuWiki's sign-in plugins. It notes which are asked for. */
class PluginConf {
  readonly used: string[] = [];

  constructor(
    private readonly conf: PhpValues,
    private readonly kind: string,
    readonly report: Report,
  ) {}

  has(name: string): boolean {
    return this.keyOf(name) !== undefined;
  }

  /** Empty if it is not set. */
  text(name: string): string {
    const key = this.keyOf(name);
    if (key && this.conf.get(key) === undefined)
      this.report.skipped(
        `the setting ${key}`,
        'its value is PHP code, which is not run; state it under ldap',
      );
    return this.conf.get(key ?? '')?.trim() ?? '';
  }

  isOn(name: string): boolean {
    return !['', '0'].includes(this.text(name));
  }

  /** DokuWiki's configuration manager stores a password in base64, after `<b>`. */
  password(name: string): string {
    const stored = this.text(name) && (this.conf.get(this.keyOf(name) ?? '') ?? '');
    return stored.startsWith('<b>') ? Buffer.from(stored.slice(3), 'base64').toString() : stored;
  }

  /** Releases before 2013 have the second spelling. */
  private keyOf(name: string): string | undefined {
    const key = [`plugin.auth${this.kind}.${name}`, `auth.${this.kind}.${name}`].find((each) =>
      this.conf.has(each),
    );
    if (key) this.used.push(key);
    return key;
  }
}

/** Turns the settings of `authldap` or `authad` into the setting `ldap`. */
export function readSettings(conf: PhpValues, report: Report): { settings: SettingsInput; used: string[] } {
  const kind = /^(?:auth)?(ldap|ad)$/.exec(conf.get('authtype') ?? '')?.[1];
  if (!kind || conf.get('useacl') === '0') return { settings: {}, used: [] };
  const own = new PluginConf(conf, kind, report);
  const given = kind === 'ad' ? fromAuthAd(own) : fromAuthLdap(own);
  if (!given.bindDn || !given.bindPassword) {
    delete given.bindDn;
    delete given.bindPassword;
    report.remark(
      'the directory',
      'it has no account for the wiki to search with. Unless anyone may search it, state ldap.bindDn and ldap.bindPassword',
    );
  }
  const ldap: LdapInput = Object.fromEntries(Object.entries(given).filter(([, value]) => value !== ''));
  const { data, error } = ldapSettings.safeParse(ldap);
  const problem = error?.issues.map(describeIssue).join('; ') ?? (data && problemWith(data));
  if (problem) {
    report.skipped(`the settings of auth${kind}`, `${problem}; state the setting ldap yourself`);
    return { settings: {}, used: [] };
  }
  if (data?.tls === 'auto' && data.url.some((url) => url.startsWith('ldap:') && !isLoopback(new URL(url))))
    report.remark(
      'the directory',
      'DokuWiki sent it passwords unencrypted. This wiki uses StartTLS, unless ldap.tls is off',
    );
  report.settings = [...report.settings, 'signInBackend: ldap'];
  return { settings: { signInBackend: 'ldap', ldap }, used: own.used };
}

function fromAuthLdap(conf: PluginConf): LdapInput {
  // Without an account of its own, DokuWiki binds as `uid=%{user},ou=…`.
  const [, rdn = '', userBase = ''] =
    /^(?:([\w-]+=%\{user\})\s*,\s*)?(.*)$/s.exec(conf.text('usertree')) ?? [];
  const userFilter = withOurPlaceholders(conf.text('userfilter') || rdn);
  const [bindDn, groupBase, groupFilter] = [
    conf.text('binddn'),
    conf.text('grouptree'),
    conf.text('groupfilter'),
  ];
  const port = conf.text('port');
  const urlOf = (server: string): string =>
    server.includes('://') ? server : `ldap://${server}${port && !server.includes(':') ? `:${port}` : ''}`;
  // It concerns PHP's client alone.
  conf.has('version');
  return {
    url: conf
      .text('server')
      .split(/[\s,]+/)
      .filter(Boolean)
      .map(urlOf),
    tls: conf.isOn('starttls') ? 'required' : 'auto',
    bindDn: bindDn.includes('%{') ? '' : bindDn,
    bindPassword: conf.password('bindpw'),
    userBase,
    userScope: rdn ? 'one' : conf.text('userscope'),
    userFilter,
    loginAttribute: /userPrincipalName=\{login\}@/i.test(userFilter) ? 'sAMAccountName' : '',
    nameAttribute: conf.text('mapping.name') || 'cn',
    mailAttribute: conf.text('mapping.mail'),
    groupsFrom: [
      ...(groupBase && groupFilter ? ['search'] : []),
      ...(conf.has('mapping.grps') ? ['memberOf'] : []),
    ],
    groupBase,
    groupScope: conf.text('groupscope'),
    groupFilter: withOurPlaceholders(groupFilter),
    groupAttribute: conf.text('groupkey'),
    // Following them would give people groups that they do not have in DokuWiki.
    nestedGroups: false,
  };
}

function fromAuthAd(conf: PluginConf): LdapInput {
  const scheme = conf.isOn('use_ssl') ? 'ldaps' : 'ldap';
  const [account, suffix] = [
    conf.text('admin_username') || conf.text('ad_username'),
    conf.text('account_suffix'),
  ];
  if (conf.isOn('sso'))
    conf.report.skipped(
      'the setting sso of authad',
      'Kerberos and NTLM are not offered; people give their password, or use OpenID Connect',
    );
  return {
    url: conf
      .text('domain_controllers')
      .split(/[\s,]+/)
      .filter(Boolean)
      .map((host) => `${scheme}://${host}`),
    tls: conf.isOn('use_tls') ? 'required' : 'auto',
    bindDn: !account || /[@=\\]/.test(account) ? account : account + suffix,
    bindPassword: conf.password('admin_password') || conf.password('ad_password'),
    activeDirectory: true,
    userBase: conf.text('base_dn'),
    nestedGroups: conf.isOn('recursive_groups'),
  };
}

function withOurPlaceholders(filter: string): string {
  const ours: Readonly<Record<string, string>> = { user: 'login', gid: 'gidNumber' };
  return filter.replace(/%\{([\w-]+)\}/g, (_match, name: string) => `{${ours[name] ?? name}}`);
}

import { chunksOf } from '../../foundation/base/lists.js';
import { sha256 } from '../../foundation/base/secrets.js';
import { isPlainName } from '../../foundation/base/text.js';
import { Connector, type Connection } from './connection.js';
import { DISABLING_ATTRIBUTES, isDisabled } from './disabled.js';
import { anyOf, fill, inParentheses, placeholdersIn, type Entry } from './entry.js';
import type { LdapSettings } from './settings.js';

const AD_USERS =
  '(&(objectCategory=person)(objectClass=user)(|(sAMAccountName={login})(userPrincipalName={login})))';
/** What servers call the id that an entry keeps for life. */
const ID_ATTRIBUTES = ['entryUUID', 'objectGUID', 'nsUniqueId'];
const LOGINS_PER_SEARCH = 50;

/** Someone whom the directory lists, and has not disabled. */
export interface Person {
  readonly login: string;
  /** The login as the directory spells it. */
  readonly uid: string;
  readonly name: string;
  readonly mail: string;
  /** Differs for the next person who gets this login. */
  readonly entryId: string;
  readonly entry: Entry;
}

/** Finds people in the directory. */
export class People {
  readonly connector: Connector;
  private readonly filter: string;
  private readonly loginAttribute: string;
  /** Those that the filter compares with the whole login. */
  private readonly comparedAttributes: readonly string[];
  private readonly nameAttributes: readonly string[];

  constructor(readonly settings: LdapSettings) {
    const { userFilter, loginAttribute, nameAttribute, activeDirectory } = this.settings;
    this.connector = new Connector(this.settings);
    this.filter = inParentheses(
      userFilter ??
        (loginAttribute ? `${loginAttribute}={login}` : activeDirectory ? AD_USERS : 'uid={login}'),
    );
    this.comparedAttributes = Array.from(
      this.filter.matchAll(/\(([\w-]+)=\{login\}\)/g),
      ([, name = '']) => name,
    );
    this.loginAttribute =
      loginAttribute ?? this.comparedAttributes[0] ?? (activeDirectory ? 'sAMAccountName' : 'uid');
    this.nameAttributes = nameAttribute ? [nameAttribute] : ['displayName', 'cn'];
  }

  /** A directory ignores case. DokuWiki's rules for Active Directory have `_` for each blank. */
  cleanName(name: string): string {
    const lower = name.trim().toLowerCase().normalize('NFC');
    return this.settings.activeDirectory ? lower.replace(/\s/g, '_') : lower;
  }

  /** Takes a clean name: a login, or another that the filter accepts. Two entries with one name are an error. */
  async find(connection: Connection, name: string): Promise<Person | undefined> {
    const found = (await this.search(connection, this.filterFor(name))).filter(({ entry }) =>
      this.isNamed(entry, name),
    );
    const [person] = found;
    if (found.length > 1)
      throw new Error(`one login fits several entries: ${found.map(({ entry }) => entry.dn).join('; ')}`);
    if (!person || person.login === name) return person;
    // Whoever may edit their other names must not reach the account of a namesake through them.
    const namesakes = await this.search(connection, this.filterFor(person.login));
    return namesakes.length === 1 && namesakes[0]?.entry.dn === person.entry.dn ? person : undefined;
  }

  async findAll(connection: Connection, logins: readonly string[]): Promise<Person[]> {
    const found: Person[] = [];
    for (const some of chunksOf(logins, LOGINS_PER_SEARCH))
      found.push(...(await this.search(connection, anyOf(some.map((login) => this.filterFor(login))))));
    return found;
  }

  everyone(connection: Connection): Promise<Person[]> {
    return this.search(connection, this.filter.replaceAll('{login}', '*'));
  }

  private filterFor(login: string): string {
    const spellings = new Set([login, this.settings.activeDirectory ? login.replaceAll('_', ' ') : login]);
    return anyOf(Array.from(spellings, (spelling) => fill(this.filter, () => spelling)));
  }

  /** Servers take many spellings for one name. Each would have its own allowance of wrong passwords. */
  private isNamed(entry: Entry, name: string): boolean {
    const names = [this.loginAttribute, ...this.comparedAttributes].flatMap((attribute) =>
      entry.all(attribute),
    );
    return names.some((each) => this.cleanName(each) === name);
  }

  private async search(connection: Connection, filter: string): Promise<Person[]> {
    const { userBase, userScope, mailAttribute, groupFilter } = this.settings;
    const attributes = [
      ...[this.loginAttribute, mailAttribute, 'memberOf', 'objectSid', 'primaryGroupID'],
      ...[this.comparedAttributes, this.nameAttributes, ID_ATTRIBUTES, DISABLING_ATTRIBUTES].flat(),
      ...placeholdersIn(groupFilter).filter((name) => name !== 'dn' && name !== 'login'),
    ];
    const entries = await connection.search(userBase, userScope, filter, [...new Set(attributes)]);
    return entries.filter((entry) => !isDisabled(entry)).flatMap((entry) => this.personOf(entry) ?? []);
  }

  private personOf(entry: Entry): Person | undefined {
    const uid = entry.first(this.loginAttribute);
    const login = this.cleanName(uid);
    // In a rule, such a login would be a group.
    if (!isPlainName(login) || login.startsWith('@')) return undefined;
    const name = this.nameAttributes
      .map((attribute) => entry.first(attribute))
      .find((each) => isPlainName(each));
    const id = ID_ATTRIBUTES.map((attribute) => entry.bytes(attribute)).find(Boolean);
    const entryId = id ? sha256(id.toString('hex')) : '';
    return {
      login,
      uid,
      name: name ?? login,
      mail: entry.first(this.settings.mailAttribute).trim(),
      entryId,
      entry,
    };
  }
}

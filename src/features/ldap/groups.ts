import type { Connection } from './connection.js';
import { fill, type Entry } from './entry.js';
import type { Person } from './people.js';
import type { LdapSettings } from './settings.js';

/** Finds people's groups over one connection, and asks about each group only once. */
export class Groups {
  private readonly sources: readonly string[];
  private readonly attributes: string[];
  private readonly answers = new Map<string, Promise<Entry[]>>();

  constructor(
    private readonly connection: Connection,
    private readonly settings: LdapSettings,
  ) {
    this.sources = settings.groupsFrom ?? [settings.groupBase ? 'search' : 'memberof'];
    this.attributes = [settings.groupAttribute, 'memberOf'];
  }

  /** As the directory spells them. */
  async of({ entry, uid }: Person): Promise<string[]> {
    const { nestedGroups, groupAttribute } = this.settings;
    const direct = await this.containing(entry, (name) => (name === 'login' ? uid : entry.first(name)));
    const groups = new Map([...direct, ...(await this.primaryOf(entry))].map((group) => [group.dn, group]));
    // The loop also visits what it adds, and a group that contains itself is added once.
    for (const group of nestedGroups ? groups.values() : [])
      for (const outer of await this.containing(group, (name) => (name === 'dn' ? group.dn : '')))
        groups.set(outer.dn, outer);
    return Array.from(groups.values(), (group) => group.first(groupAttribute));
  }

  private async containing(member: Entry, valueOf: (placeholder: string) => string): Promise<Entry[]> {
    const { groupBase, groupScope, groupFilter } = this.settings;
    const found = this.sources.includes('search')
      ? [await this.ask(groupBase, groupScope, fill(groupFilter, valueOf))]
      : [];
    for (const dn of this.sources.includes('memberof') ? member.all('memberOf') : [])
      found.push(await this.ask(dn, 'base', '(objectClass=*)'));
    return found.flat();
  }

  /** Active Directory names one group, usually Domain Users, only by the last part of its SID. */
  private primaryOf(entry: Entry): Promise<Entry[]> | [] {
    const [sid, group] = [entry.bytes('objectSid'), entry.first('primaryGroupID')];
    if (!sid || !/^\d+$/.test(group) || this.sources.length === 0) return [];
    const domain = Array.from({ length: sid.readUInt8(1) - 1 }, (_, at) => sid.readUInt32LE(8 + 4 * at));
    const filter = `(objectSid=S-1-${[sid.readUIntBE(2, 6), ...domain, group].join('-')})`;
    return this.ask(/(?<=^|[^\\],)\s*dc=.*/i.exec(entry.dn)?.[0] ?? this.settings.userBase, 'sub', filter);
  }

  private ask(base: string, scope: LdapSettings['groupScope'], filter: string): Promise<Entry[]> {
    const key = `${base}\n${filter}`;
    const answer = this.answers.get(key) ?? this.connection.search(base, scope, filter, this.attributes);
    this.answers.set(key, answer);
    return answer;
  }
}

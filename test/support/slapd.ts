import { Attribute, Change, Client } from 'ldapts';
import { writeFile } from 'node:fs/promises';
import { makeCertificates } from './certificates.js';
import { newFolder } from './database.js';
import { freePort, startProgram } from './programs.js';

const BASE = 'dc=example,dc=org';
export const [PEOPLE, GROUPS] = [`ou=people,${BASE}`, `ou=groups,${BASE}`];
const [ROOT, READER] = [`cn=root,${BASE}`, `cn=wiki,${BASE}`];

/** Debian's OpenLDAP on loopback. As many do, it hides all from strangers, and takes a name without a password for one. */
export async function startSlapd({ hasTls = false } = {}) {
  const [folder, port, tlsPort] = [await newFolder(), await freePort(), await freePort()];
  if (hasTls) await makeCertificates(folder);
  const lines = [
    ...['core', 'cosine', 'nis', 'inetorgperson'].map((name) => `include /etc/ldap/schema/${name}.schema`),
    ...['back_mdb', 'memberof', 'ppolicy'].map((name) => `moduleload /usr/lib/ldap/${name}.la`),
    ...(hasTls
      ? [`TLSCertificateFile ${folder}/server.pem`, `TLSCertificateKeyFile ${folder}/server.key`]
      : []),
    ...['allow bind_anon_dn', 'sizelimit size.soft=300 size.hard=300 size.prtotal=unlimited'],
    ...[
      'database mdb',
      `suffix ${BASE}`,
      `rootdn ${ROOT}`,
      'rootpw root-secret',
      `directory ${folder}`,
      'dbnosync',
    ],
    ...['index objectClass,uid,member eq', 'overlay memberof', 'overlay ppolicy'],
    ...['access to attrs=userPassword by anonymous auth', 'access to * by users read by anonymous auth'],
  ];
  await writeFile(`${folder}/slapd.conf`, `${lines.join('\n')}\n`);
  const [url, tlsUrl] = [`ldap://127.0.0.1:${port}`, `ldaps://127.0.0.1:${tlsPort}`];

  async function asRoot(work) {
    const client = new Client({ url });
    await client.bind(ROOT, 'root-secret');
    return work(client).finally(() => client.unbind());
  }
  const directory = {
    folder,
    tlsUrl,
    settings: { url, bindDn: READER, bindPassword: 'wiki-secret', userBase: PEOPLE, groupBase: GROUPS },
    async start() {
      const args = ['-d', '0', '-f', `${folder}/slapd.conf`, '-h', hasTls ? `${url} ${tlsUrl}` : url];
      directory.stop = await startProgram(port, '/usr/sbin/slapd', args);
    },
    add: (dn, attributes) => asRoot((client) => client.add(dn, attributes)),
    remove: (dn) => asRoot((client) => client.del(dn)),
    change: (dn, type, values) =>
      asRoot((client) =>
        client.modify(
          dn,
          new Change({ operation: 'replace', modification: new Attribute({ type, values }) }),
        ),
      ),
    /** Their password is `LOGIN-secret`. Gives the entry's name. */
    async addUser(uid, more = {}, dn = `uid=${uid},${PEOPLE}`) {
      const names = { uid, cn: `${uid} in full`, sn: uid, userPassword: `${uid}-secret` };
      await directory.add(dn, {
        objectClass: 'inetOrgPerson',
        ...names,
        ...(/^\w+$/.test(uid) && { mail: `${uid}@example.org` }),
        ...more,
      });
      return dn;
    },
    async addGroup(cn, ...member) {
      await directory.add(`cn=${cn},${GROUPS}`, { objectClass: 'groupOfNames', cn, member });
      return `cn=${cn},${GROUPS}`;
    },
  };
  await directory.start();
  await directory.add(BASE, { objectClass: ['dcObject', 'organization'], dc: 'example', o: 'Example' });
  for (const ou of ['people', 'groups'])
    await directory.add(`ou=${ou},${BASE}`, { objectClass: 'organizationalUnit', ou });
  await directory.add(READER, { objectClass: 'person', cn: 'wiki', sn: 'wiki', userPassword: 'wiki-secret' });
  return directory;
}

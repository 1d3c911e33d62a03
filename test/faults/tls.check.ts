import assert from 'node:assert/strict';
import { appendFile, writeFile } from 'node:fs/promises';
import { createLog } from '../../src/foundation/base/log.js';
import { ForeignDatabase, urlOfDsn } from '../../src/foundation/db/foreign-database.js';
import { makeCertificates } from '../support/certificates.js';
import { newDatabase, withSql } from '../support/database.js';
import { startWiki } from '../support/wiki.js';
import { useOwnServer } from './own-databases.js';

/** Whether a connection to `url` is encrypted, as the server sees it. */
async function isEncrypted(url) {
  const database = new ForeignDatabase(url, createLog('silent'));
  const question = url.startsWith('postgres')
    ? 'select ssl from pg_stat_ssl where pid = pg_backend_pid()'
    : "select variable_value <> '' as `ssl` from information_schema.session_status where variable_name = 'ssl_cipher'";
  try {
    return Boolean((await database.run(question, {}))[0].ssl);
  } finally {
    await database.close();
  }
}

const UNTRUSTED = /(self.signed|unable to verify).*; name the server's authority/;
const WRONG_NAME = /does not match certificate.*; name the server's authority/;

/** Each case is a query, and whether it encrypts or how it fails. `FILES` stands for the certificates' folder. */
function itHonours(server, files, cases, change = (url) => url) {
  for (const [query, expected] of Object.entries(cases)) {
    it(`${expected instanceof RegExp ? 'refuses' : expected ? 'encrypts' : 'does not encrypt'} ?${query}`, async () => {
      const outcome = isEncrypted(`${change(server.url)}?${query.replaceAll('FILES', files.folder)}`);
      if (expected instanceof RegExp) await assert.rejects(outcome, expected);
      else assert.equal(await outcome, expected);
    });
  }
}

const byOtherName = (url) => url.replace('127.0.0.1', 'localhost');
const asUser = (user) => (url) => url.replace(/\w+@/, `${user}@`);

describe('TLS to PostgreSQL', () => {
  const files = {};
  const server = useOwnServer('PostgreSQL', async (folder, as) => {
    await makeCertificates((files.folder = folder), as);
    const rules = [
      'hostssl all certified all cert',
      'host all scram all scram-sha-256',
      'host all plain all password',
    ];
    await writeFile(`${folder}/pg_hba.conf`, [...rules, 'host all postgres all trust\n'].join('\n'));
    const settings = ['ssl = on', "ssl_cert_file = 'server.pem'", "ssl_ca_file = 'ca.pem'"];
    await appendFile(
      `${folder}/postgresql.conf`,
      [...settings, "ssl_max_protocol_version = 'TLSv1.2'\n"].join('\n'),
    );
  });
  before(() =>
    withSql(server.url, (knex) =>
      knex.raw("create user certified; create user scram password 'pw'; create user plain password 'pw'"),
    ),
  );

  itHonours(server, files, {
    '': false,
    'sslmode=disable': false,
    'sslmode=prefer': UNTRUSTED,
    'sslmode=require': UNTRUSTED,
    'sslmode=require&sslaccept=accept_invalid_certs': UNTRUSTED,
    'sslmode=require&sslrootcert=FILES/ca.pem': true,
    'sslmode=verify-full&sslrootcert=FILES/ca.pem': true,
    'sslmode=verify-full&sslrootcert=FILES/stranger.pem': UNTRUSTED,
    'sslrootcert=system': UNTRUSTED,
    'sslmode=no-verify': true,
    'sslmode=require&uselibpqcompat=true': true,
    'sslmode=require&uselibpqcompat=true&sslrootcert=FILES/stranger.pem': UNTRUSTED,
    'ssl=true': UNTRUSTED,
    'ssl=false': false,
    'ssl={"rejectUnauthorized":false}': true,
    'sslaccept=strict&sslcert=FILES/ca.pem': true,
    'sslmode=no-verify&ssl_min_protocol_version=TLSv1.3': /protocol version/,
    'sslmode=no-verify&channel_binding=require': /cannot honour channel_binding=require/,
  });

  describe('by a name that the certificate lacks', () => {
    const cases = {
      'sslmode=verify-full&sslrootcert=FILES/ca.pem': WRONG_NAME,
      'sslmode=verify-ca&sslrootcert=FILES/ca.pem': WRONG_NAME,
      'sslmode=verify-ca&sslrootcert=FILES/ca.pem&uselibpqcompat=true': true,
    };
    itHonours(server, files, cases, byOtherName);
  });

  describe('with a client certificate', () => {
    const cases = {
      'sslrootcert=FILES/ca.pem&sslcert=FILES/certified.pem&sslkey=FILES/certified.key': true,
      'sslrootcert=FILES/ca.pem': /requires a valid client certificate/,
    };
    itHonours(server, files, cases, asUser('certified'));
  });

  describe('with SCRAM', () => {
    const cases = {
      'sslmode=require&sslrootcert=FILES/ca.pem&channel_binding=require': true,
      'sslmode=disable&channel_binding=require': /cannot honour channel_binding=require/,
      'sslmode=disable&channel_binding=prefer': false,
    };
    itHonours(server, files, cases, asUser('scram:pw'));
  });

  describe('where the server asks for the password itself', () => {
    const cases = { 'sslmode=no-verify&channel_binding=require': /cannot honour channel_binding=require/ };
    itHonours(server, files, cases, asUser('plain:pw'));
  });

  it("covers the wiki's own connections, and a data source name of PHP's", async () => {
    const trusting = `sslmode=verify-full&sslrootcert=${files.folder}/ca.pem`;
    const { wiki } = await startWiki({ database: `${await newDatabase(server.url)}?${trusting}` });
    assert.deepEqual(
      await wiki.database.reader('pg_stat_ssl').whereRaw('pid = pg_backend_pid()').pluck('ssl'),
      [true],
    );
    const dsn = `pgsql:host=127.0.0.1;port=${new URL(server.url).port};dbname=postgres;${trusting.replace('&', ';')}`;
    assert.equal(await isEncrypted(urlOfDsn(dsn, 'postgres', '')), true);
  });
});

describe('TLS to MariaDB', () => {
  const files = {};
  const server = useOwnServer('MariaDB', async (folder, as) => {
    await makeCertificates((files.folder = folder), as);
    return [`--ssl-cert=${folder}/server.pem`, `--ssl-key=${folder}/server.key`, `--ssl-ca=${folder}/ca.pem`];
  });
  before(() => withSql(server.url, (knex) => knex.raw('create user certified@localhost require x509')));

  itHonours(server, files, {
    '': true,
    'ssl-mode=DISABLED': false,
    'ssl-mode=PREFERRED': true,
    'ssl-mode=REQUIRED': true,
    'sslmode=require': true,
    'useSSL=true': true,
    'ssl-mode=VERIFY_CA': UNTRUSTED,
    'ssl-ca=FILES/stranger.pem': UNTRUSTED,
    'sslMode=VERIFY_IDENTITY&ssl-ca=FILES/ca.pem': true,
    'ssl=true': UNTRUSTED,
    'ssl=Amazon%20RDS': UNTRUSTED,
    'ssl={"rejectUnauthorized":true}': UNTRUSTED,
    'ssl={"rejectUnauthorized":true}&ssl-mode=REQUIRED': UNTRUSTED,
    'ssl={"rejectUnauthorized":false}': true,
    'sslaccept=strict': UNTRUSTED,
    'sslaccept=strict&sslcert=FILES/ca.pem': true,
    'sslaccept=accept_invalid_certs': true,
  });

  describe('by a name that the certificate lacks', () => {
    const cases = {
      'ssl-mode=VERIFY_CA&ssl-ca=FILES/ca.pem': true,
      'ssl-mode=VERIFY_IDENTITY&ssl-ca=FILES/ca.pem': WRONG_NAME,
    };
    itHonours(server, files, cases, byOtherName);
  });

  describe('with a client certificate', () => {
    const cases = {
      'ssl-ca=FILES/ca.pem&ssl-cert=FILES/certified.pem&ssl-key=FILES/certified.key': true,
      'ssl-ca=FILES/ca.pem': /Access denied/,
    };
    itHonours(server, files, cases, asUser('certified'));
  });

  it("covers the wiki's own connections", async () => {
    const { wiki } = await startWiki({ database: `${await newDatabase(server.url)}?ssl-mode=REQUIRED` });
    const [[status]] = await wiki.database.reader.raw("show session status like 'ssl_version'");
    assert.match(status.Value, /^TLS/);
  });
});

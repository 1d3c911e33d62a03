import assert from 'node:assert/strict';
import { randomBytes } from 'node:crypto';
import { newDatabase, withSql } from '../support/database.js';
import { startWiki } from '../support/wiki.js';
import { useOwnServer } from './own-databases.js';

async function statusOf(knex, scope, name) {
  const [[{ Value }]] = await knex.raw(`show ${scope} status like ?`, [name]);
  return Value;
}

describe('a stock MySQL, and an account with a password', () => {
  const server = useOwnServer('MySQL');
  before(() =>
    withSql(server.url, async (knex) => {
      await knex.raw("create user wiki identified with caching_sha2_password by 'pw'");
      await knex.raw('grant all on *.* to wiki');
    }),
  );

  async function startWith(query) {
    // As after a restart, the server has not cached the password.
    await withSql(server.url, (knex) => knex.raw('flush privileges'));
    return startWiki({ database: `${(await newDatabase(server.url)).replace('root@', 'wiki:pw@')}${query}` });
  }

  it('serve a wiki from a plain URL, over TLS', async () => {
    const site = await startWith('');
    await site.pages({ start: 'Côte 😀' });
    assert.deepEqual(await site.admin.found('côte'), ['start']);
    assert.match(await statusOf(site.wiki.database.reader, 'session', 'ssl_version'), /^TLS/);
  });

  it('serve one through the socket, without it', async () => {
    const { wiki } = await startWith(`?socketPath=${server.socket}`);
    assert.equal(await statusOf(wiki.database.reader, 'session', 'ssl_version'), '');
  });

  it('serve none to a URL that verifies the certificate, or that would send the password in the clear', async () => {
    await assert.rejects(startWith('?ssl-mode=VERIFY_IDENTITY'), /name the server's authority/);
    await assert.rejects(startWith('?ssl-mode=DISABLED'), /TLS|secure/);
  });
});

for (const name of ['MySQL', 'MariaDB']) {
  describe(`${name} with no TLS and small packets`, () => {
    const noTls = name === 'MySQL' ? '--tls-version=' : '--skip-ssl';
    const server = useOwnServer(name, () => [noTls, '--max-allowed-packet=2M']);

    it('serves a plain URL without a broken connection, and none that demands TLS', async () => {
      const aborted = () => withSql(server.url, (knex) => statusOf(knex, 'global', 'aborted_connects'));
      const [database, before] = [await newDatabase(server.url), await aborted()];
      await (await startWiki({ database })).pages({ start: 'text' });
      assert.equal(await aborted(), before);
      await assert.rejects(
        startWiki({ database: `${database}?ssl-mode=REQUIRED` }),
        /does not support secure/,
      );
    });

    it('refuses a page past max_allowed_packet by that name, and stores the saves beside it', async () => {
      const { admin } = await startWiki({ database: await newDatabase(server.url) });
      await Promise.all([
        assert.rejects(admin.call('wiki.putPage', 'large', randomBytes(1.2e6).toString('hex')), {
          code: -32001,
          message: /^[^`]*max_allowed_packet is 2097152$/,
        }),
        admin.call('wiki.putPage', 'small', 'text'),
      ]);
      assert.deepEqual((await admin.call('wiki.getPages')).pages, ['small']);
    });
  });
}

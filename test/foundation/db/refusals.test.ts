import assert from 'node:assert/strict';
import { openWiki } from '../../../src/index.js';
import { newDatabase } from '../../support/database.js';
import { signedHeader } from '../../support/oauth.js';
import { useWiki, withOwnTables } from '../../support/wiki.js';

describe('a TLS option that cannot be honoured', () => {
  for (const [url, message] of Object.entries({
    'mysql://wiki@127.0.0.1:1/wiki?ssl-mode=ALWAYS': /cannot honour ssl-mode: expected .*required.*"ALWAYS"/,
    'mysql://wiki@127.0.0.1:1/wiki?ssl-capath=certs': /cannot honour ssl-capath/,
    'mysql://wiki@127.0.0.1:1/wiki?ssl={"key":"secret': /cannot honour ssl: it is not valid JSON$/,
    'mariadb://wiki@127.0.0.1:1/wiki?ssl-ca=missing.pem': /cannot honour ssl-ca: ENOENT/,
    'postgres://wiki@127.0.0.1:1/wiki?gssencmode=require': /cannot honour gssencmode/,
    'postgres://wiki@127.0.0.1:1/wiki?sslmode=require&sslcrldir=crls': /cannot honour sslcrldir/,
  })) {
    it(`stops the start: ${url.split('?')[1]}`, async () => {
      await assert.rejects(openWiki({ database: url }), message);
      const sqlAuth = { dsn: url, 'select-user': 'select 1', 'select-user-groups': 'select 1' };
      await assert.rejects(
        openWiki({ database: await newDatabase(''), signInBackend: 'sql', sqlAuth }),
        message,
      );
    });
  }
});

describe('a database error during sign-in', () => {
  const site = useWiki(withOwnTables);
  const signed = async () =>
    site.with(signedHeader(await site.oauth(), { url: `${site.url}/jsonrpc/core.whoAmI` }));

  for (const [credential, table, callerFor] of [
    ['a password', 'sign_in_failures', () => site.user('ann')],
    ['a password', 'user_groups', () => site.user('ann')],
    ['a token', 'tokens', () => site.bearer()],
    ['a cookie', 'tokens', () => site.session('admin')],
    ['a signature', 'oauth_consumers', signed],
    ['a signature', 'oauth_nonces', signed],
  ]) {
    it(`is a logged 503 for ${credential} without ${table}`, async () => {
      const caller = await callerFor();
      await site.wiki.database.writer.schema.renameTable(table, 'elsewhere');
      const { status, headers, body } = await caller.json([], '/jsonrpc/core.whoAmI');
      assert.deepEqual([status, headers['retry-after']], [503, '1']);
      assert.doesNotMatch(JSON.stringify(body), new RegExp(table));
      assert.ok(site.logs.some((line) => line.includes('request failed') && line.includes(table)));
    });
  }
});

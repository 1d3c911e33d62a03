import assert from 'node:assert/strict';
import { withSql } from '../../support/database.js';
import { signedHeader } from '../../support/oauth.js';
import { startWiki, useWiki, withOwnTables } from '../../support/wiki.js';

describe('OAuth signatures', () => {
  const site = useWiki(withOwnTables);
  const now = () => Math.floor(Date.now() / 1000);
  const put = (text) => JSON.stringify(['signed', text]);
  const PATH = '/jsonrpc/wiki.putPage';
  let credentials;
  beforeEach(async () => (credentials = await site.oauth('admin', ['read', 'write'])));

  const sign = (body, overrides = {}, using = credentials) =>
    signedHeader(using, { url: site.url + PATH, body, ...overrides });
  const send = (headers, body, to = site, path = PATH) =>
    to.with(headers).post(path, 'application/json', body);

  function assertProblem(reply, problem) {
    assert.equal(reply.status, 401);
    assert.match(reply.headers['www-authenticate'], new RegExp(`^OAuth .*oauth_problem="${problem}"`));
    assert.equal(reply.body.error.data.oauth_problem, problem);
  }

  it("acts as the token's user", async () => {
    assert.equal((await send(sign(put('one'), { realm: 'any' }), put('one'))).status, 200);
    assert.equal((await site.admin.call('wiki.getRevisions', 'signed')).revisions[0].author, 'admin');
  });

  it('covers the query', async () => {
    const path = `${PATH}?b=%C3%A9%20x&a=2&a=1&c=(*)!`;
    const header = () => sign(put('two'), { url: site.url + path });
    assert.equal((await send(header(), put('two'), site, path)).status, 200);
    assertProblem(await send(header(), put('two'), site, `${path}&d=3`), 'signature_invalid');
  });

  it('takes its parameters in the query, or unquoted in the header, with any spelling of the version', async () => {
    const fields = (overrides) =>
      sign('[]', { url: `${site.url}/jsonrpc/core.whoAmI`, ...overrides })
        .Authorization.slice('OAuth '.length)
        .replaceAll('"', '');
    const ask = async (headers, query = '') =>
      (await send(headers, '[]', site, `/jsonrpc/core.whoAmI${query}`)).body.result?.login;
    assert.equal(await ask({}, `?${fields({ without: ['oauth_version'] }).replaceAll(', ', '&')}`), 'admin');
    assert.equal(
      await ask({ Authorization: `oauth  ${fields({ version: '1.0A' }).replaceAll('=', ' = ')}` }),
      'admin',
    );
  });

  it('lets nothing through whose nonce cannot be stored', async () => {
    await withSql(site.database, (knex) => knex.schema.dropTable('oauth_nonces'));
    const replies = await Promise.all([1, 2, 3].map(() => send(sign(put('one')), put('one'))));
    for (const { status, body } of replies)
      assert.ok(status >= 400 && !/nonce_used/.test(body.error.message));
    assert.equal(await site.admin.call('wiki.getPage', 'signed'), '');
  });

  it('refuses a changed body, and stores nothing', async () => {
    await site.pages({ signed: 'before' });
    assertProblem(await send(sign(put('meant')), put('forged')), 'signature_invalid');
    assert.equal(await site.admin.call('wiki.getPage', 'signed'), 'before');
  });

  it('lets exactly one of many copies through, across two servers', async () => {
    const other = await startWiki({ database: site.database, publicUrl: site.url });
    const copied = sign(put('once'));
    const replies = await Promise.all(
      Array.from({ length: 24 }, (_, n) =>
        send(n < 12 ? copied : sign(put('once')), put('once'), n % 2 ? site : other),
      ),
    );
    await other.stop();
    const refused = replies.filter((reply) => reply.status !== 200);
    assert.equal(refused.length, 11);
    for (const reply of refused) assertProblem(reply, 'nonce_used');
    assert.ok(replies.slice(12).every((reply) => reply.status === 200));
  });

  it('allows a clock 300 seconds off either way, and no more', async () => {
    for (const offset of [-290, 300]) {
      assert.equal((await send(sign(put('t'), { timestamp: now() + offset }), put('t'))).status, 200);
    }
    for (const timestamp of [now() - 310, now() + 310, 'soon', `+${now()}`, `${now()}.0`]) {
      assertProblem(await send(sign(put('t'), { timestamp }), put('t')), 'timestamp_refused');
    }
  });

  it('names each problem, and never falls through to anonymous', async () => {
    const path = '/jsonrpc/system.listMethods';
    const header = (changed, overrides = {}) =>
      sign('[]', { url: site.url + path, ...overrides }, { ...credentials, ...changed });
    const foreign = await site.oauth('admin', ['read']);
    const cases = [
      ['signature_invalid', header({ tokenSecret: 'wrong' })],
      ['signature_invalid', header({ consumerSecret: 'wrong' })],
      ['consumer_key_unknown', header({ consumerKey: 'un\0known' })],
      ['token_rejected', header({ token: 'abcdef' })],
      ['token_rejected', header({ token: foreign.token, tokenSecret: foreign.tokenSecret })],
      ['signature_method_rejected', header({}, { signatureMethod: 'HMAC-MD5' })],
      ['parameter_absent', header({ token: undefined })],
      ['parameter_absent', header({}, { without: ['oauth_nonce'] })],
      ['parameter_absent', { Authorization: 'OAuth' }],
      ...['2.0', '1.01', '11.0'].map((version) => ['version_rejected', header({}, { version })]),
      ['parameter_rejected', { Authorization: 'OAuth =' }],
      ['parameter_rejected', { Authorization: 'OAuth oauth_nonce="%zz"' }],
      ['parameter_rejected', { Authorization: `${header({}).Authorization}, oauth_nonce="again"` }],
    ];
    for (const [problem, headers] of cases) assertProblem(await send(headers, '[]', site, path), problem);
  });

  it("keeps to the token's scopes", async () => {
    const readOnly = await site.oauth('admin', ['read']);
    const { status, body } = await send(sign(put('no'), {}, readOnly), put('no'));
    assert.equal(status, 403);
    assert.match(body.error.message, /lacks the "write" scope/);
  });

  it('removes only the nonces that can no longer be replayed', async () => {
    const header = sign(put('kept'), { timestamp: now() - 290 });
    await send(header, put('kept'));
    await withSql(site.database, (knex) =>
      knex('oauth_nonces').insert({ timestamp: now() - 700, digest: 'old' }),
    );
    await site.wiki.housekeeping.sweep();
    assert.deepEqual(
      await withSql(site.database, (knex) => knex('oauth_nonces').where({ digest: 'old' })),
      [],
    );
    assertProblem(await send(header, put('kept')), 'nonce_used');
  });
});

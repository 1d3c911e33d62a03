import assert from 'node:assert/strict';
import { createHmac, generateKeyPairSync, sign } from 'node:crypto';
import { LOCAL_OPERATOR } from '../../../src/index.js';
import { signedHeader } from '../../support/oauth.js';
import { assertSinceThen } from '../../support/waiting.js';
import { useWiki } from '../../support/wiki.js';

const CALLBACK = 'https://app.example/back?x=1';

describe('the three-legged flow', () => {
  const site = useWiki();
  let consumer, member;
  beforeEach(async () => {
    member = await site.user('member');
    consumer = await site.admin.call('oauth.addConsumer', '<b>App</b>', {
      callback: CALLBACK,
      scopes: ['read', 'write'],
    });
  });

  /** Sends `data` as a form, and gives the fields of the answer. */
  async function step(path, keys, data, overrides = {}) {
    const url = site.url + path;
    const { Authorization } = signedHeader({ ...consumer, ...keys }, { url, data, ...overrides });
    const body = new URLSearchParams(Object.entries(data).filter(([name]) => !Authorization.includes(name)));
    const fields = Object.fromEntries(
      new URLSearchParams(
        await (await fetch(url, { method: 'POST', headers: { Authorization }, body })).text(),
      ),
    );
    return { ...fields, token: fields.oauth_token, tokenSecret: fields.oauth_token_secret };
  }
  const start = (data = {}, overrides = {}) =>
    step('/oauth/request_token', {}, { oauth_callback: CALLBACK, ...data }, overrides);
  const finish = (pending, verifier, path = '/oauth/access_token') =>
    step(path, pending, { oauth_verifier: verifier });
  const grant = async (data) => {
    const pending = await start(data);
    return finish(pending, (await member.call('oauth.authorize', pending.token)).verifier);
  };
  const signedAs = (keys) =>
    site.with(signedHeader({ ...consumer, ...keys }, { url: `${site.url}/jsonrpc` }));

  it('gives a token for the user, once, and only for the right verifier', async () => {
    const pending = await start();
    assert.equal(pending.oauth_callback_confirmed, 'true');
    assert.equal((await finish(pending, 'early')).oauth_problem, 'permission_unknown');
    await assert.rejects(signedAs(pending).call('core.whoAmI'), { message: /token_rejected/ });
    const { verifier, redirect } = await member.call('oauth.authorize', pending.token);
    assert.equal(redirect, `${CALLBACK}&oauth_token=${pending.token}&oauth_verifier=${verifier}`);
    await assert.rejects(site.admin.call('oauth.authorize', pending.token), { code: -32005 });
    assert.equal((await finish(pending, 'wrong')).oauth_problem, 'verifier_invalid');
    const both = await Promise.all([finish(pending, verifier), finish(pending, verifier)]);
    assert.deepEqual(both.map((each) => each.oauth_problem).sort(), ['token_rejected', undefined]);
    assert.equal((await signedAs(both.find((each) => each.token)).call('core.whoAmI')).login, 'member');
  });

  it("works under DokuWiki's URLs, with oob", async () => {
    const pending = await step('/doku.php?do[oauth]=requesttoken', {}, { oauth_callback: 'oob' });
    const consent = await member.fetch(`/doku.php?do[oauth]=authorize&oauth_token=${pending.token}`);
    assert.match(await consent.text(), /&lt;b&gt;App&lt;\/b&gt;/);
    const { verifier, redirect } = await member.call('oauth.authorize', pending.token);
    assert.equal(redirect, undefined);
    assert.ok((await finish(pending, verifier, '/doku.php?do[oauth]=accesstoken')).token);
  });

  it('refuses another callback, a wider scope and a late exchange', async () => {
    for (const data of [
      { oauth_callback: 'https://app.example/back/../evil?x=1' },
      { oauth_callback: `${CALLBACK}&y` },
      { oauth_callback: 'no url' },
      { scope: 'media' },
      { scope: ', media' },
    ]) {
      assert.equal((await start(data)).oauth_problem, 'parameter_rejected');
    }
    const pending = await start();
    const { verifier } = await member.call('oauth.authorize', pending.token);
    await site.wiki.database.writer('oauth_requests').update({ expires_at: Date.now() - 1 });
    assert.equal((await finish(pending, verifier)).oauth_problem, 'token_expired');
    await site.wiki.housekeeping.sweep();
    assert.deepEqual(await site.wiki.database.reader('oauth_requests'), []);
  });

  it('narrows to the scope asked for, and takes no consent from a token', async () => {
    const reading = await grant({ scope: ' read,' });
    assert.equal(await signedAs(reading).call('wiki.getPage', 'a'), '');
    await assert.rejects(signedAs(reading).call('wiki.putPage', 'a', 'b'), { status: 403 });
    for (const caller of [signedAs(await grant()), await site.bearer(member)]) {
      await assert.rejects(caller.call('oauth.authorize', (await start()).token), { status: 403 });
    }
  });

  it('gives an access token that expires after oauthTokenSeconds', async () => {
    const before = Date.now();
    const keys = await grant();
    const { oauthTokenSeconds } = site.wiki.settings;
    const tokens = () => site.wiki.database.writer('tokens');
    assertSinceThen(before, (await tokens().first()).expires_at - oauthTokenSeconds * 1000);
    assert.equal(keys.oauth_expires_in, String(oauthTokenSeconds));
    await tokens().update({ expires_at: Date.now() });
    await assert.rejects(signedAs(keys).call('core.whoAmI'), { status: 401, message: /token_expired/ });
  });

  it('gives a token with the scopes of its consumer, which makes none that outlives it', async () => {
    await site.bearer(signedAs(await grant()));
    const [first, second] = await member.call('auth.listTokens');
    assert.deepEqual(
      [first.scopes, second.scopes, second.expires],
      [['read', 'write'], ['read', 'write'], first.expires],
    );
    assert.equal((await start({ scope: 'read,media' })).oauth_problem, 'parameter_rejected');
    assert.equal(
      (await step('/oauth/request_token?scope=media', {}, { oauth_callback: 'oob' })).oauth_problem,
      'parameter_rejected',
    );
  });

  it("takes the operator's consent in a user's name", async () => {
    const pending = await start();
    const operator = { ...LOCAL_OPERATOR, user: await site.wiki.accounts.find('member') };
    const { verifier } = await site.wiki.oauthFlow.authorize(operator, pending.token);
    assert.equal(await signedAs(await finish(pending, verifier)).who(), 'member');
  });

  it('lets two tokens of one consumer use the same nonce', async () => {
    const same = { url: `${site.url}/jsonrpc`, nonce: 'same', timestamp: Math.floor(Date.now() / 1000) };
    for (const keys of [await grant(), await grant()])
      assert.equal(await site.with(signedHeader({ ...consumer, ...keys }, same)).who(), 'member');
  });

  it('keeps a request open for ten minutes, through a clean-up', async () => {
    const before = Date.now();
    const { token } = await start();
    await site.wiki.housekeeping.sweep();
    const requests = () => site.wiki.database.writer('oauth_requests');
    assertSinceThen(before, (await requests().first()).expires_at - 600_000);
    await requests().update({ expires_at: Date.now() });
    for (const method of ['oauth.getRequest', 'oauth.authorize'])
      await assert.rejects(member.call(method, token), { code: -32005 });
  });

  it('takes one answer to a request, and touches no other request', async () => {
    const [refused, agreed, open] = [await start(), await start(), await start()];
    for (const token of ['f00', 'no such'])
      await assert.rejects(member.call('oauth.getRequest', token), { code: -32005 });
    await assert.rejects((await site.bearer(member)).call('oauth.refuse', refused.token), { status: 403 });
    assert.deepEqual(await member.call('oauth.refuse', refused.token), {
      redirect: `${CALLBACK}&oauth_token=${refused.token}&oauth_problem=user_refused`,
    });
    const answers = await Promise.allSettled(
      [member, site.admin].map((caller) => caller.call('oauth.authorize', agreed.token)),
    );
    const [{ value }, ...others] = answers.filter(({ status }) => status === 'fulfilled');
    assert.deepEqual(others, []);
    const loser = answers[0].status === 'fulfilled' ? site.admin : member;
    for (const [{ token }, caller, methods] of [
      [refused, member, ['authorize', 'getRequest']],
      [refused, site.admin, ['authorize', 'refuse']],
      [agreed, loser, ['authorize', 'refuse', 'getRequest']],
      [agreed, loser === member ? site.admin : member, ['refuse']],
    ])
      for (const method of methods)
        await assert.rejects(caller.call(`oauth.${method}`, token), { code: -32005 });
    assert.ok((await finish(agreed, value.verifier)).token);
    assert.equal((await member.call('oauth.getRequest', open.token)).consumer, '<b>App</b>');
  });

  it("lets no other consumer finish a request, and no removed user's consent pass to a namesake", async () => {
    const pending = await start();
    const { verifier } = await member.call('oauth.authorize', pending.token);
    const other = await site.admin.call('oauth.addConsumer', 'Other');
    assert.equal((await finish({ ...pending, ...other }, verifier)).oauth_problem, 'token_rejected');
    assert.equal(
      (await step('/oauth/request_token', other, { oauth_callback: CALLBACK })).oauth_problem,
      'parameter_rejected',
    );
    await site.admin.call('plugin.usermanager.deleteUser', 'member');
    await site.user('member');
    assert.equal((await finish(pending, verifier)).oauth_problem, 'token_rejected');
  });

  it("starts by GET too, but never unsigned, and gives a script's consumer only the script's scopes", async () => {
    const { consumerKey, consumerSecret } = await site.oauth('member', ['read']);
    const status = async (scope, isSigned = true) => {
      const url = `${site.url}/oauth/request_token?oauth_callback=oob&scope=${scope}`;
      const { Authorization } = signedHeader({ consumerKey, consumerSecret }, { url, method: 'GET' });
      const headers = isSigned ? { Authorization: Authorization.replace('oauth_callback="oob", ', '') } : {};
      return (await fetch(url, { headers })).status;
    };
    assert.deepEqual(
      [await status('read'), await status('write'), await status('read', false)],
      [200, 401, 401],
    );
  });

  it('registers no callback that a browser would run or read locally', async () => {
    for (const callback of ['javascript:alert(1)', 'data:text/html,x', 'file:///x', 'no url'])
      await assert.rejects(
        site.admin.call('oauth.addConsumer', 'App', { callback }),
        { code: -32602 },
        callback,
      );
    assert.ok(await site.admin.call('oauth.addConsumer', 'App', { callback: 'profile://back' }));
  });

  it('takes HMAC-SHA256, and RSA once the consumer has a key', async () => {
    const { publicKey, privateKey } = generateKeyPairSync('rsa', { modulusLength: 2048 });
    const rsa = (digest) => ({
      signatureMethod: `RSA-${digest}`,
      sign: (base) => sign(digest, Buffer.from(base), privateKey).toString('base64'),
    });
    const hmac = {
      signatureMethod: 'HMAC-SHA256',
      sign: (base, key) => createHmac('sha256', key).update(base).digest('base64'),
    };
    assert.equal((await start({}, rsa('SHA1'))).oauth_problem, 'signature_method_rejected');
    const other = await site.admin.call('oauth.addConsumer', 'Other');
    for (const pem of [
      'nonsense',
      generateKeyPairSync('ed25519').publicKey.export({ type: 'spki', format: 'pem' }),
    ])
      await assert.rejects(site.admin.call('oauth.setConsumerKey', consumer.consumerKey, pem), {
        code: -32602,
      });
    await site.admin.call(
      'oauth.setConsumerKey',
      consumer.consumerKey,
      publicKey.export({ type: 'pkcs1', format: 'pem' }),
    );
    assert.equal(
      (await step('/oauth/request_token', other, { oauth_callback: 'oob' }, rsa('SHA1'))).oauth_problem,
      'signature_method_rejected',
    );
    for (const method of [rsa('SHA1'), rsa('SHA256'), hmac])
      assert.ok((await start({}, method)).token, method.signatureMethod);
    assert.equal(
      (await start({}, { ...rsa('SHA1'), signatureMethod: 'RSA-SHA256' })).oauth_problem,
      'signature_invalid',
    );
  });

  it('refuses framing, and forms that did not come from its own page', async () => {
    const path = `/oauth/authorize?oauth_token=${(await start()).token}`;
    const page = await member.fetch(path);
    assert.match(page.headers.get('content-security-policy'), /frame-ancestors 'none'/);
    const Cookie = page.headers.getSetCookie()[0].split(';')[0];
    const [, token] = /name="form_token" value="(\w+)"/.exec(await page.text());
    const post = async (form_token, headers) =>
      (
        await member.fetch(path, {
          method: 'POST',
          headers,
          body: new URLSearchParams({ action: 'allow', form_token }),
        })
      ).status;
    assert.deepEqual(
      [
        await post('', { Cookie }),
        await post(token, {}),
        await post(token, { Cookie, 'Sec-Fetch-Site': 'same-site' }),
      ],
      [403, 403, 403],
    );
    assert.equal(await post(token, { Cookie }), 303);
  });

  it('ends tokens with their consumer', async () => {
    const keys = await grant();
    const child = await site.bearer(signedAs(keys));
    const other = await site.oauth();
    await site.admin.call('oauth.removeConsumer', consumer.consumerKey);
    for (const caller of [signedAs(keys), child])
      await assert.rejects(caller.call('core.whoAmI'), { status: 401 });
    assert.deepEqual(
      [(await start()).oauth_problem, await signedAs(other).who()],
      ['consumer_key_unknown', 'admin'],
    );
  });
});

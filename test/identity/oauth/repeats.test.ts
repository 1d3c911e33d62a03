import assert from 'node:assert/strict';
import { OAuthFlow } from '../../../clients/index.js';
import { formPoster } from '../../support/forms.js';
import { signedHeader } from '../../support/oauth.js';
import { ADMIN_PASSWORD, useWiki } from '../../support/wiki.js';

const CALLBACK = 'https://app.example/back';

describe('doing it twice on the account pages', () => {
  const site = useWiki();
  let flow, consumer;
  beforeEach(async () => {
    consumer = await site.admin.call('oauth.addConsumer', 'App', { callback: CALLBACK });
    flow = new OAuthFlow({ url: site.url, ...consumer });
  });
  const agree = async (caller, options = {}) => {
    const pending = await flow.start({ callback: CALLBACK, ...options });
    return [pending, (await caller.call('oauth.authorize', pending.token)).verifier];
  };
  const grant = async (caller, options) => flow.finish(...(await agree(caller, options)));
  const signedAs = (keys) => site.with(signedHeader(keys, { url: `${site.url}/jsonrpc` }));
  const consentPage = async () => {
    const pending = await flow.start({ callback: CALLBACK });
    const path = `/oauth/authorize?oauth_token=${pending.token}`;
    const post = await formPoster(site.admin, path);
    return { pending, click: (action) => post(path, { action }) };
  };
  const outcomeOf = ({ status, headers }) => `${status} ${headers.get('location')}`;

  it('authorising gives one grant, whose revocation ends all that the application holds of this user', async () => {
    const kim = await site.user('kim');
    const [first, second] = [await grant(kim, { scopes: ['write'] }), await grant(kim, { scopes: ['read'] })];
    const [unfinished, others, script] = [await agree(kim), await grant(site.admin), await site.oauth('kim')];
    const child = await site.bearer(signedAs(first));
    const listed = (await kim.call('auth.listTokens')).filter(({ name }) => name === 'App');
    assert.deepEqual(
      listed.map(({ scopes }) => scopes),
      [['read', 'write']],
    );

    await kim.call('auth.revokeToken', listed[0].id);
    const callers = [signedAs(first), signedAs(second), child, signedAs(others), signedAs(script)];
    assert.deepEqual(await Promise.all(callers.map((caller) => caller.who())), [
      401,
      401,
      401,
      'admin',
      'kim',
    ]);
    await assert.rejects(flow.finish(...unfinished), { message: /token_rejected/ });
  });

  it('sends the browser back without a password that came in the query', async () => {
    const path = `/oauth/tokens?u=admin&p=${ADMIN_PASSWORD}&kept=1`;
    const { id } = await site.bearer();
    const post = await formPoster(site.anonymous, path);
    assert.equal(outcomeOf(await post(path, { action: 'revoke', id })), '303 /oauth/tokens?kept=1');
  });

  it('Allow gives the same verifier, and no error once the application has used it', async () => {
    const { pending, click } = await consentPage();
    const [first, second] = (await Promise.all([click('allow'), click('allow')])).map(outcomeOf);
    assert.equal(second, first);
    const [, verifier] = /^303 .*oauth_verifier=(\w+)$/.exec(first);
    await flow.finish(pending, verifier);
    const late = await click('allow');
    assert.equal(late.status, 200);
    assert.match(await late.text(), /Access allowed/);
    await assert.rejects(flow.finish(pending, verifier), { message: /token_rejected/ });
    assert.equal((await click('deny')).status, 404);
  });

  it('Deny gives the same answer, and stays a refusal', async () => {
    const { pending, click } = await consentPage();
    for (const reply of [await click('deny'), await click('deny')])
      assert.match(outcomeOf(reply), /^303 .*user_refused$/);
    assert.equal((await click('allow')).status, 404);
    await assert.rejects(flow.finish(pending, 'f00'), { message: /token_rejected/ });
  });

  it('Register makes one consumer and shows its secret again, while a new form makes another', async () => {
    const path = '/oauth/consumers';
    const post = await formPoster(site.admin, path);
    const newForm = async () =>
      /name="nonce" value="(\w+)"/.exec(await (await site.admin.fetch(path)).text())?.[1];
    const register = async (nonce) =>
      (await (await post(path, { action: 'add', name: 'New', nonce })).text()).match(
        /(?<=class="secret">)\w+/g,
      );
    const nonce = await newForm();
    const [first, second] = await Promise.all([register(nonce), register(nonce)]);
    assert.deepEqual([first.length, second], [2, first]);
    assert.notDeepEqual(await register(await newForm()), first);
    assert.equal((await site.admin.call('oauth.listConsumers')).length, 3);
  });

  it('Revoke and Remove end on the list', async () => {
    const post = await formPoster(site.admin, '/oauth/consumers');
    for (const [path, fields] of [
      ['/oauth/tokens', { action: 'revoke', id: (await site.bearer()).id }],
      ['/oauth/consumers', { action: 'remove', consumer: consumer.consumerKey }],
    ])
      for (const reply of [await post(path, fields), await post(path, fields)])
        assert.equal(outcomeOf(reply), `303 ${path}`);
  });

  it('Sign in and Sign out end on the page, though the first click has changed the cookies', async () => {
    const path = '/oauth/tokens';
    const jar = new Map();
    const send = async (body) => {
      const headers = { Cookie: [...jar].map((pair) => pair.join('=')).join('; ') };
      const reply = await site.anonymous.fetch(path, { method: body ? 'POST' : 'GET', headers, body });
      for (const cookie of reply.headers.getSetCookie()) jar.set(...cookie.split(';')[0].split('='));
      return reply;
    };
    for (const fields of [
      { action: 'sign-in', user: 'admin', password: ADMIN_PASSWORD },
      { action: 'sign-out' },
    ]) {
      const [, form_token] = /name="form_token" value="(\w+)"/.exec(await (await send()).text());
      const body = new URLSearchParams({ form_token, ...fields });
      for (const reply of [await send(body), await send(body)]) assert.equal(outcomeOf(reply), `303 ${path}`);
    }
  });
});

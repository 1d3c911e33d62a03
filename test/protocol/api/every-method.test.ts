import assert from 'node:assert/strict';
import { jsonSchemaOf } from '../../../src/protocol/rpc/schemas.js';
import { BUILT_IN_METHODS as methods } from '../../../src/server/built-in-api.js';
import { addHiddenPages, itKeepsHiddenPages, SECRET } from '../../support/hidden-pages.js';
import { startMailServer } from '../../support/mail-server.js';
import { signedHeader } from '../../support/oauth.js';
import { registerClient } from '../../support/oauth2.js';
import { startProvider } from '../../support/provider.js';
import { argumentsFor } from '../../support/sweep.js';
import { eventually } from '../../support/waiting.js';
import { useWiki } from '../../support/wiki.js';

describe('every method, tool and route, for callers who may change nothing', () => {
  let provider;
  const site = useWiki(async () => ({
    signInAttempts: 1000,
    oidc: (provider = await startProvider()).settings,
  }));
  const bearer = (token) => ({ Authorization: `Bearer ${token}` });
  // Its first call makes the account, and its first signed link a key.
  const used = async (headers) => (
    await site.with(headers).call('wiki.getMediaUrl', 'open:page.png'),
    headers
  );

  const CALLERS = {
    anonymous: () => ({}),
    'a user with no rights': async () => (await site.user('nobody', ['none'])).headers,
    'a read-only token': async () =>
      (await site.bearer(await site.user('owner'), { scopes: ['read'] })).headers,
    async 'read-only OAuth'() {
      await site.user('owner');
      const keys = await site.oauth('owner', ['read']);
      return (method, path) => signedHeader(keys, { method, url: site.url + path });
    },
    async 'read-only OAuth 2.1'() {
      const client = await registerClient(site);
      return bearer((await client.grant(await site.user('owner'), { scope: 'read' })).access_token);
    },
    "the provider's read-only access token": async () =>
      used(bearer(await provider.accessToken({ sub: 'a', scope: 'openid read' }))),
    async 'a session from single sign-on, with no rights'() {
      const { headers } = await provider.signIn(site, { sub: 'a', preferred_username: 'nobody' });
      await site.admin.call('auth.updateUser', 'nobody', { groups: ['none'] });
      return headers;
    },
  };
  for (const [name, signIn] of Object.entries(CALLERS))
    describe(name, () => itKeepsHiddenPages(site, name, signIn));

  it('and each result is what its method declares', async () => {
    const made = await addHiddenPages(site);
    const { Ajv2020 } = await import('ajv/dist/2020.js');
    const ajv = new Ajv2020({ strict: false, validateFormats: false });
    for (const method of methods.filter(({ scope }) => scope === 'read')) {
      const { body } = await site.admin.json(
        argumentsFor(method, 'open:page', made),
        `/jsonrpc/${method.name}`,
      );
      if (body.error.code === 0)
        assert.ok(
          ajv.validate(jsonSchemaOf(method.result, 'output'), body.result),
          `${method.name}: ${ajv.errorsText()}`,
        );
      else assert.equal(method.name, 'oauth.getRequest', body.error.message);
    }
  });
});

describe('the mails to those who subscribe to everything', () => {
  let box;
  const site = useWiki(async () => (box = await startMailServer()).settings);

  it('tell nothing of a hidden page, whatever becomes of it', async () => {
    await site.pages({ 'hidden:page': 'readable at first', 'open:leaving': 'x' });
    for (const [login, style, target] of [
      ['every', 'every', ':'],
      ['digest', 'digest', ':'],
      ['fan', 'every', 'hidden:page'],
    ]) {
      const user = await site.user(login);
      for (const each of [target, 'hidden:', 'open:leaving', 'last'])
        await user.call('wiki.subscribe', each, { style });
    }
    await addHiddenPages(site);
    await site.admin.call('wiki.movePage', 'open:leaving', `hidden:${SECRET}_too`);
    await site.admin.call('wiki.movePage', 'hidden:page', `hidden:${SECRET}_moved`);
    await site.admin.call('wiki.putPage', `hidden:${SECRET}`, '', { sum: SECRET });
    await site.pages({ last: 'the end' });
    const { reader, writer } = site.wiki.database;
    await writer('subscriptions').update({ due_at: 0 });
    const { lastChange } = await site.wiki.freshness.current();
    await eventually(
      async () => (await reader('subscriptions').where('position', '<', lastChange)).length === 0,
    );

    for (const login of ['every', 'digest', 'fan']) {
      await box.next(login, 'the end');
      const subscribed = await site.as(login, `${login}-secret`).call('wiki.listSubscriptions');
      assert.doesNotMatch(JSON.stringify([box.to(login), subscribed]), new RegExp(SECRET));
    }
    for (const login of ['every', 'digest']) assert.match(JSON.stringify(box.to(login)), /open:page/);
  });
});

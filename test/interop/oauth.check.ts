import assert from 'node:assert/strict';
import { generateKeyPairSync } from 'node:crypto';
import { OAuthFlow, WikiClient } from '../../clients/index.js';
import { freePort, python, startNginx } from '../support/programs.js';
import { ADMIN_PASSWORD, startWiki } from '../support/wiki.js';

const { publicKey, privateKey } = generateKeyPairSync('rsa', {
  modulusLength: 2048,
  publicKeyEncoding: { type: 'spki', format: 'pem' },
  privateKeyEncoding: { type: 'pkcs8', format: 'pem' },
});

for (const isProxied of [false, true]) {
  describe(`the three-legged flow ${isProxied ? 'through nginx under a path prefix' : 'directly'}`, () => {
    const callback = 'https://app.example/back';
    let site, url, consumer, stopNginx;
    beforeEach(async () => {
      const port = await freePort();
      const publicUrl = isProxied ? `http://127.0.0.1:${port}/team/wiki` : undefined;
      site = await startWiki({ publicUrl, oauthBodyHash: 'required' });
      url = publicUrl ?? site.url;
      if (isProxied) stopNginx = await startNginx(port, `location /team/wiki/ { proxy_pass ${site.url}/; }`);
      consumer = await site.admin.call('oauth.addConsumer', 'App', { callback, rsaPublicKey: publicKey });
    });
    afterEach(() => Promise.all([stopNginx?.(), site.stop()]));

    for (const [method, place] of [
      ['HMAC-SHA1', 'AUTH_HEADER'],
      ['HMAC-SHA256', 'QUERY'],
      ['RSA-SHA1', 'BODY'],
      ['RSA-SHA256', 'AUTH_HEADER'],
    ]) {
      it(`is completed by requests-oauthlib with ${method} in the ${place}`, async () => {
        const given = {
          ...consumer,
          url,
          callback,
          method,
          place,
          rsaKey: privateKey,
          password: ADMIN_PASSWORD,
        };
        assert.deepEqual(await python('oauth_flow.py', given), ['admin', 200]);
      });
    }

    it('is completed by the oauth-1.0a package, through the client', async () => {
      const flow = new OAuthFlow({ url, ...consumer });
      const pending = await flow.start({ callback });
      const oauth = await flow.finish(
        pending,
        (await site.admin.call('oauth.authorize', pending.token)).verifier,
      );
      assert.equal((await new WikiClient({ url, oauth }).call('core.whoAmI')).login, 'admin');
    });
  });
}

import assert from 'node:assert/strict';
import { signedHeader } from '../../support/oauth.js';
import { startWiki, useWiki } from '../../support/wiki.js';

describe('signatures behind a proxy', () => {
  const body = JSON.stringify({ jsonrpc: '2.0', id: 1, method: 'core.whoAmI' });
  const outcome = async (site, url, options, headers = {}) => {
    const signed = site.with({ ...signedHeader(await site.oauth(), { url, ...options }), ...headers });
    const reply = await signed.post('/jsonrpc', 'application/json', body);
    return reply.body.result?.login ?? reply.body.error.data.oauth_problem;
  };
  const forwarded = {
    'X-Forwarded-Proto': 'https',
    'X-Forwarded-Host': 'Wiki.example:443',
    'X-Forwarded-Prefix': '/w',
  };
  const plain = useWiki({ publicUrl: 'http://wiki.example/w/' });
  const [trusting, wary] = [
    useWiki({ trustedProxies: 'loopback' }),
    useWiki({ oauthBodyHash: 'required', trustedProxies: '192.0.2.1' }),
  ];

  it('use the public URL, and need a body hash where it is plain HTTP', async () => {
    const url = 'http://wiki.example/w/jsonrpc';
    assert.equal(await outcome(plain, url, {}), 'parameter_absent');
    for (const bodyHash of ['sha1', 'sha256'])
      assert.equal(await outcome(plain, url, { body, bodyHash }), 'admin');
    assert.equal(await outcome(wary, `${wary.url}/jsonrpc`, {}), 'parameter_absent');
  });

  it('need no body hash only over HTTPS or loopback, or where the setting says so', async () => {
    const outcomes = {
      'http://localhost/w': 'admin',
      'http://127.10.0.1:81/w': 'admin',
      'http://[::1]/w': 'admin',
      'http://localhost.example/w': 'parameter_absent',
      'http://wiki.example/https://localhost': 'parameter_absent',
      'http://wiki.example/http://localhost': 'parameter_absent',
    };
    for (const [base, expected] of Object.entries(outcomes)) {
      const [, host, prefix] = /^http:\/\/([^/]*)(.*)/.exec(base);
      const headers = { 'X-Forwarded-Host': host, 'X-Forwarded-Prefix': prefix };
      assert.equal(await outcome(trusting, `${base}/jsonrpc`, {}, headers), expected, base);
    }
    const lenient = await startWiki({ publicUrl: 'http://wiki.example', oauthBodyHash: 'optional' });
    assert.equal(await outcome(lenient, 'http://wiki.example/jsonrpc', {}), 'admin');
  });

  it('need a body hash for an upload too, but none for a download', async () => {
    const status = async (method, content) => {
      const header = signedHeader(await wary.oauth(), { url: `${wary.url}/media/a.txt`, method });
      return (await wary.with(header).fetch('/media/a.txt', { method, body: content })).status;
    };
    assert.deepEqual([await status('PUT', 'text'), await status('GET')], [401, 404]);
  });

  it('may leave out time and nonce with PLAINTEXT alone, and otherwise work once', async () => {
    const keys = await trusting.oauth();
    const url = 'https://wiki.example/w/jsonrpc';
    const plaintext = { url, signatureMethod: 'PLAINTEXT', sign: (_base, key) => key };
    const who = (options) => trusting.with({ ...signedHeader(keys, options), ...forwarded }).who();
    const [untimed, repeated] = [
      { without: ['oauth_nonce', 'oauth_timestamp'] },
      { nonce: 'once', timestamp: Math.floor(Date.now() / 1000) },
    ];
    assert.deepEqual(
      [await who({ ...plaintext, ...untimed }), await who({ url, ...untimed })],
      ['admin', 401],
    );
    assert.deepEqual(
      [await who({ ...plaintext, ...repeated }), await who({ ...plaintext, ...repeated })],
      ['admin', 401],
    );
  });

  it('believe forwarded headers from configured proxies only', async () => {
    const url = 'https://wiki.example/w/jsonrpc';
    assert.equal(
      await outcome(trusting, url, { signatureMethod: 'PLAINTEXT', sign: (_base, key) => key }, forwarded),
      'admin',
    );
    assert.equal(await outcome(trusting, url, {}, forwarded), 'admin');
    assert.equal(await outcome(wary, url, { body }, forwarded), 'signature_invalid');
  });
});

import assert from 'node:assert/strict';
import { FaultCode } from '../../../clients/generated.js';
import { basic } from '../../support/caller.js';
import { png } from '../../support/files.js';
import { BROWSER, browserCookie, callFrom, prolongWaits } from '../../support/proxy.js';
import { eventually, range } from '../../support/waiting.js';
import { ADMIN_PASSWORD, startWiki, useWiki } from '../../support/wiki.js';

const from = (address) => ({ 'X-Forwarded-For': address });

describe('wrong passwords through a proxy on the same machine, with nothing set', () => {
  const site = useWiki({ signInAttempts: 3 });
  const attempt = async (password, headers, peer = '127.0.0.1', { url } = site) =>
    (await callFrom(peer, url, 'core.whoAmI', [], { ...basic('admin', password), ...headers })).status;
  const login = (password, headers) =>
    callFrom('127.0.0.1', site.url, 'core.login', ['admin', password], headers);
  /** Guesses until the first refusal, and gives the number of guesses that were checked. */
  async function guesses(headersOf, peer = undefined, server = site) {
    for (let count = 0; count < 50; count++) {
      if ((await attempt('guess', headersOf(count), peer, server)) === 429) return count;
      await prolongWaits(server);
    }
    return Infinity;
  }

  it('stop the stranger, and not the administrator, who may even mistype', async () => {
    assert.equal(await guesses((n) => from(`10.0.0.${n}, 203.0.113.9`)), 3);
    assert.equal(await attempt(ADMIN_PASSWORD, from('203.0.113.9')), 429);
    assert.equal(await attempt('typo', from('198.51.100.7')), 401);
    for (const headers of [from('198.51.100.7'), { 'X-Real-IP': '198.51.100.8' }, {}])
      assert.equal(await attempt(ADMIN_PASSWORD, headers), 200);
  });

  it('stay limited when each comes with another forged address, also all at once', async () => {
    const statuses = await Promise.all(range(14).map((n) => attempt('guess', from(`10.0.0.${n}`))));
    assert.equal(statuses.filter((status) => status === 401).length, 10);
    await prolongWaits(site);
    assert.equal(await attempt(ADMIN_PASSWORD, from('10.1.1.1')), 429);
    assert.equal(await attempt(ADMIN_PASSWORD, {}), 200);
  });

  it('stay limited in a batch that signs out first', async () => {
    assert.equal(await guesses((n) => from(`10.0.0.${n}`)), 10);
    const calls = [
      { methodName: 'core.logoff', params: [] },
      { methodName: 'core.login', params: ['admin', ADMIN_PASSWORD] },
    ];
    assert.deepEqual(await site.with(from('10.1.1.1')).call('system.multicall', calls), [[1], [false]]);
  });

  it("stay limited where a session's holder guesses the old password", async () => {
    const { headers } = await site.session('admin');
    assert.equal(await guesses((n) => from(`10.0.0.${n}`)), 10);
    const changing = site.with({ ...headers, ...from('10.1.1.1') });
    await assert.rejects(changing.call('auth.changePassword', ADMIN_PASSWORD, 'new'), {
      code: FaultCode.throttled,
    });
  });

  it('stay limited when forged addresses take turns', async () => {
    assert.equal(await guesses((n) => from(`10.0.0.${n % 2}`)), 6);
  });

  it('from many addresses do not lock out one from which the user has signed in', async () => {
    assert.equal(await attempt(ADMIN_PASSWORD, from('198.51.100.7')), 200);
    await eventually(() => site.wiki.database.reader('sign_in_sources').first());
    assert.equal(await guesses((n) => from(`10.0.0.${n}`)), 10);
    const other = await startWiki({ database: site.database });
    assert.equal(await attempt(ADMIN_PASSWORD, from('198.51.100.7'), undefined, other), 200);
  });

  it('do not lock out a browser that has signed in before, where the proxy names nobody', async () => {
    const cookie = browserCookie(await login(ADMIN_PASSWORD, BROWSER));
    await site.user('kim');
    const kims = browserCookie(
      await callFrom('127.0.0.1', site.url, 'core.login', ['kim', 'kim-secret'], BROWSER),
    );
    assert.equal(
      await guesses((n) => ({ ...BROWSER, Cookie: `wikiwire_browser=${String(n).padEnd(48, '0')}` })),
      3,
    );
    assert.equal((await login(ADMIN_PASSWORD, { ...BROWSER, ...kims })).result, false);
    assert.equal((await login(ADMIN_PASSWORD, { ...BROWSER, ...cookie })).result, true);
    assert.equal(await guesses(() => cookie), 3);
  });

  it('are counted by the connection where that comes from elsewhere, or other proxies are listed', async () => {
    assert.equal(await guesses((n) => from(`10.0.0.${n}`), '127.0.0.2'), 3);
    const listing = await startWiki({ signInAttempts: 3, trustedProxies: '192.0.2.1' });
    assert.equal(await guesses((n) => from(`10.0.0.${n}`), undefined, listing), 3);
  });
});

describe('links and cookies through a proxy on the same machine, with nothing set', () => {
  const site = useWiki();
  const USUAL = { Host: 'wiki.example', 'X-Forwarded-Proto': 'https', ...from('203.0.113.9') };
  const call = (method, params, headers, peer = '127.0.0.1') =>
    callFrom(peer, site.url, method, params, { ...site.admin.headers, ...headers });
  const baseOfLink = async (headers, peer = undefined) =>
    (await call('wiki.getMediaUrl', ['a.png'], headers, peer)).result.split('/media/')[0];
  beforeEach(() => site.admin.upload('a.png', png('a')));

  it('follow the forwarding headers, or without them what the browser says of its own page', async () => {
    for (const headers of [
      USUAL,
      { 'X-Forwarded-Host': 'forged.example, wiki.example', 'X-Forwarded-Proto': 'https' },
      BROWSER,
    ]) {
      assert.equal(await baseOfLink(headers), 'https://wiki.example');
      const { cookies } = await call('core.login', ['admin', ADMIN_PASSWORD], headers);
      assert.equal(cookies.length, headers === BROWSER ? 3 : 2);
      for (const cookie of cookies) assert.match(cookie, /; Secure$/);
    }
    const page = { Referer: 'https://wiki.example/ui/', 'Sec-Fetch-Site': 'same-origin' };
    assert.equal(await baseOfLink(page), 'https://wiki.example');
  });

  it('ignore the headers of other machines, pages of other sites, and what is no host or path', async () => {
    assert.equal(
      await baseOfLink({ ...BROWSER, 'X-Forwarded-Host': 'forged.example' }, '127.0.0.2'),
      site.url,
    );
    assert.equal(await baseOfLink({ ...BROWSER, 'Sec-Fetch-Site': 'same-site' }), site.url);
    const odd = { 'X-Forwarded-Host': 'a@b/"', 'X-Forwarded-Prefix': '//forged.example' };
    assert.equal(await baseOfLink(odd), site.url);
  });

  it("never carry one caller's forged host to the next", async () => {
    await site.pages({ page: '{{a.png}}' });
    const view = async (headers) =>
      (await call('wiki.view', ['page', { signMedia: true }], headers)).result.html;
    assert.match(await view({ 'X-Forwarded-Host': 'forged.example' }), /forged\.example/);
    const html = await view(USUAL);
    assert.match(html, /src="https:\/\/wiki\.example\/media\/a\.png/);
    assert.doesNotMatch(html, /forged/);
    for (const path of ['/', '/oauth', '/feed.php', '/pages/page?signMedia', '/openapi.yaml']) {
      const forged = await site.admin.fetch(path, { headers: { 'X-Forwarded-Host': 'forged.example' } });
      if ((await forged.text()).includes('forged'))
        assert.match(forged.headers.get('cache-control'), /private|no-store/, path);
      assert.doesNotMatch(await (await site.admin.fetch(path)).text(), /forged/, path);
    }
  });
});

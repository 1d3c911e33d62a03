import assert from 'node:assert/strict';
import { png } from '../support/files.js';
import { freePort, startNginx } from '../support/programs.js';
import { BROWSER, browserCookie, callFrom, prolongWaits } from '../support/proxy.js';
import { ADMIN_PASSWORD, useWiki } from '../support/wiki.js';

const [STRANGER, ADMIN] = ['127.0.0.2', '127.0.0.3'];
const USUAL_HEADERS = `
  proxy_set_header Host wiki.example;
  proxy_set_header X-Forwarded-For $proxy_add_x_forwarded_for;
  proxy_set_header X-Forwarded-Proto https;`;

describe('behind nginx on the same machine, with nothing set', () => {
  const site = useWiki();
  let url, stopNginx;
  async function start(directives) {
    const port = await freePort();
    stopNginx = await startNginx(port, `location / { proxy_pass ${site.url}; ${directives} }`);
    url = `http://127.0.0.1:${port}`;
    await site.admin.upload('a.png', png('a'));
  }
  afterEach(() => stopNginx());

  const login = (peer, password, headers = {}) =>
    callFrom(peer, url, 'core.login', ['admin', password], headers);
  const link = async (peer, headers) =>
    (await callFrom(peer, url, 'wiki.getMediaUrl', ['a.png'], { ...site.admin.headers, ...headers })).result;
  /** The stranger's guesses end with the right password, which must no longer be checked. */
  async function guess(headersOf) {
    for (let count = 0; count < 10; count++) await login(STRANGER, 'guess', headersOf(count));
    await prolongWaits(site);
    assert.equal((await login(STRANGER, ADMIN_PASSWORD, headersOf(10))).result, false);
  }
  const forging = (count) => ({ 'X-Forwarded-For': `10.0.0.${count}`, 'X-Forwarded-Host': 'forged.example' });
  async function assertServed(headers) {
    const { result, cookies } = await login(ADMIN, ADMIN_PASSWORD, headers);
    assert.equal(result, true);
    for (const cookie of cookies) assert.match(cookie, /; Secure$/);
    assert.match(await link(ADMIN, headers), /^https:\/\/wiki\.example\/media\//);
  }

  it('with the usual headers, a stranger stops only themselves', async () => {
    await start(USUAL_HEADERS);
    await guess(forging);
    await assertServed({});
  });

  it('with a bare proxy_pass, forged headers gain nothing, and a known browser gets in', async () => {
    await start('');
    await guess(forging);
    const cookie = browserCookie(await login(ADMIN, ADMIN_PASSWORD, BROWSER));
    await guess(() => ({}));
    await assertServed({ ...BROWSER, ...cookie });
  });
});

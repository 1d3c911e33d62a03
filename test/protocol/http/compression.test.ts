import assert from 'node:assert/strict';
import { gunzipSync } from 'node:zlib';
import { xmlCall } from '../../support/caller.js';
import { png } from '../../support/files.js';
import { rawRequest } from '../../support/raw-http.js';
import { startWiki, useWiki } from '../../support/wiki.js';

const PAGE = 'Grüße aus dem Wiki, password swordfish. '.repeat(100);
const call = (method, params, id = 1) => ({ jsonrpc: '2.0', id, method, params });

describe('compressed replies', () => {
  const site = useWiki();
  beforeEach(() => site.pages({ page: PAGE }));

  function post(body, accepted = 'gzip, deflate', { admin } = site) {
    const [path, type] =
      typeof body === 'string' ? ['/xmlrpc', 'text/xml'] : ['/jsonrpc', 'application/json'];
    const headers = { 'Content-Type': type, ...(accepted && { 'Accept-Encoding': accepted }) };
    return rawRequest(admin, 'POST', path, headers, typeof body === 'string' ? body : JSON.stringify(body));
  }

  it('hold the same bytes, short and long', async () => {
    await site.pages({ medium: PAGE.repeat(30), long: PAGE.repeat(300) });
    for (const id of ['page', 'medium', 'long', 'page', 'medium']) {
      for (const body of [
        xmlCall('wiki.getPage', id),
        call('wiki.getPage', [id], 'é'),
        call('wiki.getPage', [id], 'i'.repeat(70_000)),
        [call('wiki.getPage', [id]), call('core.getWikiTitle', [])],
      ]) {
        const [plain, packed] = [await post(body, ''), await post(body)];
        assert.deepEqual(
          [plain.headers['content-encoding'], packed.headers['content-encoding']],
          [undefined, 'gzip'],
        );
        assert.ok(gunzipSync(packed.bytes).equals(plain.bytes));
        assert.ok(packed.bytes.length < plain.bytes.length);
      }
    }
  });

  it('are sent only to those who take gzip, unless the setting is off', async () => {
    const encoding = async (...rest) =>
      (await post(xmlCall('wiki.getPage', 'page'), ...rest)).headers['content-encoding'];
    for (const refusing of ['deflate', 'identity', 'gzip;q=0'])
      assert.equal(await encoding(refusing), undefined);
    assert.equal(await encoding('br, GZIP;q=0.5'), 'gzip');
    const other = await startWiki({ compressReplies: false });
    await other.pages({ page: PAGE });
    assert.equal(await encoding('gzip', other), undefined);
  });

  it('never hold a new secret or a file', async () => {
    await site.admin.upload('a.png', png(PAGE));
    const read = call('wiki.getPage', ['page']);
    const boxed = (...calls) =>
      call('system.multicall', [calls.map(({ method, params }) => ({ methodName: method, params }))]);
    assert.equal((await post(boxed(read))).headers['content-encoding'], 'gzip');
    for (const other of [
      call('auth.createToken', ['name']),
      call('oauth.addConsumer', ['name']),
      call('wiki.getJsInfo', ['page']),
      call('core.getMedia', ['a.png']),
    ]) {
      for (const body of [[read, other], boxed(other, read)])
        assert.equal((await post(body)).headers['content-encoding'], undefined, other.method);
    }
    const page = await rawRequest(site.admin, 'GET', '/oauth/tokens', { 'Accept-Encoding': 'gzip' });
    assert.deepEqual([page.status, page.headers['content-encoding']], [200, undefined]);
  });

  it('are no shorter when the id repeats a part of the page', async () => {
    const length = async (id) => (await post(call('wiki.getPage', ['page'], id))).bytes.length;
    assert.equal(await length('password swordfish'), await length('password qxzjvkwyb'));
  });

  it('include the feed', async () => {
    for (const text of 'abcde') await site.pages({ 'ns:page': text });
    const get = (headers) => rawRequest(site.admin, 'GET', '/feed.php?ns=ns', headers);
    const packed = await get({ 'Accept-Encoding': 'gzip' });
    assert.equal(gunzipSync(packed.bytes).toString(), (await get()).text);
    assert.equal(packed.headers.vary, 'Accept-Encoding');
  });
});

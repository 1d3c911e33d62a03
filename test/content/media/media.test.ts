import assert from 'node:assert/strict';
import { hash, randomBytes } from 'node:crypto';
import { request } from 'node:http';
import { CHUNK_BYTES } from '../../../src/content/media/blob-store.js';
import { png } from '../../support/files.js';
import { signedHeader } from '../../support/oauth.js';
import { eventually } from '../../support/waiting.js';
import { useWiki } from '../../support/wiki.js';

describe('media', () => {
  const site = useWiki({ maxMediaBytes: '4MiB' });
  const put = (id, body, headers = {}, caller = site.admin) =>
    caller.fetch(`/media/${id}`, { method: 'PUT', body, headers });
  const bytesOf = async (reply) => Buffer.from(await reply.arrayBuffer());
  const rows = async (table) => (await site.wiki.database.reader(table).count('* as n'))[0].n;

  it('keeps every revision, through deletion', async () => {
    assert.equal(await site.admin.xml('wiki.putAttachment', 'Pics:One.PNG', png('1'), {}), 'pics:one.png');
    await assert.rejects(site.admin.xml('wiki.putAttachment', 'pics:one.png', png('2'), {}), {
      code: 236,
      faultString: /^File already exists/,
    });
    for (const same of [png('22'), png('22')]) await site.admin.upload('pics:one.png', same);
    assert.deepEqual(await site.admin.xml('wiki.getAttachment', 'pics:one.png'), png('22'));
    assert.equal(await site.admin.xml('wiki.deleteAttachment', 'pics:one.png'), 0);
    await assert.rejects(site.admin.xml('wiki.deleteAttachment', 'pics:one.png'), { code: 233 });
    const history = await site.admin.call('core.getMediaHistory', 'pics:one.png');
    assert.deepEqual(
      history.map(({ type, sizechange }) => type + sizechange),
      ['D-10', 'E1', 'C9'],
    );
    assert.deepEqual(await site.admin.download('pics:one.png', history[2].revision), png('1'));
  });

  it('refuses a forbidden extension, a picture that is none, bad base64 and nothing', async () => {
    const refusals = [
      ['a.html', 'PGI+', 236],
      ['a', 'PGI+', 236],
      ['a.jpg', png('x').toString('base64'), 236],
      ['a.pdf', '?', 234],
      ['a.pdf', '', 235],
      ['?', 'PGI+', 231],
    ];
    for (const [id, data, code] of refusals)
      await assert.rejects(site.admin.call('core.saveMedia', id, data), { code }, id);
    assert.equal((await put('a.gif', '<html>')).status, 415);
    assert.deepEqual(await site.admin.call('core.listMedia'), []);
  });

  it('will not delete a file that even a hidden page uses', async () => {
    await site.admin.upload('used.png', png('u'));
    await site.pages({ 'hidden:page': '[[x|{{:used.png}}]]' });
    await site.rules('* cleaner 16', 'hidden:* cleaner 0');
    const cleaner = await site.user('cleaner');
    await assert.rejects(
      cleaner.call('core.deleteMedia', 'used.png'),
      ({ code, message }) => code === 232 && !message.includes('hidden'),
    );
    assert.deepEqual(
      [
        await cleaner.call('core.getMediaUsage', 'used.png'),
        await site.admin.call('core.getMediaUsage', 'used.png'),
      ],
      [[], ['hidden:page']],
    );
  });

  it('filters by a pattern that cannot backtrack', async () => {
    await site.admin.upload(`re:${'a'.repeat(200)}.pdf`, png('x'));
    const count = async (pattern) => (await site.admin.call('core.listMedia', 're', pattern)).length;
    assert.deepEqual(
      [await count('/\\.PDF$/i'), await count('/\\.PDF$/'), await count('#(a+)+b#')],
      [1, 0, 0],
    );
    await assert.rejects(count('/(a)\\1/'), { code: -32602, message: /pattern/ });
  });

  it('streams up and down in ranges across chunks, and stores equal content once', async () => {
    const content = randomBytes(2.5 * CHUNK_BYTES);
    const before = await rows('blob_chunks');
    assert.deepEqual(
      [(await put('big.zip', content)).status, (await put('twin.zip', content)).status],
      [201, 201],
    );
    assert.deepEqual([await rows('blob_chunks'), await rows('uploads')], [before + 3, 0]);
    assert.ok(content.equals(await bytesOf(await site.admin.fetch('/lib/exe/fetch.php?media=twin.zip'))));

    const part = await site.admin.fetch('/media/big.zip', {
      headers: { Range: `bytes=${CHUNK_BYTES - 2}-${CHUNK_BYTES + 1}` },
    });
    assert.deepEqual(
      [part.status, await bytesOf(part)],
      [206, content.subarray(CHUNK_BYTES - 2, CHUNK_BYTES + 2)],
    );
    assert.equal(
      (await site.admin.fetch('/media/big.zip', { headers: { Range: 'bytes=9999999-' } })).status,
      416,
    );
    const head = await site.admin.fetch('/media/big.zip', { method: 'HEAD' });
    assert.deepEqual(
      ['content-length', 'content-type', 'etag'].map((name) => head.headers.get(name)),
      [String(content.length), 'application/zip', `"${hash('md5', content)}"`],
    );
  });

  it('honours If-Match and If-None-Match', async () => {
    const etag = (await put('c.txt', 'one', { 'If-None-Match': '*' })).headers.get('etag');
    assert.equal((await put('c.txt', 'two', { 'If-None-Match': '*' })).status, 412);
    assert.equal(
      (await site.admin.fetch('/media/c.txt', { headers: { 'If-None-Match': etag } })).status,
      304,
    );
    const racing = await Promise.all(
      ['two', 'three'].map((text) => put('c.txt', text, { 'If-Match': etag })),
    );
    assert.deepEqual(racing.map(({ status }) => status).sort(), [200, 412]);
  });

  it('serves an SVG sandboxed, under the rules, and never an outside URL', async () => {
    await put('x.svg', '<svg onload="alert(1)"/>');
    const { headers } = await site.admin.fetch('/media/x.svg');
    assert.match(headers.get('content-security-policy'), /^sandbox; default-src 'none'/);
    assert.equal(headers.get('x-content-type-options'), 'nosniff');
    for (const id of ['x.svg', 'absent.svg'])
      assert.equal((await site.anonymous.fetch(`/media/${id}`)).status, 401);
    assert.equal(
      (await site.admin.fetch(`/lib/exe/fetch.php?media=${encodeURIComponent(`${site.url}/healthz`)}`))
        .status,
      404,
    );
  });

  it('leaves nothing of an upload that breaks off, is too large or fails its signature', async () => {
    const before = await rows('blob_chunks');
    const broken = request(`${site.url}/media/lost.zip`, { method: 'PUT', headers: site.admin.headers }).on(
      'error',
      () => undefined,
    );
    broken.write(randomBytes(4 * CHUNK_BYTES));
    await eventually(async () => (await rows('blob_chunks')) > before);
    assert.equal(await site.admin.call('wiki.putPage', 'meanwhile', 'saved'), true);
    broken.destroy();
    assert.equal((await put('lost.zip', randomBytes(5 * 2 ** 20))).status, 413);
    const signed = signedHeader(await site.oauth(), {
      url: `${site.url}/media/lost.zip`,
      method: 'PUT',
      body: 'other',
    });
    assert.equal((await put('lost.zip', randomBytes(3 * CHUNK_BYTES), signed, site.anonymous)).status, 401);
    await eventually(async () => (await rows('blob_chunks')) === before && (await rows('uploads')) === 0);
    assert.equal((await site.admin.fetch('/media/lost.zip')).status, 404);
  });

  it('sweeps up the chunks of a server that died', async () => {
    const { writer } = site.wiki.database;
    await writer('uploads').insert({ upload_id: 'dead', touched_at: 1 });
    await writer('blob_chunks').insert({ upload_id: 'dead', position: 0, bytes: Buffer.from('x') });
    await site.wiki.housekeeping.sweep();
    assert.deepEqual(await writer('blob_chunks').where({ upload_id: 'dead' }), []);
  });
});

describe('files that hold XML or mail', () => {
  const site = useWiki();

  it('are taken, and served only as downloads in a sandbox', async () => {
    const content = Buffer.from(
      '<html xmlns="http://www.w3.org/1999/xhtml"><script>alert(1)</script></html>',
    );
    for (const id of ['a.xml', 'a.eml', 'a.drawio', 'a.xmp']) {
      await site.admin.upload(id, content);
      const { headers } = await site.admin.fetch(`/media/${id}`);
      assert.match(
        `${headers.get('content-disposition')} ${headers.get('content-security-policy')}`,
        /^attachment.* sandbox;/,
      );
    }
  });
});

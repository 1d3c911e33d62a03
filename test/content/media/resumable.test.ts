import assert from 'node:assert/strict';
import { randomBytes } from 'node:crypto';
import { DefaultHttpStack, Upload } from 'tus-js-client';
import { CHUNK_BYTES } from '../../../src/content/media/blob-store.js';
import { Caller } from '../../support/caller.js';
import { wikiwire } from '../../support/cli.js';
import { newDatabase } from '../../support/database.js';
import { png } from '../../support/files.js';
import { signedHeader } from '../../support/oauth.js';
import { md5, tusOf } from '../../support/tus.js';
import { eventually, range } from '../../support/waiting.js';
import { startWiki, useWiki } from '../../support/wiki.js';

const CONTENT = randomBytes(2.5 * CHUNK_BYTES);
const SIZE = CONTENT.length;

const refusalOf = async (replying) => {
  const reply = await replying;
  return `${reply.status} ${(await reply.json()).error.message}`;
};
const chunkCount = async ({ wiki }) => (await wiki.database.reader('blob_chunks').pluck('position')).length;

/** A body that gives these bytes and then waits, until `close` gives the rest or `cut` breaks it. */
function pausingBody(bytes) {
  let source;
  const body = new ReadableStream({ start: (controller) => (source = controller).enqueue(bytes) });
  return {
    body,
    cut: () => source.error(new Error('cut')),
    close: (rest) => (source.enqueue(rest), source.close()),
  };
}

describe('resumable uploads', () => {
  const site = useWiki({ maxMediaBytes: 4 * CHUNK_BYTES, maxOpenUploads: 3 });
  let tus;
  beforeEach(async () => (tus = tusOf(await site.bearer())));
  const assertStored = async (id, content = CONTENT) =>
    assert.equal(md5(await site.admin.download(id)), md5(content));
  const assertAbsent = (id) => assert.rejects(site.admin.download(id), { code: 221 });

  for (const [how, options] of Object.entries({
    'in one request': {},
    'in parts of an odd size': { chunkSize: 300_001 },
    'that begins with the creation': { uploadDataDuringCreation: true, chunkSize: CHUNK_BYTES },
    'that is whole in the creation': { uploadDataDuringCreation: true },
    'without PATCH': { overridePatchMethod: true },
  })) {
    it(`take a file from tus-js-client ${how}`, async () => {
      const target = {
        endpoint: `${site.url}/uploads`,
        headers: site.admin.headers,
        metadata: { filename: 'Mon Été.ZIP' },
      };
      await new Promise((onSuccess, onError) =>
        new Upload(CONTENT, { ...target, ...options, retryDelays: null, onSuccess, onError }).start(),
      );
      await assertStored('mon_ete.zip');
      assert.equal(await chunkCount(site), 3);
    });
  }

  describe('from tus-js-client', () => {
    const send = (content, metadata, options = {}) =>
      new Promise((resolve, onError) => {
        const target = { endpoint: `${site.url}/uploads`, headers: site.admin.headers, metadata };
        const onSuccess = () => resolve(upload.url);
        const upload = new Upload(content, { ...target, retryDelays: [0], onSuccess, onError, ...options });
        upload.start();
      });

    it('store a file whose finished upload the client remembers, under another id or after a deletion', async () => {
      const uploadUrl = await send(CONTENT, { id: 'a.zip' });
      await send(CONTENT, { id: 'b.zip' }, { uploadUrl });
      await assertStored('b.zip');
      await site.admin.call('core.deleteMedia', 'a.zip');
      await send(CONTENT, { id: 'a.zip' }, { uploadUrl });
      await assertStored('a.zip');
    });

    for (const condition of [{}, { 'If-None-Match': '*' }]) {
      it(`store a file once when the last reply is lost, with the headers ${JSON.stringify(condition)}`, async () => {
        const verbs = [];
        const httpStack = new DefaultHttpStack();
        const create = httpStack.createRequest.bind(httpStack);
        httpStack.createRequest = (verb, url) => {
          const request = create(verb, url);
          const sendOnce = request.send.bind(request);
          if (verbs.push(verb) === 2)
            request.send = (body) => sendOnce(body).then(() => Promise.reject(new Error('lost')));
          return request;
        };
        await send(CONTENT, { id: 'a.zip' }, { httpStack, headers: { ...site.admin.headers, ...condition } });
        assert.deepEqual(verbs, ['POST', 'PATCH', 'HEAD', 'POST', 'PATCH']);
        await assertStored('a.zip');
        assert.equal((await site.admin.call('core.getMediaHistory', 'a.zip')).length, 1);
      });
    }

    it('let no other content pass for the repetition of a conditional upload', async () => {
      const headers = { ...site.admin.headers, 'If-None-Match': '*' };
      await send(Buffer.from('one'), { id: 'a.txt' }, { headers });
      await assert.rejects(send(Buffer.from('two'), { id: 'a.txt' }, { headers }), /response code: 412/);
      await assertStored('a.txt', 'one');
    });

    it('store an empty file, which can be read, checked and copied', async () => {
      await site.admin.upload('a.txt', Buffer.from('full'));
      for (const id of ['a.txt', 'b.txt']) await send(Buffer.alloc(0), { id });
      const database = await newDatabase();
      for (const command of [['check'], ['copy', '--to', database]]) {
        const { status, stdout, stderr } = await wikiwire([...command, '--database', site.database]);
        assert.equal(status, 0, stdout + stderr);
      }
      for (const { admin } of [site, await startWiki({ database })]) {
        const reply = await admin.fetch('/media/a.txt');
        assert.deepEqual(
          [reply.status, await reply.text(), await admin.call('core.getMedia', 'b.txt')],
          [200, '', ''],
        );
        assert.deepEqual(
          (await admin.call('core.listMedia', '')).map(({ id, size }) => `${id} ${size}`),
          ['a.txt 0', 'b.txt 0'],
        );
      }
    });

    it('make namespaces of `namespace` and of the folders in `relativePath`, unless there is an `id`', async () => {
      for (const [metadata, id] of [
        [{ filename: 'new.txt', relativePath: '/My Trip/day 1/old.txt' }, 'my_trip:day_1:new.txt'],
        [{ filename: 'a.txt', relativePath: '../up/a.txt', namespace: 'team' }, 'team:up:a.txt'],
        [{ filename: 'a.txt', relativePath: null }, 'a.txt'],
        [{ filename: 'a.txt', relativePath: 'x/a.txt', namespace: 'y', id: 'own.txt' }, 'own.txt'],
      ]) {
        await send(Buffer.from(id), metadata);
        await assertStored(id, id);
      }
    });
  });

  it('tell their terms to anyone, and let a browser on an allowed origin read their headers', async () => {
    const { headers } = await site.anonymous.fetch('/uploads', { method: 'OPTIONS' });
    assert.deepEqual(
      ['tus-version', 'tus-max-size'].map((name) => headers.get(name)),
      ['1.0.0', String(4 * CHUNK_BYTES)],
    );
    const Origin = 'https://app.example';
    const open = await startWiki({ corsOrigins: [Origin] });
    const reply = await tusOf(open.admin).create({ id: 'a.zip' }, 5, { Origin });
    assert.match(reply.headers.get('access-control-expose-headers'), /Location.*Upload-Offset/);
    const asking = {
      Origin,
      'Access-Control-Request-Method': 'PATCH',
      'Access-Control-Request-Headers': 'upload-offset',
    };
    const preflight = await fetch(reply.headers.get('location'), { method: 'OPTIONS', headers: asking });
    assert.match(preflight.headers.get('access-control-allow-methods'), /PATCH.*DELETE|DELETE.*PATCH/);
    assert.match(preflight.headers.get('access-control-allow-headers'), /upload-offset/i);
  });

  it('go on in another process from what a broken request brought, and show no file until the end', async () => {
    const path = await tus.begin('a.zip', SIZE);
    const { body, cut } = pausingBody(CONTENT.subarray(0, CHUNK_BYTES + 1000));
    const sending = tus.append(path, 0, body);
    await eventually(async () => (await tus.offset(path)) === CHUNK_BYTES);
    cut();
    await assert.rejects(sending);
    await eventually(async () => (await tus.offset(path)) === CHUNK_BYTES + 1000);
    await site.wiki.housekeeping.sweep();
    await assertAbsent('a.zip');

    const other = tusOf((await startWiki({ database: site.database })).admin);
    const reply = await other.append(path, CHUNK_BYTES + 1000, CONTENT.subarray(CHUNK_BYTES + 1000));
    assert.deepEqual([reply.status, reply.headers.get('upload-offset')], [204, String(SIZE)]);
    await assertStored('a.zip');
    assert.equal(await tus.offset(path), 'status 404');
    const { status, stdout } = await wikiwire(['check', '--database', site.database]);
    assert.equal(status, 0, stdout);
  });

  it('let a new request take over from one that hangs, which then adds nothing', async () => {
    const path = await tus.begin('a.zip', SIZE);
    const { body, close } = pausingBody(CONTENT.subarray(0, CHUNK_BYTES + 10));
    const hanging = tus.append(path, 0, body);
    await eventually(async () => (await tus.offset(path)) === CHUNK_BYTES);
    await tus.append(path, CHUNK_BYTES, CONTENT.subarray(CHUNK_BYTES));
    close(Buffer.alloc(SIZE - CHUNK_BYTES - 10));
    assert.match(await refusalOf(hanging), /^409 /);
    await assertStored('a.zip');
  });

  it('check the right, the extension and the size before the first byte', async () => {
    const reader = tusOf(await site.bearer(site.admin, { scopes: ['read'] }));
    await site.rules('* @user 4');
    for (const [reply, expected] of [
      [tusOf(site.anonymous).create({ id: 'a.zip' }, 5), /^401 /],
      [tusOf(await site.user('ann')).create({ id: 'a.zip' }, 5), /permissions to upload/],
      [reader.create({ id: 'a.zip' }, 5), /^403 .*media/],
      [tus.create({ id: 'a.exe' }, 5), /extension is forbidden/],
      [tus.create({ id: 'a.zip' }, 4 * CHUNK_BYTES + 1), /^413 .*maxMediaBytes/],
      [tus.create({ id: 'a.png' }, 0), /did not match/],
      [tus.create({ id: 'a.zip' }, '-1'), /^400 .*Upload-Length/],
      [tus.create({ name: 'a.zip' }, 5), /as `id`/],
      [tus.create({ id: 'a\0.zip' }, 5), /as `id`/],
      [tus.create({ id: 'a.zip', md5: 'f00' }, 5), /^400 .*32 hexadecimal/],
      [tus.create({}, 5, { 'Upload-Metadata': 'id a.zip' }), /^400 .*base64/],
      [tus.create({ id: 'a.zip' }, 5, { 'Tus-Resumable': '0.2.2' }), /^412 .*Tus-Resumable/],
    ])
      assert.match(await refusalOf(reply), expected);
    assert.deepEqual(await site.wiki.database.reader('resumable_uploads'), []);
  });

  it('check the right again at the end, and can be finished once it is back', async () => {
    await site.rules('* @user 8');
    const ann = tusOf(await site.user('ann'));
    const path = await ann.begin('a.zip', SIZE);
    const { body, close } = pausingBody(CONTENT.subarray(0, CHUNK_BYTES + 10));
    const sending = ann.append(path, 0, body);
    await eventually(async () => (await ann.offset(path)) === CHUNK_BYTES);
    await site.rules('* @user 4');
    close(CONTENT.subarray(CHUNK_BYTES + 10));
    assert.match(await refusalOf(sending), /permissions to upload/);
    await assertAbsent('a.zip');
    await site.rules('* @user 8');
    const offset = await ann.offset(path);
    await ann.append(path, offset, CONTENT.subarray(offset));
    await assertStored('a.zip');
  });

  it('check the extension and the size again in the process that goes on', async () => {
    const path = await tus.begin('a.zip', SIZE);
    for (const [settings, expected] of [
      [{ mediaExtensions: ['png'] }, /extension is forbidden/],
      [{ maxMediaBytes: 1000 }, /maxMediaBytes/],
    ]) {
      const stricter = await startWiki({ ...settings, database: site.database });
      assert.match(await refusalOf(tusOf(stricter.admin).append(path, 0, 'x')), expected);
    }
  });

  it('refuse a part that does not fit, and keep what they have', async () => {
    const path = await tus.begin('a.txt', 10);
    await tus.append(path, 0, '01234');
    assert.match(await refusalOf(tus.append(path, 3, '3456789')), /^409 .*5 bytes, not 3/);
    assert.match(await refusalOf(tus.append(path, 5, '56789!')), /^413 .*5 more bytes/);
    assert.match(
      await refusalOf(tus.append(path, 5, new Blob(['56789!']).stream())),
      /^413 .*announced with 10/,
    );
    assert.match(await refusalOf(tus.append(path, 5, '56789', { 'Content-Type': 'text/plain' })), /^415 /);
    assert.equal((await tus.append(path, 5, '56789')).status, 204);
    await assertStored('a.txt', '0123456789');
  });

  it('end when the content does not match its extension or the announced hash', async () => {
    const paths = [await tus.begin('a.png', SIZE), await tus.begin('a.zip', SIZE, {}, { md5: md5('other') })];
    for (const path of paths) {
      assert.match(await refusalOf(tus.append(path, 0, CONTENT)), /did not match/);
      assert.equal(await tus.offset(path), 'status 404');
    }
    assert.deepEqual([await site.admin.call('core.listMedia', ''), await chunkCount(site)], [[], 0]);
  });

  it('replace a file, but under a condition only the one that was there at the start', async () => {
    await site.admin.upload('a.png', png('1'));
    assert.match(await refusalOf(tus.create({ id: 'a.png' }, 9, { 'If-None-Match': '*' })), /^412 /);
    const careful = await tus.begin('a.png', 9, { 'If-Match': `"${md5(png('1'))}"` });
    await tus.append(await tus.begin('a.png', 9), 0, png('2'));
    assert.match(await refusalOf(tus.append(careful, 0, png('3'))), /^412 .*changed since/);
    await assertStored('a.png', png('2'));
  });

  it('store the same content once, and keep the file when the finished upload is deleted', async () => {
    for (const id of ['a.zip', 'a.zip', 'b.zip']) {
      const path = await tus.begin(id, SIZE);
      await tus.append(path, 0, CONTENT);
      assert.equal((await tus.send('DELETE', path)).status, 204);
      await site.wiki.housekeeping.sweep();
      await assertStored(id);
    }
    assert.deepEqual(
      [await chunkCount(site), (await site.admin.call('core.getMediaHistory', 'a.zip')).length],
      [3, 1],
    );
  });

  it('exist only for their owner, with any of their credentials', async () => {
    const path = await tus.begin('a.txt', 2);
    const other = await site.user('other', ['admin']);
    const theirs = tusOf(other);
    assert.equal(await theirs.offset(path), 'status 404');
    assert.equal((await theirs.append(path, 0, 'no')).status, 404);
    assert.equal((await theirs.send('DELETE', path)).status, 404);
    const listOf = async (caller) => (await (await caller.fetch('/uploads')).json()).uploads;
    assert.deepEqual(await listOf(other), []);
    assert.deepEqual(
      (await listOf(site.admin)).map(({ key, id, offset }) => [`/uploads/${key}`, id, offset]),
      [[path, 'a.txt', 0]],
    );
    assert.equal((await tusOf(site.admin).append(path, 0, 'ok')).status, 204);
    assert.deepEqual(await listOf(site.admin), []);
  });

  it('count nothing of a part whose OAuth signature does not cover it', async () => {
    const credentials = await site.oauth();
    const path = await tus.begin('a.zip', SIZE);
    const signing = (body) =>
      tusOf(new Caller(site.url, signedHeader(credentials, { url: site.url + path, method: 'PATCH', body })));
    const [first, rest] = ['a'.repeat(2 * CHUNK_BYTES), 'b'.repeat(SIZE - 2 * CHUNK_BYTES)];
    assert.equal((await signing(first).append(path, 0, first.toUpperCase())).status, 401);
    assert.equal(await tus.offset(path), 0);
    await signing(first).append(path, 0, first);
    assert.equal((await signing(rest).append(path, first.length, rest.toUpperCase())).status, 401);
    await signing(rest).append(path, first.length, rest);
    await assertStored('a.zip', first + rest);
  });

  it('are limited for each user, also when begun at once', async () => {
    const replies = await Promise.all(range(5).map((n) => tus.create({ id: `${n}.zip` }, 5)));
    assert.deepEqual(replies.map(({ status }) => status).sort(), [201, 201, 201, 413, 413]);
    assert.match(await refusalOf(replies.find(({ ok }) => !ok)), /maxOpenUploads/);
    await tusOf(await site.user('other', ['admin'])).begin('a.zip', 5);
    await tus.send('DELETE', new URL(replies.find(({ ok }) => ok).headers.get('location')).pathname);
    await tus.begin('a.zip', 5);
  });

  it('expire when abandoned, and leave nothing behind but finished files', async () => {
    const [abandoned, finished] = [await tus.begin('a.zip', SIZE), await tus.begin('b.zip', SIZE)];
    const { headers } = await tus.append(abandoned, 0, CONTENT.subarray(0, CHUNK_BYTES + 5));
    assert.ok(Math.abs(Date.parse(headers.get('upload-expires')) - Date.now() - 86_400_000) < 60_000);
    await tus.append(finished, 0, CONTENT);
    await site.wiki.database.writer('resumable_uploads').update({ expires_at: Date.now() - 1 });
    assert.equal(await tus.offset(abandoned), 'status 404');
    await site.wiki.housekeeping.sweep();
    assert.deepEqual([await chunkCount(site), await site.wiki.database.reader('resumable_uploads')], [3, []]);
    await assertStored('b.zip');
  });
});

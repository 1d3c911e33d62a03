import assert from 'node:assert/strict';
import { connect } from 'node:net';
import { EventSourceParserStream } from 'eventsource-parser/stream';
import { SaxesParser } from 'saxes';
import { png } from '../../support/files.js';
import { signedHeader } from '../../support/oauth.js';
import { eventually, range } from '../../support/waiting.js';
import { startWiki, useWiki } from '../../support/wiki.js';

async function follow(caller, path = '/changes', headers = {}) {
  const reply = await caller.fetch(path, { headers });
  assert.equal(reply.headers.get('content-type'), 'text/event-stream');
  const events = reply.body
    .pipeThrough(new TextDecoderStream())
    .pipeThrough(new EventSourceParserStream())
    .getReader();
  const next = async () => {
    const { value } = await events.read();
    return value && { cursor: value.id, ...JSON.parse(value.data) };
  };
  return { next, close: () => events.cancel() };
}

describe('following changes', () => {
  const site = useWiki();
  let reader;
  beforeEach(async () => {
    reader = await site.user('reader');
    await site.rules('secret:* @user 0');
    await site.pages({ 'a:one': '1', 'secret:x': '2' });
    await site.admin.upload('a:pic.png', png('p'));
    await site.admin.call('wiki.putPage', 'b', '3', { sum: '<b>&\u0001]]>' });
  });

  it('lists pages and media that the caller may read, by namespace and cursor', async () => {
    const first = await reader.call('wiki.getChanges', { limit: 2 });
    assert.deepEqual(
      first.changes.map(({ kind, id }) => `${kind} ${id}`),
      ['page a:one', 'media a:pic.png'],
    );
    assert.deepEqual(
      (await reader.call('wiki.getChanges', { cursor: first.cursor })).changes.map(({ id }) => id),
      ['b'],
    );
    assert.equal((await reader.call('wiki.getChanges', { namespace: 'a' })).changes.length, 2);
    await assert.rejects(reader.call('wiki.getChanges', { cursor: 'x' }), { code: -32602 });
  });

  it('gives them as well-formed Atom, newest first', async () => {
    const xml = await (await reader.fetch('/feed.php')).text();
    new SaxesParser().write(xml).close();
    assert.deepEqual(
      Array.from(xml.matchAll(/<entry>.*?<title>([^<]*)/g), ([, id]) => id),
      ['b', 'a:pic.png', 'a:one'],
    );
    assert.doesNotMatch(await (await site.anonymous.fetch('/feed.php')).text(), /<entry>/);
  });

  it("streams another server's saves, and resumes after the last event", async () => {
    const other = await startWiki({ database: site.database });
    const stream = await follow(reader);
    await other.pages({ 'secret:y': '1', live: '2', later: '3' });
    const { id, cursor } = await stream.next();
    await stream.close();
    const resumed = await follow(reader, '/changes', { 'Last-Event-ID': cursor });
    const fromStart = await follow(reader, '/changes?cursor=');
    assert.deepEqual(
      [id, (await resumed.next()).id, (await fromStart.next()).id],
      ['live', 'later', 'a:one'],
    );
    await Promise.all([resumed.close(), fromStart.close(), other.stop()]);
  });

  it('drops a reader whose token is revoked, whether Bearer or OAuth', async () => {
    const signed = signedHeader(await site.oauth('reader'), { url: `${site.url}/changes`, method: 'GET' });
    const streams = [await follow(await site.bearer(reader)), await follow(site.with(signed))];
    for (const { id } of await reader.call('auth.listTokens')) await reader.call('auth.revokeToken', id);
    await site.pages({ unseen: 'x' });
    assert.deepEqual(await Promise.all(streams.map((stream) => stream.next())), [undefined, undefined]);
  });

  it('follows the rights and the expiry of an open stream, whether Bearer or OAuth', async () => {
    const signed = signedHeader(await site.oauth('reader'), { url: `${site.url}/changes`, method: 'GET' });
    const streams = [await follow(await site.bearer(reader)), await follow(site.with(signed))];
    const next = () => Promise.all(streams.map(async (stream) => (await stream.next())?.id));
    await site.bearer();
    await site.rules('open @ALL 1');
    await site.admin.call('auth.updateUser', 'reader', { groups: ['guests'] });
    // A stream may be between checking its reader and reading the log. After this change it has checked again.
    await site.pages({ open: '1' });
    assert.deepEqual(await next(), ['open', 'open']);
    await site.pages({ unseen: 'x', open: '2' });
    assert.deepEqual(await next(), ['open', 'open']);
    await site.wiki.database.write(async ({ knex, state }) => {
      await knex('tokens').where({ login: 'reader' }).update({ expires_at: Date.now() });
      state.accessEpoch++;
    });
    assert.deepEqual(await next(), [undefined, undefined]);
  });

  it('ends streams when the server stops', async () => {
    const other = await startWiki();
    const stream = await follow(other.admin);
    await other.stop();
    assert.equal(await stream.next(), undefined);
  });

  it('drops a reader that does not read, which frees its place', async () => {
    const other = await startWiki({ stallSeconds: 1, maxStreams: 1, maxSummaryLength: 1e6 });
    await other.admin.call(
      'wiki.edit',
      range(40).map((n) => ({ id: `p${n}`, text: 'x' })),
      { sum: 's'.repeat(500_000) },
    );
    const socket = connect(new URL(other.url).port, '127.0.0.1').on('error', () => undefined);
    socket.write(
      `GET /changes?cursor= HTTP/1.1\r\nHost: x\r\nAuthorization: ${other.admin.headers.Authorization}\r\n\r\n`,
    );
    await new Promise((resolve) => socket.once('readable', resolve));
    const status = async () => (await other.admin.fetch('/changes', { method: 'HEAD' })).status;
    assert.equal(await status(), 503);
    await eventually(async () => (await status()) === 200);
    socket.destroy();
    await other.stop();
  });
});

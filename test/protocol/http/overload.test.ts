import assert from 'node:assert/strict';
import { once } from 'node:events';
import { connect } from 'node:net';
import { eventually, range } from '../../support/waiting.js';
import { startWiki, useWiki } from '../../support/wiki.js';

describe('overload', () => {
  const open = (site, head) => {
    const socket = connect(new URL(site.url).port, '127.0.0.1').on('error', () => undefined);
    socket.write(head);
    return socket.resume();
  };
  const signedIn = ({ Authorization }) => (Authorization ? `Authorization: ${Authorization}\r\n` : '');
  const unfinished = (sent, { headers } = { headers: {} }) =>
    `POST /jsonrpc HTTP/1.1\r\nHost: x\r\n${signedIn(headers)}Content-Type: application/json\r\nContent-Length: 99999\r\n\r\n${' '.repeat(sent)}`;

  for (const limit of [{ maxRequests: 2 }, { maxBufferedBytes: 20_010 }]) {
    it(`gives 503 with Retry-After past ${Object.keys(limit)}, and recovers`, async () => {
      const site = await startWiki(limit);
      const holders = [await site.user('kim'), await site.user('lee')];
      const ask = () => site.anonymous.json({ jsonrpc: '2.0', id: 1, method: 'core.getAPIVersion' });
      const askBesideTwoUnfinished = async () => {
        const sockets = holders.map((holder) => open(site, unfinished(10_000, holder)));
        await Promise.all(sockets.map((socket) => once(socket, 'connect')));
        const reply = await ask();
        for (const socket of sockets) socket.destroy();
        return reply.status === 503 && reply;
      };
      // The question can overtake one of the two, which is then refused in its place.
      const refused = await eventually(askBesideTwoUnfinished);
      assert.equal(refused.headers['retry-after'], '1');
      await eventually(async () => (await ask()).status === 200);
      await site.stop();
    });
  }

  it('hangs up on clients that stall before, in or after their headers', async () => {
    const site = await startWiki({ stallSeconds: 1 });
    const sockets = ['', 'POST /jsonrpc HTTP/1.1\r\nHost', unfinished(1)].map((head) => open(site, head));
    await eventually(() => sockets.every((socket) => socket.closed));
    await site.stop();
  });

  it('stops running a batch once its answers fill the reply', async () => {
    const site = await startWiki({ maxBodyBytes: 20_000 });
    await site.pages({ large: 'x'.repeat(15_000) });
    const answers = await site.admin.call(
      'system.multicall',
      range(3).map(() => ({ methodName: 'wiki.getPage', params: ['large'] })),
    );
    assert.deepEqual(
      answers.map((answer) => answer.faultCode),
      [undefined, undefined, -32001],
    );
    await site.stop();
  });

  for (const limit of [{ maxRequests: 10 }, { maxBufferedBytes: 100_000 }]) {
    it(`leaves others room when one caller asks for all of ${Object.keys(limit)}`, async () => {
      const site = await startWiki(limit);
      const [kim, lee] = [await site.user('kim'), await site.user('lee')];
      const sockets = [];
      await eventually(
        async () => sockets.push(open(site, unfinished(10_000, kim))) && (await kim.who()) === 503,
      );
      assert.equal(await eventually(async () => (await lee.who()) === 'lee' && kim.who()), 503);
      for (const socket of sockets) socket.destroy();
      await eventually(async () => (await kim.who()) === 'kim');
    });
  }

  it('reserves memory for a file before reading it, until its reply is sent', async () => {
    const site = await startWiki({ maxBufferedBytes: '50MiB' });
    await site.admin.fetch('/media/large.zip', { method: 'PUT', body: Buffer.alloc(30 * 2 ** 20, 'a') });
    const body = '["large.zip"]';
    const unread = open(
      site,
      `POST /jsonrpc/wiki.getAttachment HTTP/1.1\r\nHost: x\r\n${signedIn(site.admin.headers)}` +
        `Content-Type: application/json\r\nContent-Length: ${body.length}\r\n\r\n${body}`,
    ).pause();
    await once(unread, 'readable');

    const reads = [];
    const { blobs } = site.wiki.media;
    const read = blobs.read.bind(blobs);
    blobs.read = (...args) => (reads.push(args), read(...args));
    for (const method of ['wiki.getAttachment', 'core.getMedia'])
      await assert.rejects(site.admin.call(method, 'large.zip'), {
        status: 503,
        message: /maxBufferedBytes/,
      });
    assert.deepEqual([reads, await site.admin.who()], [[], 'admin']);

    unread.destroy();
    assert.equal((await eventually(() => site.admin.download('large.zip'))).length, 30 * 2 ** 20);
  });

  it("stops running a batch whose answers would take others' memory", async () => {
    const site = await startWiki({ maxBufferedBytes: 1_000_000 });
    await site.pages({ large: 'x'.repeat(100_000) });
    const batch = range(6).map(() => ({ methodName: 'wiki.getPage', params: ['large'] }));
    const codes = async () =>
      (await site.admin.call('system.multicall', batch)).map(({ faultCode }) => faultCode ?? 0);
    assert.deepEqual(await codes(), [0, 0, 0, 0, 0, 0]);
    const other = open(site, unfinished(10));
    assert.deepEqual(
      await eventually(async () => (await codes()).includes(-32002) && codes()),
      [0, 0, 0, -32002, -32002, -32002],
    );
    other.destroy();
  });

  it('gives a newcomer the stream of an anonymous caller, or of one who has many more', async () => {
    const site = await startWiki({ maxStreams: 3 });
    const [kim, lee] = [await site.user('kim'), await site.user('lee')];
    const opened = async (caller, count) => {
      const replies = [];
      while (replies.length < count) replies.push(await caller.fetch('/changes'));
      return replies;
    };
    const statuses = (replies) => replies.map(({ status }) => status);
    const anonymous = await opened(site.anonymous, 4);
    assert.deepEqual(statuses(anonymous), [200, 200, 200, 503]);
    const kims = await opened(kim, 4);
    assert.deepEqual(statuses([...kims, ...(await opened(site.anonymous, 1))]), [200, 200, 200, 503, 503]);
    assert.deepEqual(statuses(await opened(lee, 2)), [200, 503]);
    // Those that gave way end cleanly, and have said where to resume.
    for (const reply of [...anonymous.slice(0, 3), kims[0]])
      assert.match(await reply.text(), /^retry: 1000\nid: /);
  });
});

describe('the rate limit', () => {
  const site = useWiki({ maxCallsPerMinute: 3 });

  it('gives each caller their own calls, on every route, and says when to come back', async () => {
    const [kim, lee] = [await site.user('kim'), await site.user('lee')];
    assert.deepEqual(
      [await kim.who(), await kim.who(), (await kim.fetch('/feed.php')).status],
      ['kim', 'kim', 200],
    );
    await assert.rejects(kim.call('core.whoAmI'), {
      status: 429,
      code: -32003,
      message: /maxCallsPerMinute is 3/,
    });
    const refused = await kim.fetch('/media/a.png');
    assert.equal(refused.status, 429);
    assert.ok(
      range(21)
        .slice(1)
        .includes(Number(refused.headers.get('retry-after'))),
    );
    assert.deepEqual([await lee.who(), (await kim.fetch('/healthz')).status], ['lee', 200]);
  });

  it('runs a batch whole, and counts each of its calls', async () => {
    const answers = await site.admin.call(
      'system.multicall',
      range(8).map(() => ({ methodName: 'core.getAPIVersion' })),
    );
    assert.deepEqual(
      answers,
      range(8).map(() => [14]),
    );
    await assert.rejects(site.admin.call('core.whoAmI'), ({ data }) => data.retryAfter > 60);
  });
});

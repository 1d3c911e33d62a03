import assert from 'node:assert/strict';
import { basic, Caller } from '../../support/caller.js';
import { serve } from '../../support/cli.js';
import { newDatabase } from '../../support/database.js';
import { assistantOf, CLIENT_INFO, toolCall } from '../../support/mcp.js';
import { eventually } from '../../support/waiting.js';
import { startWiki, useWiki } from '../../support/wiki.js';

const LIST = { jsonrpc: '2.0', id: 1, method: 'tools/list' };
const send = (caller, message, headers = {}) => caller.json(message, '/mcp').set(headers);

describe('/mcp', () => {
  const site = useWiki({ corsOrigins: ['https://app.example'], maxBatchCalls: 4, maxBodyBytes: 100_000 });

  it('needs no session, and offers no stream', async () => {
    await site.pages({ start: 'Hello' });
    const { status, headers, body } = await send(site.admin, toolCall('read_page', { id: 'start' }));
    assert.deepEqual(
      [status, headers['mcp-session-id'], body.result.content[1].text],
      [200, undefined, 'Hello'],
    );
    for (const method of ['GET', 'DELETE']) {
      const reply = await site.admin.fetch('/mcp', { method });
      assert.deepEqual([reply.status, reply.headers.get('allow')], [405, 'POST']);
    }
    const noted = await send(site.admin, { jsonrpc: '2.0', method: 'notifications/initialized' });
    assert.deepEqual([noted.status, noted.text], [202, '']);

    const _meta = {
      'io.modelcontextprotocol/protocolVersion': '2026-07-28',
      'io.modelcontextprotocol/clientInfo': CLIENT_INFO,
      'io.modelcontextprotocol/clientCapabilities': {},
    };
    const listening = {
      ...LIST,
      method: 'subscriptions/listen',
      params: { _meta, notifications: { toolsListChanged: true } },
    };
    const refused = await send(site.admin, listening, {
      'MCP-Protocol-Version': '2026-07-28',
      'Mcp-Method': listening.method,
    });
    assert.match(refused.body.error.message, /Subscription limit/);
  });

  it('refuses a page of any origin but its own and those of corsOrigins', async () => {
    const { port } = new URL(site.url);
    const behindProxy = await startWiki({ publicUrl: 'https://example.org/wiki' });
    for (const [wiki, Origin, host, status] of [
      [site, 'https://app.example', undefined, 200],
      [site, site.url, undefined, 200],
      [site, `http://localhost:${port}`, `localhost:${port}`, 200],
      [site, 'https://evil.example', undefined, 403],
      [site, 'null', undefined, 403],
      [site, 'http://127.0.0.1:1', undefined, 403],
      // A name that its owner has rebound to this server.
      [site, `http://evil.example:${port}`, `evil.example:${port}`, 403],
      [behindProxy, 'https://example.org', undefined, 200],
      [behindProxy, 'http://example.org', undefined, 403],
    ]) {
      const reply = await send(wiki.admin, LIST, { Origin, ...(host && { Host: host }) });
      assert.deepEqual(
        [Origin, reply.status, /corsOrigins/.test(reply.text)],
        [Origin, status, status === 403],
      );
    }
  });

  it('names what is wrong with a request, in JSON-RPC and with its status', async () => {
    const post = (body, type = 'application/json') => site.admin.post('/mcp', type, body);
    for (const [sending, status, message] of [
      [() => send(site.as('admin', 'wrong'), LIST), 401, /wrong user name or password/],
      [() => post(JSON.stringify(LIST), 'text/plain'), 415, /needs Content-Type application\/json/],
      [() => post('{"jsonrpc":'), 400, /parse error/],
      [() => post(''), 400, /the body is empty/],
      [() => post('{"id": 1}'), 400, /JSON-RPC message/],
      [() => post('[[]]'), 400, /a batch is a list/],
      [() => post(`${'['.repeat(100)}${']'.repeat(100)}`), 413, /maxNesting/],
      [() => send(site.admin, toolCall('search', { query: 'x'.repeat(100_000) })), 413, /maxBodyBytes/],
      [() => send(site.admin, Array(5).fill(LIST)), 413, /maxBatchCalls/],
      [
        () => send(site.admin, LIST, { 'MCP-Protocol-Version': '1999-01-01' }),
        400,
        /Unsupported protocol version/,
      ],
    ]) {
      const { status: given, body } = await sending();
      assert.deepEqual([given, body.jsonrpc], [status, '2.0'], body.error.message);
      assert.match(body.error.message, message);
    }
  });

  it('answers a batch in order, also one that repeats an id or cancels its own call', async () => {
    const { body } = await send(site.admin, [
      toolCall('create_page', { id: 'new', text: 'Hello' }),
      toolCall('read_page', { id: 'new' }),
      { jsonrpc: '2.0', method: 'notifications/cancelled', params: { requestId: 1 } },
    ]);
    assert.deepEqual([body.length, body[1].result.content[1].text], [2, 'Hello']);
  });

  it('is behind the events, apiUsers and the rate limit of every call', async () => {
    const methods = [];
    const setup = ({ on }) => {
      on('ACTION_ON_AUTH', 'BEFORE', ({ data }) => (data.user ??= data.request.headers['x-user']));
      on('ACTION_ACT_PREPROCESS', 'BEFORE', ({ data }) =>
        methods.push(`${data.actor.user.login} ${data.method}`),
      );
      on('COMMON_WIKIPAGE_SAVE', 'BEFORE', (event) => event.preventDefault());
    };
    const guarded = await startWiki(
      { apiUsers: ['kim'], maxCallsPerMinute: 10 },
      { plugins: [{ name: 'guard', setup }] },
    );
    await guarded.user('kim');
    const kim = guarded.with({ 'X-User': 'kim' });
    assert.match(
      await (await assistantOf(kim)).refusal('create_page', { id: 'a', text: 'x' }),
      /^Refused by a plugin/,
    );
    assert.deepEqual(methods, ['kim wiki.edit']);
    assert.equal((await send(await guarded.user('lee'), LIST)).status, 403);
    assert.equal((await send(kim, Array(30).fill(LIST))).status, 200);
    assert.equal((await send(kim, LIST)).status, 429);
  });

  it('loads the SDK on first use', async () => {
    const server = await serve(['--database', await newDatabase()], {
      env: { WIKIWIRE_ADMIN_PASSWORD: 'password', NODE_DEBUG: 'esm' },
    });
    const admin = new Caller(server.url, basic('admin', 'password'));
    await admin.call('wiki.putPage', 'start', 'x');
    await eventually(() => server.output.stderr.includes('node_modules/koa/'));
    assert.ok(!server.output.stderr.includes('node_modules/@modelcontextprotocol/'));
    await send(admin, LIST);
    await eventually(() => server.output.stderr.includes('node_modules/@modelcontextprotocol/'));
    await server.stop();
  });
});

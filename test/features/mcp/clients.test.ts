import assert from 'node:assert/strict';
import { Client, StreamableHTTPClientTransport } from '@modelcontextprotocol/client';
import { StdioClientTransport } from '@modelcontextprotocol/client/stdio';
import { Client as FirstClient } from '@modelcontextprotocol/sdk/client/index.js';
import { StdioClientTransport as FirstStdio } from '@modelcontextprotocol/sdk/client/stdio.js';
import { StreamableHTTPClientTransport as FirstHttp } from '@modelcontextprotocol/sdk/client/streamableHttp.js';
import { COMMAND, wikiwire } from '../../support/cli.js';
import { folderWith } from '../../support/files.js';
import { Assistant, CLIENT_INFO, toolCall } from '../../support/mcp.js';
import { freePort } from '../../support/programs.js';
import { ADMIN_PASSWORD, useWiki } from '../../support/wiki.js';

const SDKS = {
  'the first SDK': { newClient: () => new FirstClient(CLIENT_INFO), Http: FirstHttp, Stdio: FirstStdio },
  'the second SDK in the protocol of 2026': {
    newClient: () => new Client(CLIENT_INFO, { versionNegotiation: { mode: { pin: '2026-07-28' } } }),
    Http: StreamableHTTPClientTransport,
    Stdio: StdioClientTransport,
  },
};

const bridgeTo = (url, token) => ({
  command: process.execPath,
  args: [...COMMAND, 'mcp', '--url', url],
  env: { WIKIWIRE_TOKEN: token },
});

const WAYS = {
  'over HTTP': ({ Http }, { url, headers }) => new Http(new URL(`${url}/mcp`), { requestInit: { headers } }),
  'through the bridge': ({ Stdio }, { url, token }) => new Stdio(bridgeTo(url, token)),
};

const menu = (monday, tuesday) =>
  `====== Café menu ======\n===== Monday =====\n${monday}\n===== Tuesday =====\n${tuesday}\n`;

describe('an assistant', () => {
  const site = useWiki();

  for (const [sdkName, sdk] of Object.entries(SDKS)) {
    for (const [way, transportOf] of Object.entries(WAYS)) {
      it(`with ${sdkName}, ${way}, finds a page, edits a section and meets a conflict`, async () => {
        await site.pages({ 'team:menu': menu('Soup', 'Risotto'), other: 'Nothing to eat' });
        const kim = await site.bearer(await site.user('kim'));
        const assistant = await Assistant.connect(sdk.newClient(), transportOf(sdk, kim));
        assert.match(assistant.client.getInstructions(), /a new page gets dokuwiki/);
        assert.ok((await assistant.toolNames()).includes('write_section'));

        const { hits } = await assistant.use('search', { query: 'risoto' });
        const [{ id, anchor }] = hits;
        const read = await assistant.use('read_page', { id, anchor });
        assert.deepEqual([hits.length, id, read.text], [1, 'team:menu', '===== Tuesday =====\nRisotto\n']);

        await site.pages({ [id]: menu('Stew', 'Risotto') });
        const edit = (dish, baseRev) => ({
          id,
          anchor,
          text: `===== Tuesday =====\n${dish}\n`,
          baseRev,
          summary: 'Dish',
        });
        const saved = await assistant.use('write_section', edit('Crêpes', read.revision));
        assert.deepEqual(
          [saved.merged, await site.admin.call('wiki.getPage', id)],
          [true, menu('Stew', 'Crêpes')],
        );
        assert.match(saved.note, /Read it again/);
        const [{ author, summary }] = (await site.admin.call('wiki.getRevisions', id)).revisions;
        assert.deepEqual([author, summary], ['kim', 'Dish']);

        await site.pages({ [id]: menu('Stew', 'Fish') });
        assert.match(
          await assistant.refusal('write_section', edit('Pasta', saved.revision)),
          /^Edit conflict: .*now "Fish", yours "Pasta"\nNothing was saved\. Call read_page/,
        );
        assert.equal(await site.admin.call('wiki.getPage', id), menu('Stew', 'Fish'));
        await assert.rejects(assistant.use('no_such_tool'), { code: -32602 });
      });
    }
  }
});

describe('wikiwire mcp', () => {
  const site = useWiki();
  const opening = {
    jsonrpc: '2.0',
    id: 0,
    method: 'initialize',
    params: { protocolVersion: '2025-06-18', capabilities: {}, clientInfo: CLIENT_INFO },
  };

  it('signs with a password or OAuth, and answers all that it was sent before it ends', async () => {
    await site.pages({ start: 'Hello' });
    const folder = await folderWith({ 'keys.json': JSON.stringify(await site.oauth()) });
    const input = [opening, toolCall('read_page', { id: 'start' })]
      .map((message) => JSON.stringify(message))
      .join('\r\n');
    for (const flags of [
      ['--user', 'admin'],
      ['--oauth', `${folder}/keys.json`],
    ]) {
      const { status, stdout, stderr } = await wikiwire(['mcp', '--url', `${site.url}/mcp`, ...flags], {
        input,
        env: { WIKIWIRE_PASSWORD: ADMIN_PASSWORD },
      });
      const replies = stdout
        .trim()
        .split('\n')
        .map((line) => JSON.parse(line));
      assert.deepEqual(
        [status, stderr, replies.length, replies[1].result.content[1].text],
        [0, '', 2, 'Hello'],
      );
    }
  });

  it('warns of a line that is no message, and keeps one with any characters whole', async () => {
    const text = `a\u2028é${'😀'.repeat(100_000)}`;
    const input = `\ufeff${JSON.stringify(opening)}\n\n{"id": 1,}\n${JSON.stringify(toolCall('create_page', { id: 'a', text }))}\n`;
    const { stderr } = await wikiwire(['mcp', '--url', site.url], {
      input,
      env: { WIKIWIRE_TOKEN: (await site.bearer()).token },
    });
    assert.match(
      stderr,
      /^wikiwire: warning: a line is ignored, because it is not one JSON object: .*1,}"\n$/,
    );
    assert.equal(await site.admin.call('wiki.getPage', 'a'), text);
  });

  it('ends with the reason if the wiki is not there or refuses the token', async () => {
    for (const [url, reason] of [
      [`http://127.0.0.1:${await freePort()}`, /Cannot reach the wiki: connect ECONNREFUSED/],
      [site.url, /HTTP 401.*the token is unknown, expired or revoked/],
    ]) {
      const { status, stdout, stderr } = await wikiwire(['mcp', '--url', url], {
        env: { WIKIWIRE_TOKEN: 'wrong' },
      });
      assert.deepEqual([status, stdout], [1, '']);
      assert.match(stderr, reason);
    }
  });

  it('gives a tool error while the wiki is away, and carries on', async () => {
    const { token } = await site.bearer();
    const assistant = await Assistant.connect(
      new Client(CLIENT_INFO),
      new StdioClientTransport(bridgeTo(site.url, token)),
    );
    await site.stop();
    assert.match(
      await assistant.refusal('list_pages'),
      /Cannot reach the wiki.*\nIf this lasts, tell the user/,
    );
    await site.start({ database: site.database, port: new URL(site.url).port });
    assert.deepEqual(await assistant.use('list_pages'), { items: [] });
  });
});

import assert from 'node:assert/strict';
import { withSql } from '../../support/database.js';
import { startWiki, useWiki, withOwnTables } from '../../support/wiki.js';

describe('JSON-RPC', () => {
  const site = useWiki({ maxBatchCalls: 5 });
  const request = (id, method, params) => ({ jsonrpc: '2.0', id, method, params });
  beforeEach(() => site.pages({ start: 'hello' }));

  it('takes parameters by name, and echoes any id', async () => {
    for (const id of [0, 'abc', null]) {
      const { body } = await site.admin.json(request(id, 'wiki.getPage', { rev: null, id: 'start' }));
      assert.deepEqual(body, { jsonrpc: '2.0', id, result: 'hello' });
    }
  });

  it('runs a notification and answers nothing', async () => {
    const reply = await site.admin.json(request(undefined, 'wiki.putPage', ['quiet', 'done']));
    assert.deepEqual([reply.status, reply.text], [204, '']);
    assert.equal(await site.admin.call('wiki.getPage', 'quiet'), 'done');
    assert.equal((await site.admin.json([request(undefined, 'no.such')])).status, 204);
  });

  it('answers a batch in order, leaving out its notifications', async () => {
    const { status, body } = await site.admin.json([
      request(undefined, 'wiki.putPage', ['batch', 'one']),
      request(1, 'wiki.getPage', ['batch']),
      request(2, 'no.such'),
      7,
      { jsonrpc: '3.0', id: 3, method: 'wiki.getPage' },
    ]);
    assert.equal(status, 200);
    assert.deepEqual(
      body.map((answer) => [answer.id, answer.result ?? answer.error.code]),
      [
        [1, 'one'],
        [2, -32601],
        [null, -32600],
        [3, -32600],
      ],
    );
  });

  it('speaks 1.0 and 1.1', async () => {
    const call = { method: 'wiki.getPage', params: ['start'] };
    assert.deepEqual((await site.admin.json({ ...call, id: 5 })).body, {
      id: 5,
      result: 'hello',
      error: null,
    });
    assert.equal((await site.admin.json({ ...call, version: '1.1' })).body.version, '1.1');
    assert.equal((await site.admin.json({ ...call, id: null })).status, 204);
    const { body } = await site.admin.json({ id: 6, method: 'wiki.getPage', params: [] });
    assert.deepEqual([body.id, body.result, body.error.code], [6, null, -32602]);
  });

  it("speaks DokuWiki's short form", async () => {
    for (const [path, params] of [
      ['/jsonrpc', ['start']],
      ['/lib/exe/jsonrpc.php', { id: 'start' }],
    ]) {
      const { body } = await site.admin.json(params, `${path}/wiki.getPage`);
      assert.deepEqual(body, { result: 'hello', error: { code: 0, message: 'success' } });
    }
    const failed = await site.admin.json([], '/jsonrpc/no.such');
    assert.deepEqual([failed.status, failed.body.error.code], [400, -32603]);
    assert.equal((await site.admin.post('/jsonrpc/system.listMethods', 'application/json', '')).status, 200);
  });

  const put = (options) =>
    `{"jsonrpc":"2.0","id":9,"method":"wiki.putPage","params":["refused","text",${options}]}`;
  const refusals = {
    'broken JSON': [put('{,}'), null, -32700, /position 76/],
    'an empty body': ['', null, -32700, /empty/],
    'an empty batch': ['[]', null, -32600, /at least one/],
    'a batch too long': [`[${Array(6).fill(put('{}'))}]`, null, -32001, /maxBatchCalls/],
    'a __proto__ member': [put('{"a":{"__proto__":{}}}'), 9, -32600, /__proto__ at "params.2.a"/],
    'deep nesting': [put('['.repeat(50_000) + ']'.repeat(50_000)), 9, -32001, /maxNesting/],
    'a wrong option': [put('{"minor":[1]}'), 9, -32602, /options\.minor: expected boolean/],
    'parameters that are no list': [
      '{"jsonrpc":"2.0","id":9,"method":"a","params":1}',
      9,
      -32600,
      /array or an object/,
    ],
  };
  for (const [name, [text, id, code, message]] of Object.entries(refusals)) {
    it(`answers ${name} with an error, and stores nothing`, async () => {
      const { status, body } = await site.admin.post('/jsonrpc', 'application/json', text);
      assert.deepEqual([status, body.id, body.error.code], [200, id, code]);
      assert.match(body.error.message, message);
      assert.equal(await site.admin.call('wiki.getPage', 'refused'), '');
    });
  }

  it('names the content type that it needs', async () => {
    const { body } = await site.admin.post('/jsonrpc', 'application/x-www-form-urlencoded', put('{}'));
    assert.match(body.error.message, /needs Content-Type application\/json/);
  });

  it('keeps SQL and stack traces in the log, and rolls the whole save back', async () => {
    const broken = await startWiki(await withOwnTables());
    await withSql(broken.database, (knex) => knex.schema.renameTable('changes', 'elsewhere'));
    await assert.rejects(broken.admin.call('wiki.putPage', 'a', 'private words'), {
      code: -32603,
      message: "Internal error: the server's log has the details",
    });
    assert.match(broken.logs.join(''), /"stack":"[^\n]*changes/);
    assert.doesNotMatch(broken.logs.join(''), /private words/);

    await withSql(broken.database, (knex) => knex.schema.renameTable('elsewhere', 'changes'));
    assert.deepEqual(await broken.admin.call('wiki.getRevisions', 'a'), { revisions: [] });
    assert.equal(await broken.admin.call('wiki.putPage', 'a', 'text'), true);
    await broken.stop();
  });
});

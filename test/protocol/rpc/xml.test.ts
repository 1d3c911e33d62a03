import assert from 'node:assert/strict';
import { once } from 'node:events';
import { connect } from 'node:net';
import { text as readAll } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { xmlCall, xmlFault } from '../../support/caller.js';
import { useWiki } from '../../support/wiki.js';

describe('XML-RPC', () => {
  const site = useWiki({ maxBodyBytes: '2MiB', maxBatchCalls: 5 });
  const send = (body, type = 'text/xml') => site.admin.post('/xmlrpc', type, body);
  const read = (id) => site.admin.call('wiki.getPage', id);

  it('is served on all three paths', async () => {
    await site.pages({ start: 'hello' });
    for (const path of ['/xmlrpc', '/RPC2', '/lib/exe/xmlrpc.php']) {
      const { text } = await site.admin.post(path, 'application/xml', xmlCall('wiki.getPage', 'start'));
      assert.match(text, /^<\?xml .*<string>hello<\/string>/s);
    }
  });

  it('keeps long replies whole while they wait for their turn on a connection', async () => {
    const texts = { a: 'a '.repeat(200_000), b: 'b '.repeat(200_000), c: 'c '.repeat(200_000) };
    await site.pages(texts);
    const ids = [...'ab'.repeat(20)];
    const requests = ids.map((id, at) => {
      const body = xmlCall('wiki.getPage', id);
      return [
        'POST /xmlrpc HTTP/1.1',
        'Host: wiki',
        `Authorization: ${site.admin.headers.Authorization}`,
        'Content-Type: text/xml',
        `Content-Length: ${body.length}`,
        `Connection: ${at === ids.length - 1 ? 'close' : 'keep-alive'}`,
        '',
        body,
      ].join('\r\n');
    });
    const socket = connect(Number(new URL(site.url).port), '127.0.0.1');
    socket.write(requests.join(''));
    await once(socket, 'readable');
    for (let round = 0; round < 4; round++) assert.equal(await site.admin.xml('wiki.getPage', 'c'), texts.c);
    const replies = [...(await readAll(socket)).matchAll(/<string>([^<]*)</g)];
    assert.deepEqual(
      replies.map(([, text]) => Object.keys(texts).find((id) => texts[id] === text)),
      ids,
    );
  });

  it('describes every method that it lists', async () => {
    const names = await site.anonymous.xml('system.listMethods');
    assert.ok(names.includes('wiki.histogram') && names.includes('system.multicall'));
    for (const name of names) {
      assert.match(await site.anonymous.xml('system.methodHelp', name), /\): \S/);
      assert.ok((await site.anonymous.xml('system.methodSignature', name)).length > 0);
    }
    assert.deepEqual(await site.anonymous.xml('system.methodSignature', 'wiki.putPage'), [
      ['boolean', 'string', 'string'],
      ['boolean', 'string', 'string', 'struct'],
    ]);
    assert.deepEqual((await site.anonymous.xml('system.methodSignature', 'wiki.getPage'))[1], [
      'string',
      'string',
      'int',
    ]);
  });

  it('runs a multicall in order, with a fault in place of each call that fails', async () => {
    const answers = await site.admin.xml('system.multicall', [
      { methodName: 'wiki.putPage', params: ['multi', 'text'] },
      { methodName: 'no.such', params: [] },
      { methodName: 'system.multicall', params: [[]] },
      'not a call',
      { methodName: 'wiki.getPage', params: ['multi'] },
    ]);
    assert.deepEqual(
      answers.map((answer) => answer.faultCode ?? answer),
      [[true], -32603, -32600, -32600, ['text']],
    );
  });

  it('runs nothing of a multicall that is too long', async () => {
    const calls = Array(6).fill({ methodName: 'wiki.putPage', params: ['never', 'text'] });
    await assert.rejects(site.admin.xml('system.multicall', calls), { faultString: /maxBatchCalls is 5/ });
    assert.equal(await read('never'), '');
  });

  it('writes dates in UTC with no zone', async () => {
    await site.pages({ start: 'hello' });
    const { text } = await send(xmlCall('wiki.getRevisions', 'start'));
    assert.match(text, /<dateTime\.iso8601>\d{8}T\d\d:\d\d:\d\d<\/dateTime\.iso8601>/);
  });

  it('stores control characters as they came, and sends them over XML as U+FFFD', async () => {
    await send(xmlCall('wiki.putPage', 'control', 'a\fb&#13;c'));
    assert.equal(await read('control'), 'a\fb\rc');
    assert.equal(await site.admin.xml('wiki.getPage', 'control'), 'a\ufffdb\rc');
  });

  const call = (id) => xmlCall('wiki.putPage', id, '<string>déjà vu</string>');
  const declared = (encoding, id) => `<?xml version="1.0" encoding="${encoding}"?>${call(id)}`;
  const spellings = {
    'a byte-order mark': (id) => send(`\ufeff${declared('UTF-8', id)}`),
    'blank lines before the declaration': (id) => send(`\r\n \n${declared('utf-8', id)}`),
    'ISO-8859-1': (id) => send(Buffer.from(declared('ISO-8859-1', id), 'latin1')),
    'a charset in the header': (id) => send(Buffer.from(call(id), 'latin1'), 'Text/XML; charset=iso-8859-1'),
    'UTF-16 with a mark': (id) => send(Buffer.from(`\ufeff${declared('UTF-16', id)}`, 'utf16le')),
    'UTF-16 without one': (id) => send(Buffer.from(declared('UTF-16', id), 'utf16le').swap16()),
    'UTF-8 that claims to be UTF-16': (id) => send(declared('utf-16', id)),
    gzip: (id) => send(gzipSync(call(id))).set('Content-Encoding', 'gzip'),
    'CDATA, comments and nil': (id) =>
      send(xmlCall('wiki.putPage', id, '<![CDATA[déjà]]><!-- x --> vu', '<ex:nil/>', '<i8>1</i8>')),
  };
  for (const [index, [name, post]] of Object.entries(spellings).entries()) {
    it(`reads ${name}`, async () => {
      await post(`spelling${index}`);
      assert.equal(await read(`spelling${index}`), 'déjà vu');
    });
  }

  const put = (...values) => xmlCall('wiki.putPage', 'refused', ...values);
  const nested = (depth) => '<array><data><value>'.repeat(depth) + '</value></data></array>'.repeat(depth);
  const refusals = {
    'an empty body': ['', -32700, /root element/],
    'a document cut short': [`\n\n${put('text').slice(0, -5)}`, -32700, /line 3, column \d+/],
    'a DOCTYPE': [`<!DOCTYPE a [<!ENTITY b "c">]>${put('&b;')}`, -32600, /DOCTYPE/],
    'another document': ['<html></html>', -32600, /"html"/],
    'a call without a name': ['<methodCall></methodCall>', -32600, /lacks its <methodName>/],
    'an integer with letters': [put('text', '<int>12x</int>'), -32600, /"12x" is not a valid <int>/],
    'broken base64': [put('<base64>!!</base64>'), -32600, /<base64>/],
    'markup that was not escaped': [put('<string>a <b>b</b></string>'), -32600, /<string> cannot hold/],
    'text beside a typed value': [put('lost<string>kept</string>'), -32600, /stray text "lost"/],
    'a __proto__ member': [
      put('t', '<struct><member><name>__proto__</name><value/></member></struct>'),
      -32600,
      /__proto__/,
    ],
    'deep nesting': [put('text', nested(65)), -32001, /maxNesting is 64/],
    'bytes that are not UTF-8': [Buffer.from(put('é'), 'latin1'), -32700, /line 1 is not valid UTF-8/],
    'an unknown encoding': [declared('klingon', 'refused'), -32700, /"klingon"/],
    'an unknown method': [xmlCall('wiki.nothing'), -32603, /^Method does not exist: "wiki.nothing"/],
    'a missing parameter': [put(), -32602, /parameter 2 of wiki.putPage, text is missing/],
    'a parameter of the wrong type': [put(nested(1)), -32602, /text: expected string, received array/],
    'a body past the limit': [put('x'.repeat(3 * 2 ** 20)), -32001, /maxBodyBytes is 2097152/],
  };
  for (const [name, [body, code, message]] of Object.entries(refusals)) {
    it(`answers ${name} with a fault, and stores nothing`, async () => {
      const reply = await send(body);
      assert.deepEqual([reply.status, xmlFault(reply).code], [200, code]);
      assert.match(xmlFault(reply).message, message);
      assert.equal(await read('refused'), '');
    });
  }

  it('names the content type that it needs', async () => {
    assert.match(
      xmlFault(await send(put('text'), 'text/plain')).message,
      /needs Content-Type text\/xml, not "text\/plain"/,
    );
  });

  it('holds a compressed body to the limit', async () => {
    const reply = await send(gzipSync(put('x'.repeat(3 * 2 ** 20)))).set('Content-Encoding', 'gzip');
    assert.match(xmlFault(reply).message, /maxBodyBytes/);
  });

  it('gives an anonymous caller the lower limit', async () => {
    const reply = await site.anonymous.post('/xmlrpc', 'text/xml', put('x'.repeat(2 ** 20)));
    assert.match(xmlFault(reply).message, /maxAnonymousBodyBytes is 1048576/);
  });
});

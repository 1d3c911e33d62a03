import assert from 'node:assert/strict';
import supertest from 'supertest';
import xmlrpc from 'xmlrpc';

export function basic(login, password) {
  return { Authorization: `Basic ${Buffer.from(`${login}:${password}`).toString('base64')}` };
}

/** Calls one server with one set of headers. */
export class Caller {
  constructor(
    readonly url,
    readonly headers = {},
  ) {}

  /** Over JSON-RPC 2.0. A fault is thrown with its `code`, `message`, `data` and HTTP `status`. */
  async call(method, ...params) {
    const { status, body } = await this.json({ jsonrpc: '2.0', id: 1, method, params });
    if (body.error) throw Object.assign(new Error(body.error.message), body.error, { status });
    return body.result;
  }

  /** Over XML-RPC, through a client that shares no code with the server. */
  xml(method, ...params) {
    const client = xmlrpc.createClient({ url: `${this.url}/xmlrpc`, headers: { ...this.headers } });
    return new Promise((resolve, reject) => {
      client.methodCall(method, params, (error, value) => (error ? reject(error) : resolve(value)));
    });
  }

  json(message, path = '/jsonrpc') {
    return this.post(path, 'application/json', JSON.stringify(message));
  }

  /** Sends a string or bytes exactly as given. */
  post(path, type, body) {
    return this.http('post', path)
      .type(type)
      .serialize((same) => same)
      .send(body);
  }

  http(verb, path) {
    return supertest(this.url)[verb](path).set(this.headers);
  }

  upload(id, bytes) {
    return this.call('core.saveMedia', id, bytes.toString('base64'), true);
  }

  async download(id, revision = 0) {
    return Buffer.from(await this.call('core.getMedia', id, revision), 'base64');
  }

  /** With Node.js's own client, which leaves bodies as they are. */
  fetch(path, init = {}) {
    return fetch(this.url + path, {
      redirect: 'manual',
      ...init,
      headers: { ...this.headers, ...init.headers },
    });
  }

  /** The caller's login, or the HTTP status with which they are refused. */
  who() {
    return this.call('core.whoAmI').then(
      ({ login }) => login,
      ({ status }) => status,
    );
  }

  async revision(id) {
    return (await this.call('wiki.getRevisions', id, { limit: 1 })).revisions[0].revision;
  }

  /** The ids that a query finds, sorted. */
  async found(query, options = {}) {
    return (await this.all('hits', 'wiki.search', query, options)).map((hit) => hit.id).sort();
  }

  /** Every item of a paged method whose last parameter is its options. */
  async all(member, method, ...params) {
    const options = params.pop();
    const items = [];
    for (let cursor, round = 0; round === 0 || cursor; round++) {
      assert.ok(round < 1000, 'the cursor never ends');
      const page = await this.call(method, ...params, { ...options, cursor });
      items.push(...page[member]);
      cursor = page.next;
    }
    return items;
  }
}

export function xmlCall(method, ...values) {
  const params = values.map((value) => `<param><value>${value}</value></param>`).join('');
  return `<methodCall><methodName>${method}</methodName><params>${params}</params></methodCall>`;
}

/** The fault in an XML-RPC reply, which must have its members in this order. */
export function xmlFault({ text }) {
  const match = /faultCode<\/name><value><int>(-?\d+)<.*faultString<\/name><value><string>([^<]*)</s.exec(
    text,
  );
  assert.ok(match, `not a fault: ${text.slice(0, 300)}`);
  const message = match[2].replaceAll('&lt;', '<').replaceAll('&gt;', '>').replaceAll('&amp;', '&');
  return { code: Number(match[1]), message };
}

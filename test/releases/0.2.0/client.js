var __defProp = Object.defineProperty;
var __getOwnPropNames = Object.getOwnPropertyNames;
var __esm = (fn, res, err) =>
  function __init() {
    if (err) throw err[0];
    try {
      return (fn && (res = (0, fn[__getOwnPropNames(fn)[0]])((fn = 0))), res);
    } catch (e) {
      throw ((err = [e]), e);
    }
  };
var __export = (target, all) => {
  for (var name in all) __defProp(target, name, { get: all[name], enumerable: true });
};

// clients/generated.ts
var SAFE_METHODS, OPTIONS_POSITION, FaultCode;
var init_generated = __esm({
  'clients/generated.ts'() {
    'use strict';
    SAFE_METHODS = /* @__PURE__ */ new Set([
      'auth.countUsers',
      'auth.getAbilities',
      'auth.listTokens',
      'auth.listUsers',
      'core.aclCheck',
      'core.getAPIVersion',
      'core.getMedia',
      'core.getMediaHistory',
      'core.getMediaInfo',
      'core.getMediaUsage',
      'core.getPage',
      'core.getPageBackLinks',
      'core.getPageHTML',
      'core.getPageHistory',
      'core.getPageInfo',
      'core.getPageLinks',
      'core.getRecentMediaChanges',
      'core.getRecentPageChanges',
      'core.getWikiTime',
      'core.getWikiTitle',
      'core.getWikiVersion',
      'core.listMedia',
      'core.listPages',
      'core.searchPages',
      'core.whoAmI',
      'dokuwiki.getPagelist',
      'dokuwiki.getTime',
      'dokuwiki.getTitle',
      'dokuwiki.getVersion',
      'dokuwiki.getXMLRPCAPIVersion',
      'dokuwiki.search',
      'oauth.getRequest',
      'oauth.listConsumers',
      'plugin.acl.listAcls',
      'remote.list',
      'rpc.discover',
      'system.listMethods',
      'system.methodHelp',
      'system.methodSignature',
      'webhook.list',
      'wiki.aclCheck',
      'wiki.checkUploads',
      'wiki.cleanIds',
      'wiki.diff',
      'wiki.getAllPages',
      'wiki.getAttachment',
      'wiki.getAttachmentInfo',
      'wiki.getAttachments',
      'wiki.getBackLinks',
      'wiki.getChanges',
      'wiki.getJsInfo',
      'wiki.getMediaUrl',
      'wiki.getMeta',
      'wiki.getPage',
      'wiki.getPageHTML',
      'wiki.getPageHTMLVersion',
      'wiki.getPageInfo',
      'wiki.getPageInfoVersion',
      'wiki.getPageTree',
      'wiki.getPageVersion',
      'wiki.getPageVersions',
      'wiki.getPages',
      'wiki.getRPCVersionSupported',
      'wiki.getRecentChanges',
      'wiki.getRecentMediaChanges',
      'wiki.getRevisions',
      'wiki.getSection',
      'wiki.getSyntax',
      'wiki.getTagged',
      'wiki.getTags',
      'wiki.getTree',
      'wiki.histogram',
      'wiki.listLinks',
      'wiki.listPurges',
      'wiki.listTemplates',
      'wiki.lookupKey',
      'wiki.preview',
      'wiki.search',
      'wiki.suggest',
      'wiki.view',
    ]);
    OPTIONS_POSITION = {
      'auth.listUsers': 0,
      'wiki.getPages': 1,
      'wiki.getRevisions': 1,
      'wiki.getTagged': 1,
      'wiki.getTags': 0,
      'wiki.getTree': 1,
      'wiki.histogram': 4,
      'wiki.lookupKey': 2,
      'wiki.search': 1,
    };
    FaultCode = {
      parseError: -32700,
      invalidRequest: -32600,
      wrongVerb: -32600,
      unknownMethod: -32603,
      invalidParams: -32602,
      internal: -32603,
      unauthorized: -32603,
      badCredentials: -32603,
      forbidden: -32604,
      limitExceeded: -32001,
      unavailable: -32002,
      throttled: -32003,
      unsupported: -32004,
      remoteFailed: -32006,
      preconditionFailed: -32007,
      badRange: -32008,
      notFound: -32005,
      deadLink: -32604,
      wrongOffset: -32009,
      wrongBodyType: -32600,
      pageMissing: 121,
      noPageId: 131,
      emptyNewPage: 132,
      pageLocked: 133,
      blockedWord: 134,
      conflict: 135,
      vetoed: 136,
      targetExists: 137,
      partMissing: 138,
      partAmbiguous: 139,
      mediaMissing: 221,
      noMediaId: 231,
      mediaInUse: 232,
      mediaNotDeleted: 233,
      badBase64: 234,
      emptyFile: 235,
      mediaExists: 236,
      uploadDenied: 236,
      extensionForbidden: 236,
      contentMismatch: 236,
      badTimestamp: 311,
      invalidUser: 401,
      invalidName: 402,
      invalidMail: 403,
      userExists: 405,
      userMissing: 406,
    };
  },
});

// clients/wiki-fault.ts
function faultInBatch({ code, message, data }) {
  const isUnauthorized = code === FaultCode.unauthorized && message.includes('not authorized');
  return new WikiFault(code, message, isUnauthorized ? 401 : (STATUS_BY_CODE[code] ?? 200), data);
}
async function readJson(response) {
  const text = await response.text();
  let reply;
  try {
    reply = JSON.parse(text);
  } catch {
    throw unexpected(response);
  }
  if (reply?.error?.code)
    throw new WikiFault(reply.error.code, reply.error.message, response.status, reply.error.data);
  if (!reply || !response.ok) throw unexpected(response);
  return reply;
}
function unexpected({ status }) {
  return new WikiFault(0, `HTTP ${status} with a reply that is not a wiki's; check the URL`, status);
}
var WikiFault, STATUS_BY_CODE;
var init_wiki_fault = __esm({
  'clients/wiki-fault.ts'() {
    'use strict';
    init_generated();
    WikiFault = class extends Error {
      constructor(code, message, status, data) {
        super(message);
        this.code = code;
        this.status = status;
        this.data = data;
      }
      code;
      status;
      data;
      name = 'WikiFault';
      isConflict() {
        return this.code === FaultCode.conflict;
      }
    };
    STATUS_BY_CODE = {
      [FaultCode.forbidden]: 403,
      [FaultCode.throttled]: 429,
      [FaultCode.unavailable]: 503,
    };
  },
});

// clients/xml-wire.ts
var xml_wire_exports = {};
__export(xml_wire_exports, {
  xmlWire: () => xmlWire,
});
import { PassThrough } from 'node:stream';
import Deserializer from 'xmlrpc/lib/deserializer.js';
import serializer from 'xmlrpc/lib/serializer.js';
var xmlWire;
var init_xml_wire = __esm({
  'clients/xml-wire.ts'() {
    'use strict';
    init_wiki_fault();
    xmlWire = {
      path: '/lib/exe/xmlrpc.php',
      type: 'text/xml',
      // Through JSON, to drop members that are undefined.
      encode: (method, params) => serializer.serializeMethodCall(method, JSON.parse(JSON.stringify(params))),
      async decode(response) {
        const xml = (await response.text())
          .replace(
            /<dateTime\.iso8601>(\d{4})(\d\d)(\d\dT[\d:]{8})<\/dateTime\.iso8601>/g,
            '<string>$1-$2-$3.000Z</string>',
          )
          .replace(/<(\/?)base64>/g, '<$1string>');
        if (!xml.includes('<methodResponse')) throw unexpected(response);
        return new Promise((resolve, reject) => {
          new Deserializer().deserializeMethodResponse(new PassThrough().end(xml), (error, result) => {
            if (!error) resolve(result);
            else
              reject(
                error.faultCode
                  ? new WikiFault(error.faultCode, error.faultString ?? '', response.status)
                  : error,
              );
          });
        });
      },
      encodeBatch: (calls) =>
        xmlWire.encode('system.multicall', [
          calls.map(({ method, params }) => ({ methodName: method, params })),
        ]),
      async decodeBatch(response) {
        const answers = await xmlWire.decode(response);
        return answers.map((answer) =>
          Array.isArray(answer)
            ? { result: answer[0] }
            : { error: faultInBatch({ code: answer.faultCode, message: answer.faultString }) },
        );
      },
    };
  },
});

// clients/batcher.ts
var MOST_CALLS = 100;
var MOST_CHARACTERS = 2 ** 18;
var Batcher = class {
  constructor(send) {
    this.send = send;
  }
  send;
  waiting = [];
  async add(call) {
    const outcome = await new Promise((settle) => {
      if (this.waiting.push({ ...call, settle }) === 1) setTimeout(() => void this.flush());
    });
    if ('error' in outcome) throw outcome.error;
    return outcome.result;
  }
  async flush() {
    for (const calls of inBatches(this.waiting.splice(0))) {
      const outcomes = await this.send(calls).catch((error) => calls.map(() => ({ error })));
      calls.forEach(({ settle }, at) =>
        settle(outcomes[at] ?? { error: new Error('The batch has no answer for this call') }),
      );
    }
  }
};
function* inBatches(calls) {
  let [batch, size] = [[], 0];
  for (const call of calls) {
    const own = sizeOf(call);
    if (batch.length === MOST_CALLS || (batch.length > 0 && size + own > MOST_CHARACTERS)) {
      yield batch;
      [batch, size] = [[], 0];
    }
    batch.push(call);
    size += own;
  }
  yield batch;
}
function sizeOf({ params }) {
  try {
    return JSON.stringify(params).length;
  } catch {
    return Infinity;
  }
}

// clients/client.ts
init_generated();

// clients/media-requests.ts
function mediaPath(id) {
  return `/media/${encodeURIComponent(id)}`;
}
function conditionHeaders({ overwrite, ifMatch }) {
  if (ifMatch) return { 'if-match': `"${ifMatch}"` };
  return overwrite ? {} : { 'if-none-match': '*' };
}
function uploadRequest(id, body, options) {
  const headers = { 'content-type': 'application/octet-stream', ...conditionHeaders(options) };
  const repeatable = options.overwrite === true && !options.ifMatch;
  return { method: 'PUT', path: mediaPath(id), headers, body, repeatable };
}

// clients/bytes.ts
function utf8(text) {
  return new TextEncoder().encode(text);
}
function toBase64(bytes) {
  return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
}

// clients/oauth.ts
import { hmac } from '@noble/hashes/hmac.js';
import { sha256 } from '@noble/hashes/sha2.js';
import OAuth from 'oauth-1.0a';
init_wiki_fault();
function signedHeader(keys, method, url, extra) {
  const oauth = new OAuth({
    consumer: { key: keys.consumerKey, secret: keys.consumerSecret },
    signature_method: 'HMAC-SHA256',
    hash_function: (base, key) => toBase64(hmac(sha256, utf8(key), utf8(base))),
  });
  oauth.getNonce = () => toBase64(crypto.getRandomValues(new Uint8Array(18)));
  const request = {
    method,
    url: url.origin + url.pathname,
    data: { ...Object.fromEntries(url.searchParams), ...extra },
  };
  const token = keys.token ? { key: keys.token, secret: keys.tokenSecret ?? '' } : void 0;
  return oauth.toHeader({ ...oauth.authorize(request, token), ...extra }).Authorization;
}
async function bodyHash(body) {
  if (body instanceof Uint8Array) return toBase64(sha256(body));
  if (typeof body === 'string') return toBase64(sha256(utf8(body)));
  const digest = sha256.create();
  const reader = body.stream().getReader();
  for (let part = await reader.read(); !part.done; part = await reader.read()) digest.update(part.value);
  return toBase64(digest.digest());
}
var OAuthFlow = class {
  constructor(options) {
    this.options = options;
    this.base = `${options.url.replace(/\/$/, '')}/oauth`;
  }
  options;
  base;
  async start({ callback = 'oob', scopes = [] } = {}) {
    const url = new URL(`${this.base}/request_token`);
    if (scopes.length > 0) url.searchParams.set('scope', scopes.join(','));
    const pending = await this.ask(url, void 0, { oauth_callback: callback });
    return {
      ...pending,
      authorizeUrl: `${this.base}/authorize?oauth_token=${encodeURIComponent(pending.token)}`,
    };
  }
  async finish(pending, verifier) {
    const { consumerKey, consumerSecret } = this.options;
    return {
      consumerKey,
      consumerSecret,
      ...(await this.ask(new URL(`${this.base}/access_token`), pending, { oauth_verifier: verifier })),
    };
  }
  async ask(url, held, extra) {
    const { fetch: send = fetch, consumerKey, consumerSecret } = this.options;
    const headers = {
      Authorization: signedHeader({ consumerKey, consumerSecret, ...held }, 'POST', url, extra),
    };
    const response = await send(url, { method: 'POST', headers });
    const fields = new URLSearchParams(await response.text());
    const [token, tokenSecret, advice] = ['oauth_token', 'oauth_token_secret', 'oauth_problem_advice'].map(
      (name) => fields.get(name),
    );
    if (token && tokenSecret) return { token, tokenSecret };
    throw advice
      ? new WikiFault(0, advice, response.status, Object.fromEntries(fields))
      : unexpected(response);
  }
};

// clients/transport.ts
var LONGEST_WAIT_MS = 1e4;
var Transport = class {
  constructor(options) {
    this.options = options;
  }
  options;
  async send({ method, path, headers, body, repeatable }) {
    const { url: base, oauth, retries = 3, fetch: send = fetch } = this.options;
    const url = new URL(base.replace(/\/$/, '') + path, globalThis.location?.href);
    const extra = oauth && body !== void 0 ? { oauth_body_hash: await bodyHash(body) } : {};
    for (let attempt = 0; ; attempt++) {
      const mayRepeat = repeatable && attempt < retries;
      const authorization = oauth ? signedHeader(oauth, method, url, extra) : this.secret();
      const init = { method, body, headers: { ...headers, ...(authorization && { authorization }) } };
      const response = await send(url, {
        ...init,
        credentials: authorization ? 'omit' : 'include',
        redirect: 'error',
      }).catch((error) => {
        if (!mayRepeat) throw error;
        return void 0;
      });
      const isPassing =
        !response ||
        (response.status === 429
          ? attempt < retries
          : mayRepeat && [502, 503, 504].includes(response.status));
      const waitMs = Math.max(
        Number(response?.headers.get('retry-after')) * 1e3 || 0,
        100 * 2 ** attempt * (1 + Math.random()),
      );
      if (response && (!isPassing || waitMs > LONGEST_WAIT_MS)) return response;
      await response?.body?.cancel();
      await sleep(waitMs);
    }
  }
  secret() {
    const { token, user, password = '' } = this.options;
    if (token) return `Bearer ${token}`;
    return user ? `Basic ${toBase64(utf8(`${user}:${password}`))}` : '';
  }
};
function sleep(milliseconds) {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}

// clients/client.ts
init_wiki_fault();

// clients/wire.ts
init_wiki_fault();
var jsonWire = {
  path: '/lib/exe/jsonrpc.php',
  type: 'application/json',
  encode: (method, params) => JSON.stringify({ jsonrpc: '2.0', id: 1, method, params }),
  decode: async (response) => (await readJson(response)).result,
  encodeBatch: (calls) =>
    JSON.stringify(calls.map(({ method, params }, id) => ({ jsonrpc: '2.0', id, method, params }))),
  async decodeBatch(response) {
    const replies = await readJson(response);
    if (!Array.isArray(replies)) throw unexpected(response);
    const outcomes = [];
    for (const { id, result, error } of replies)
      outcomes[id] = error ? { error: faultInBatch(error) } : { result };
    return outcomes;
  },
};

// clients/client.ts
var WikiClient = class {
  constructor(options) {
    this.options = options;
    this.transport = new Transport(options);
  }
  options;
  transport;
  batcher = new Batcher((calls) => this.send(calls));
  call(method, ...params) {
    return this.request(method, params);
  }
  /** Any method, such as a plugin's, without types. Over JSON the parameters may go by name. */
  async request(method, params = []) {
    const isBatched = this.options.batch && method !== 'system.multicall';
    const result = await (isBatched
      ? this.batcher.add({ method, params })
      : this.sendOne({ method, params }));
    return method === 'plugin.acl.listAcls' ? asRuleList(result) : result;
  }
  /** Every item of a paged result, fetched as it is needed. */
  async *each(method, ...given) {
    const position = OPTIONS_POSITION[method];
    const params = Array.from({ length: position + 1 }, (_unused, at) => given[at]);
    do {
      const page = await this.request(method, params);
      yield* Object.values(page).find(Array.isArray);
      params[position] = page.next && { ...params[position], cursor: page.next };
    } while (params[position]);
  }
  /**
   * Each change once, oldest first, up to the present or with `follow` until `signal` ends it. `onCursor` is
   * told where to resume once all changes so far have been handled.
   */
  async *changes(options = {}) {
    const { namespace, follow, pollMs = 1e3, signal, onCursor } = options;
    const limit = 100;
    for (let { cursor } = options; !signal?.aborted;) {
      const page = await this.call('wiki.getChanges', { cursor, namespace, limit });
      yield* page.changes;
      cursor = page.cursor;
      onCursor?.(cursor);
      if (page.changes.length === limit) continue;
      if (!follow) return;
      await sleep(pollMs);
    }
  }
  /** Streams a file. In Node.js, `fs.openAsBlob` gives one without reading it into memory. */
  async upload(id, content, options = {}) {
    const response = await this.transport.send(uploadRequest(id, content, options));
    return await readJson(response);
  }
  /** The response, whose body is the file. */
  async download(id, revision = 0) {
    const path = mediaPath(id) + (revision ? `?rev=${revision}` : '');
    const response = await this.transport.send({ method: 'GET', path, repeatable: true });
    if (!response.ok) await readJson(response);
    return response;
  }
  async send(calls) {
    const [only] = calls;
    if (only && calls.length === 1) return [{ result: await this.sendOne(only) }];
    const wire = await this.wire();
    return wire.decodeBatch(await this.post(wire, wire.encodeBatch(calls), calls));
  }
  async sendOne(call) {
    const wire = await this.wire();
    return wire.decode(await this.post(wire, wire.encode(call.method, call.params), [call]));
  }
  post({ path, type }, body, calls) {
    const repeatable = calls.every(({ method }) => SAFE_METHODS.has(method));
    return this.transport.send({ method: 'POST', path, headers: { 'content-type': type }, body, repeatable });
  }
  async wire() {
    if (this.options.wire !== 'xml') return jsonWire;
    const { xmlWire: xmlWire2 } = await Promise.resolve().then(() => (init_xml_wire(), xml_wire_exports));
    if (!xmlWire2) throw new Error('XML-RPC needs Node.js; use JSON-RPC in a browser');
    return xmlWire2;
  }
};
function asRuleList(result) {
  if (Array.isArray(result)) return result;
  return Object.entries(result).flatMap(([scope, levels]) =>
    Object.entries(levels).map(([user, level]) => ({ scope, user, permission: Number(level) })),
  );
}

// clients/index.ts
init_generated();
init_wiki_fault();
export { FaultCode, OAuthFlow, WikiClient, WikiFault };

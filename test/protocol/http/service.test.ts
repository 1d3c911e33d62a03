import assert from 'node:assert/strict';
import { once } from 'node:events';
import { validate } from '@readme/openapi-parser';
import Koa from 'koa';
import { parse } from 'yaml';
import { mountWiki } from '../../../src/index.js';
import { createRouter } from '../../../src/protocol/http/app.js';
import { Handler } from '../../../src/protocol/http/handler.js';
import { BUILT_IN_ROUTES } from '../../../src/server/built-in-api.js';
import { assemble } from '../../../src/server/open-wiki.js';
import { Caller } from '../../support/caller.js';
import { newDatabase } from '../../support/database.js';
import { signedHeader } from '../../support/oauth.js';
import { useWiki } from '../../support/wiki.js';

describe('describing and watching the server', () => {
  const site = useWiki({ metricsToken: 'scraper', corsOrigins: 'https://front.example/' });

  it('serves a valid OpenAPI description and an OpenRPC one, each with every method', async () => {
    const described = parse(await (await site.anonymous.fetch('/openapi.yaml')).text());
    const names = await site.anonymous.call('system.listMethods');
    assert.deepEqual(
      names.filter((name) => !described.paths[`/jsonrpc/${name}`]),
      [],
    );
    assert.deepEqual(
      (await site.anonymous.call('rpc.discover')).methods.map(({ name }) => name),
      names,
    );
    for (const description of [described, 'openapi.yaml'])
      assert.deepEqual((await validate(description)).errors, undefined);
  });

  it('describes exactly the routes that it has', async () => {
    const assembly = await assemble({ database: site.database }, { log: site.wiki.log });
    const routed = createRouter(new Handler(assembly).site).stack.map(({ path }) =>
      path.replace(/[:*](\w+)/, '{$1}'),
    );
    await assembly.wiki.close();
    assert.deepEqual(new Set(routed), new Set(Object.values(BUILT_IN_ROUTES).flatMap(({ paths }) => paths)));
  });

  it('counts calls, faults and time by method, for administrators and the token alone', async () => {
    await site.admin.call('wiki.getPage', 'x');
    for (const method of ['wiki.getPage', 'made.up'])
      await site.anonymous.call(method, 'x').catch(() => undefined);
    const text = await (await site.with({ Authorization: 'Bearer scraper' }).fetch('/metrics')).text();
    assert.match(text, /wikiwire_calls_total\{method="wiki.getPage"\} 2\n/);
    assert.match(text, /wikiwire_faults_total\{method="wiki.getPage",fault="unauthorized"\} 1\n/);
    assert.match(text, /wikiwire_call_duration_seconds_count\{method="wiki.getPage"\} 2\n/);
    assert.doesNotMatch(text, /made\.up/);
    const callers = [site.admin, site.anonymous, await site.user('plain')];
    assert.deepEqual(
      await Promise.all(callers.map(async (caller) => (await caller.fetch('/metrics')).status)),
      [200, 401, 403],
    );
  });

  it('answers preflights for configured origins only, and lets them read faults', async () => {
    const allowed = async (Origin, method) => {
      const reply = await site.anonymous.fetch('/media/a.png', {
        method,
        headers: { Origin, 'Access-Control-Request-Method': 'PUT' },
      });
      return reply.headers.get('access-control-allow-origin');
    };
    for (const method of ['OPTIONS', 'GET']) {
      assert.deepEqual(
        [await allowed('https://front.example', method), await allowed('https://other.example', method)],
        ['https://front.example', null],
      );
    }
  });
});

describe("a wiki mounted in someone else's Koa app", () => {
  it('answers below its path, signatures included, and leaves the rest', async () => {
    const mounted = await mountWiki('/wiki', { database: await newDatabase(), logLevel: 'silent' });
    const server = new Koa()
      .use(mounted.middleware)
      .use((ctx) => (ctx.body = 'host'))
      .listen(0, '127.0.0.1');
    await once(server, 'listening');
    const origin = `http://127.0.0.1:${server.address().port}`;
    const credentials = await mounted.wiki.consumers.issue(
      { proof: 'local', scopes: ['admin', 'read'] },
      'admin',
    );
    const signed = new Caller(`${origin}/wiki`, signedHeader(credentials, { url: `${origin}/wiki/jsonrpc` }));
    assert.equal((await signed.call('core.whoAmI')).login, 'admin');
    assert.equal((await (await fetch(`${origin}/wiki`)).json()).endpoints.xmlrpc, `${origin}/wiki/xmlrpc`);
    for (const path of ['/', '/wikipedia', '/jsonrpc'])
      assert.equal(await (await fetch(origin + path)).text(), 'host');
    server.close().closeAllConnections();
    await mounted.close();
  });
});

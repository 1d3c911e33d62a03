import assert from 'node:assert/strict';
import { gzipSync } from 'node:zlib';
import { parse } from 'yaml';
import { eventually } from '../../support/waiting.js';
import { startWiki, useWiki } from '../../support/wiki.js';

const FORM = 'application/x-www-form-urlencoded';
const usual = { verbs: ['get'], summary: 'A probe', type: 'application/json', scope: 'read' };

describe("a plugin's routes", () => {
  let runs;
  const probe = {
    name: 'probe',
    setup({ addRoute, wiki, Fault }) {
      const add = (name, facts, run = ({ actor }) => ({ body: { login: actor.user?.login } })) =>
        addRoute({ ...usual, name, path: `/${name}`, ...facts, run: (request) => (runs++, run(request)) });
      add('open', { audience: 'anyone', scope: 'none' });
      add('plain', {});
      add('users', { audience: 'user' });
      add('admins', { audience: 'admin', scope: 'admin' });
      add('change', { verbs: ['post', 'delete'], scope: 'write' }, () => ({}));
      add('echo', { verbs: ['post'], body: 'text/plain', type: 'text/plain' }, ({ body }) => ({ body }));
      add('form', { verbs: ['post'], body: FORM }, ({ form }) => ({ body: Object.fromEntries(form) }));
      add('refuse', {}, () => Promise.reject(new Fault('vetoed', 'not today')));
      add('fail', {}, () => Promise.reject(new Error('internal detail')));
      add('page', { path: '/page/{format}/{id}' }, async ({ actor, params, query }) => ({
        status: 203,
        headers: { 'X-Asked': `${params.format} ${params.id} ${query.get('q')}` },
        body: [await wiki.pages.text(actor, params.id)],
      }));
    },
  };
  const settings = { maxBodyBytes: 4000, maxAnonymousBodyBytes: 2000, corsOrigins: ['https://app.example'] };
  const site = useWiki(settings, { plugins: [probe] });
  beforeEach(() => (runs = 0));

  const send = (caller, name, init) => caller.fetch(`/plugin/probe/${name}`, init);
  const statusOf = async (...request) => (await send(...request)).status;
  const posting = (body, headers = {}) => ({
    method: 'POST',
    body,
    headers: { 'Content-Type': 'text/plain', ...headers },
  });

  it('get the caller, the path and the query, and choose the reply', async () => {
    await site.pages({ 'team:plan': 'Ship it' });
    const reply = await send(site.admin, 'page/raw/team:plan?q=1');
    assert.deepEqual(
      [reply.status, reply.headers.get('x-asked'), await reply.json()],
      [203, 'raw team:plan 1', ['Ship it']],
    );
    assert.match(reply.headers.get('content-type'), /^application\/json/);
    assert.match(reply.headers.get('cache-control'), /no-store/);
    assert.equal((await send(site.admin, 'page/raw/a/b')).headers.get('x-asked'), 'raw a/b null');
    assert.deepEqual(await (await send(site.admin, 'users')).json(), { login: 'admin' });
    assert.equal(await statusOf(site.admin, 'change', { method: 'POST' }), 204);
    assert.equal(await statusOf(site.admin, 'change'), 405);
  });

  it('admit only their audience, and run for nobody else', async () => {
    const callers = [site.as('admin', 'wrong'), site.anonymous, await site.user('ann'), site.admin];
    for (const [name, expected] of Object.entries({
      open: [401, 200, 200, 200],
      plain: [401, 200, 200, 200],
      users: [401, 401, 200, 200],
      admins: [401, 401, 403, 200],
    })) {
      runs = 0;
      assert.deepEqual(await Promise.all(callers.map((caller) => statusOf(caller, name))), expected, name);
      assert.equal(runs, expected.filter((status) => status === 200).length);
    }
  });

  it('keep to the setting apiUsers, unless they are open to anyone', async () => {
    const closed = await startWiki({ apiUsers: ['@staff'] }, { plugins: [probe] });
    const [ann, bob] = [await closed.user('ann'), await closed.user('bob', ['staff'])];
    assert.deepEqual(
      [await statusOf(ann, 'plain'), await statusOf(bob, 'plain'), await statusOf(ann, 'open')],
      [403, 200, 200],
    );
  });

  it("need their scope of the caller's token", async () => {
    const reader = await site.bearer(site.admin, { scopes: ['read'] });
    assert.equal(await statusOf(reader, 'change', { method: 'POST' }), 403);
    assert.equal(await statusOf(reader, 'admins'), 403);
    assert.equal(runs, 0);
    assert.equal(await statusOf(reader, 'plain'), 200);
  });

  it('leave a hidden page hidden', async () => {
    await site.pages({ secret: 'The code' });
    await site.rules('secret @ALL 0');
    const reply = await send(await site.user('ann'), 'page/raw/secret');
    assert.equal(reply.status, 403);
    assert.doesNotMatch(await reply.text(), /The code/);
  });

  it("read a body of the stated type, within the caller's limit", async () => {
    const long = 'x'.repeat(3000);
    assert.equal(await (await send(site.admin, 'echo', posting(long))).text(), long);
    assert.deepEqual(
      await (await send(site.admin, 'form', posting('a=%C3%A9+b', { 'Content-Type': FORM }))).json(),
      { a: 'é b' },
    );
    runs = 0;
    for (const [caller, init, status, named] of [
      [site.anonymous, posting(long), 413, /maxAnonymousBodyBytes/],
      [site.admin, posting(long + long), 413, /maxBodyBytes/],
      [site.admin, posting(gzipSync(long + long), { 'Content-Encoding': 'gzip' }), 413, /maxBodyBytes/],
      [site.admin, posting('{}', { 'Content-Type': 'application/json' }), 415, /send text\/plain/],
    ]) {
      const reply = await send(caller, 'echo', init);
      assert.equal(reply.status, status);
      assert.match((await reply.json()).error.message, named);
    }
    assert.equal(runs, 0);
  });

  it('refuse a change that a page of a foreign origin asks for', async () => {
    const browser = await site.session('admin');
    const from = (Origin, method = 'POST') => statusOf(browser, 'change', { method, headers: { Origin } });
    assert.deepEqual(
      [
        await from('https://other.example'),
        await from('https://other.example', 'DELETE'),
        await from('null'),
      ],
      [403, 403, 403],
    );
    assert.equal(runs, 0);
    assert.deepEqual([await from(site.url), await from('https://app.example')], [204, 204]);
  });

  it("show a fault's message, and leave any other error to the log", async () => {
    assert.match((await (await send(site.admin, 'refuse')).json()).error.message, /not today/);
    const reply = await send(site.admin, 'fail');
    assert.equal(reply.status, 500);
    assert.doesNotMatch(await reply.text(), /internal detail/);
    assert.match(site.logs.join(''), /plugin\/probe\/fail.*internal detail/);
  });

  it('are listed at / and in the API description', async () => {
    const { endpoints } = await (await site.anonymous.fetch('/')).json();
    assert.equal(endpoints['plugin.probe.echo'], `${site.url}/plugin/probe/echo`);
    const { paths } = parse(await (await site.anonymous.fetch('/openapi.yaml')).text());
    assert.deepEqual(Object.keys(paths['/plugin/probe/change']), ['post', 'delete']);
  });
});

describe('a route that is defined wrongly', () => {
  const route = { ...usual, name: 'r', path: '/r', run: () => ({}) };
  for (const [mistakes, message] of [
    [[{ scope: undefined }], /needs a scope/],
    [[{ audience: 'admins' }], /audience of the route r must be/],
    [[{ name: 'a.b' }], /must be letters, digits and _/],
    [[{ path: 'r' }], /needs a path/],
    [[{ verbs: ['GET'] }], /needs verbs/],
    [[{ type: undefined }], /needs the media type/],
    [[{ run: undefined }], /needs a run function/],
    [[{}, { path: '/other' }], /is already defined/],
  ]) {
    it(`stops the start: ${message.source}`, async () => {
      const setup = ({ addRoute }) => mistakes.forEach((mistake) => addRoute({ ...route, ...mistake }));
      await assert.rejects(startWiki({}, { plugins: [{ name: 'probe', setup }] }), message);
    });
  }
});

describe('a sign-in backend without passwords', () => {
  let users;
  const sso = {
    name: 'sso',
    setup({ addSignInBackend, addRoute, Fault }) {
      addSignInBackend(() => ({ find: async (login) => users.get(login) }));
      addRoute({
        ...usual,
        ...{ name: 'enter', path: '/enter', audience: 'anyone', scope: 'none' },
        async run({ query, signIn, baseUrl }) {
          await signIn(query.get('login'));
          if (query.has('refuse')) throw new Fault('badCredentials', 'on second thoughts');
          return { status: 303, headers: { Location: `${baseUrl}/ui/`, 'Set-Cookie': 'state=; Max-Age=0' } };
        },
      });
    },
  };
  const site = useWiki(
    () => {
      users = new Map([['ann', { login: 'ann', name: 'Ann', mail: '', groups: ['user'] }]]);
      return { signInBackend: 'sso' };
    },
    { plugins: [sso] },
  );
  const enter = (query) => site.anonymous.fetch(`/plugin/sso/enter?${query}`);
  const sessionFrom = (reply) =>
    site.with({ Cookie: /DokuWiki=\w+/.exec(reply.headers.get('set-cookie'))[0] });

  it('gives a session to a user whom a route vouches for, until they sign out', async () => {
    const reply = await enter('login=ann');
    assert.deepEqual([reply.status, reply.headers.get('location')], [303, `${site.url}/ui/`]);
    assert.match(reply.headers.get('set-cookie'), /^state=;.*DokuWiki=\w+;.*HttpOnly/);
    const ann = sessionFrom(reply);
    await ann.call('wiki.putPage', 'p', 'Mine');
    assert.equal((await ann.call('wiki.getPageInfo', 'p')).author, 'ann');
    await assert.rejects(ann.call('auth.countUsers', {}), { status: 403 });
    await ann.call('core.logoff');
    assert.equal(await ann.who(), 401);
  });

  it('sets no cookie for an unknown user, or if the route then fails', async () => {
    for (const query of ['login=bob', 'login=', '', 'login=ann&refuse']) {
      const reply = await enter(query);
      assert.deepEqual([reply.status, reply.headers.get('set-cookie')], [401, null], query);
    }
  });

  it('ends the session of a user whom the backend no longer knows', async () => {
    const ann = sessionFrom(await enter('login=ann'));
    assert.equal(await ann.who(), 'ann');
    users.clear();
    await eventually(async () => (await ann.who()) === 401);
  });

  it('accepts no password', async () => {
    for (const password of ['', 'anything']) assert.equal(await site.as('ann', password).who(), 401);
  });
});

import assert from 'node:assert/strict';
import { build } from 'esbuild';
import fc from 'fast-check';
import { FaultCode, OAuthFlow, WikiClient, WikiFault } from '../../clients/index.js';
import { seeded } from '../support/seed.js';
import { range } from '../support/waiting.js';
import { ADMIN_PASSWORD, useWiki } from '../support/wiki.js';

async function listOf(items) {
  const list = [];
  for await (const item of items) list.push(item);
  return list;
}

describe(`the client`, () => {
  const site = useWiki({ oauthBodyHash: 'required' });
  const client = (options = {}) =>
    new WikiClient({ url: `${site.url}/`, user: 'admin', password: ADMIN_PASSWORD, ...options });

  it('gives the same results on both wires, with a password, a token or OAuth', async () => {
    await site.pages({ page: '<é> ]]>' });
    await site.admin.upload('f.txt', Buffer.from('bytes'));
    const ask = (wiki) =>
      Promise.all([
        wiki.call('wiki.getPage', 'page'),
        wiki.call('wiki.getRevisions', 'page'),
        wiki.call('wiki.getAttachment', 'f.txt'),
      ]);
    const expected = await ask(client());
    for (const credential of [{}, { token: (await site.bearer()).token }, { oauth: await site.oauth() }]) {
      for (const wire of ['json', 'xml'])
        assert.deepEqual(await ask(client({ ...credential, wire })), expected);
    }
  });

  it('carries any text there and back on either wire', async () => {
    const check = async (text, wire) => {
      await client({ wire }).call('wiki.putPage', 'any', `[${text}]`);
      assert.equal(await client({ wire }).call('wiki.getPage', 'any'), `[${text}]`);
    };
    await fc.assert(
      fc.asyncProperty(
        fc.string({
          unit: fc.oneof(fc.constantFrom(...'<>&]"\n\t '), fc.string({ unit: 'grapheme', maxLength: 1 })),
        }),
        fc.constantFrom('json', 'xml'),
        check,
      ),
      seeded(40),
    );
  });

  it('throws typed faults', async () => {
    await site.pages({ page: 'exists' });
    for (const wire of ['json', 'xml']) {
      await assert.rejects(
        client({ wire }).call('wiki.putPage', 'page', 'x', { baseRev: 0 }),
        (fault) => fault instanceof WikiFault && fault.isConflict(),
      );
      await assert.rejects(client({ wire, password: 'wrong' }).call('core.whoAmI'), {
        status: 401,
        code: FaultCode.badCredentials,
      });
    }
  });

  it('iterates over paged results and changes', async () => {
    await client().call(
      'wiki.edit',
      range(120).map((n) => ({ id: `many:p${n}`, text: 'common' })),
    );
    assert.equal((await listOf(client().each('wiki.search', 'common'))).length, 120);
    assert.equal(
      (await listOf(client({ wire: 'xml' }).each('wiki.getPages', 'creator', { limit: 50 }))).length,
      120,
    );
    let cursor;
    assert.equal(
      (await listOf(client().changes({ namespace: 'many', onCursor: (latest) => (cursor = latest) }))).length,
      120,
    );
    const following = client().changes({ cursor, follow: true, pollMs: 10 });
    const [{ value }] = await Promise.all([following.next(), site.pages({ fresh: 'x' })]);
    assert.equal(value.id, 'fresh');
  });

  it('goes through the three-legged flow, and signs uploads', async () => {
    const flow = new OAuthFlow({ url: site.url, ...(await site.admin.call('oauth.addConsumer', 'App')) });
    const pending = await flow.start({ scopes: ['read', 'media'] });
    const wiki = client({
      oauth: await flow.finish(pending, (await site.admin.call('oauth.authorize', pending.token)).verifier),
    });
    const { id, revision } = await wiki.upload('Ünï:a b.txt', new Blob(['one']));
    await assert.rejects(wiki.upload(id, new Blob(['two'])), { status: 412 });
    await wiki.upload(id, new Blob(['two']), { overwrite: true });
    assert.equal(await (await wiki.download(id, revision)).text(), 'one');
  });

  it('repeats a read whose answer was lost, but never a write', async () => {
    let losses;
    const lossy = client({
      oauth: await site.oauth(),
      fetch: (...request) =>
        fetch(...request).then((reply) => (losses-- > 0 ? Promise.reject(new TypeError('lost')) : reply)),
    });
    losses = 1;
    await assert.rejects(lossy.call('core.appendPage', 'once', 'x'), /lost/);
    losses = 2;
    assert.equal(await lossy.call('wiki.getPage', 'once'), 'x');
  });
});

describe('the client', () => {
  it('loads none of the server', async () => {
    const { metafile } = await build({
      entryPoints: ['clients/index.ts'],
      bundle: true,
      write: false,
      metafile: true,
      platform: 'node',
    });
    assert.deepEqual(
      Object.keys(metafile.inputs).filter((path) =>
        /^(src|schema)\/|node_modules\/(koa|knex|zod)\//.test(path),
      ),
      [],
    );
  });
});

import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { png } from '../../support/files.js';
import { useWiki } from '../../support/wiki.js';

describe('remote wikis', () => {
  const [here, there] = [useWiki({ remoteSeconds: 2, maxRemoteBytes: 100_000 }), useWiki()];
  let local, remote;
  beforeEach(async () => {
    [local, remote] = [await here.user('local'), await there.user('remote')];
    await here.admin.call(
      'remote.add',
      'other',
      there.url,
      await there.admin.call('oauth.addConsumer', 'The other wiki'),
    );
    await there.pages({ 'doc:a': 'A', 'doc:sub:b': 'B', 'doc:secret': 'S', elsewhere: 'E' });
    await there.admin.upload('doc:pic.png', png('p'));
    await there.rules('doc:secret remote 0');
  });

  async function linkAccounts() {
    const { authorizeUrl } = await local.call('remote.startLink', 'other');
    const { verifier } = await remote.call(
      'oauth.authorize',
      new URL(authorizeUrl).searchParams.get('oauth_token'),
    );
    await local.call('remote.finishLink', 'other', verifier);
  }

  it("links one user's own credentials through the three-legged flow", async () => {
    await assert.rejects(local.call('remote.pull', 'other', { page: 'doc:a' }), { message: /no link/ });
    await linkAccounts();
    assert.deepEqual(
      [(await local.call('remote.list'))[0].linked, (await here.admin.call('remote.list'))[0].linked],
      [true, false],
    );
  });

  it('pulls what differs in a namespace, under the rules of both wikis', async () => {
    await linkAccounts();
    await here.rules('doc:sub:* local 1');
    const { pages, media, failed } = await local.call('remote.pull', 'other', { namespace: 'doc' });
    assert.deepEqual([pages, media, failed.map(({ id }) => id)], [['doc:a'], ['doc:pic.png'], ['doc:sub:b']]);
    assert.deepEqual(
      [await local.call('wiki.getPage', 'doc:a'), await local.download('doc:pic.png')],
      ['A', png('p')],
    );
    assert.deepEqual((await local.call('remote.pull', 'other', { namespace: 'doc' })).pages, []);
  });

  it('pushes a page and a file as the linked user, and never deletes for a missing one', async () => {
    await linkAccounts();
    await here.pages({ mine: 'M' });
    await local.upload('mine.png', png('m'));
    for (const what of [{ page: 'mine' }, { media: 'mine.png' }])
      await local.call('remote.push', 'other', what);
    assert.deepEqual(
      [(await remote.call('wiki.getPageInfo', 'mine')).author, await remote.download('mine.png')],
      ['remote', png('m')],
    );
    await assert.rejects(local.call('remote.push', 'other', { page: 'elsewhere' }), { code: 121 });
    await assert.rejects(local.call('remote.pull', 'other', { page: 'doc:secret' }), {
      code: -32006,
      status: 200,
    });
  });

  it("carries a page's syntax both ways", async () => {
    await linkAccounts();
    await remote.call('wiki.putPage', 'doc:a', '# A', { syntax: 'markdown' });
    await local.call('remote.pull', 'other', { page: 'doc:a' });
    assert.equal(await local.call('wiki.getSyntax', 'doc:a'), 'markdown');
    for (const syntax of ['dokuwiki', 'markdown']) {
      await local.call('wiki.putPage', 'doc:a', syntax, { syntax });
      await local.call('remote.push', 'other', { page: 'doc:a' });
      assert.equal(await remote.call('wiki.getSyntax', 'doc:a'), syntax);
    }
  });

  it('stores no page while the remote fails to tell its syntax', async () => {
    await local.call('remote.link', 'other', await there.oauth('remote'));
    there.wiki.events.on('ACTION_ACT_PREPROCESS', 'BEFORE', ({ data }) => {
      if (data.method === 'wiki.getSyntax') throw new Error('out of order');
    });
    await assert.rejects(local.call('remote.pull', 'other', { page: 'doc:a' }), {
      message: /Internal error/,
    });
    assert.equal(await local.call('wiki.getPage', 'doc:a'), '');
  });

  it('calls only registered remotes, bounded in time and size, and follows no redirect', async () => {
    const asked = [];
    const behaviours = {
      moved: (reply) => reply.writeHead(307, { Location: '/target' }).end(),
      huge: (reply) => reply.end('x'.repeat(200_000)),
      silent: () => undefined,
    };
    const mock = createServer(
      (request, reply) => (asked.push(request.url), behaviours[request.url.split('/')[1]](reply)),
    ).listen(0, '127.0.0.1');
    await once(mock, 'listening');
    const url = `http://127.0.0.1:${mock.address().port}`;
    const link = (name) => local.call('remote.link', name, { token: 't', tokenSecret: 's' });
    await assert.rejects(link(url), { code: -32005 });
    await assert.rejects(local.call('remote.add', 'own', url), { status: 403 });
    for (const [name, message] of Object.entries({
      moved: /redirect/,
      huge: /maxRemoteBytes/,
      silent: /remoteSeconds/,
    })) {
      await here.admin.call('remote.add', name, `${url}/${name}`);
      await assert.rejects(link(name), { message });
    }
    assert.equal(asked.length, 3);
    mock.close().closeAllConnections();
  });
});

import assert from 'node:assert/strict';
import { WikiClient } from '../../../clients/index.js';
import { Caller } from '../../support/caller.js';
import { quarters, shapeOf } from '../../support/pictures.js';
import { eventually } from '../../support/waiting.js';
import { startWiki, useWiki } from '../../support/wiki.js';

const statusOf = async (url, init = {}) => (await fetch(url, init)).status;

describe('a signed link to a file', () => {
  const site = useWiki();
  let ann;
  const linkOf = (caller, options = {}) => caller.call('wiki.getMediaUrl', 'Team:Été.JPG', options);
  beforeEach(async () => {
    ann = await site.user('ann');
    await site.rules('team:* @ALL 0', 'team:* ann 1');
    for (const id of ['team:Été.jpg', 'team:other.jpg'])
      await site.admin.upload(id, await quarters(80, 60).jpeg().toBuffer());
  });

  it('shows one size to anyone, from any origin and on any process', async () => {
    const link = await linkOf(await site.bearer(ann), { w: 40, h: 40, fit: true, format: 'webp' });
    const other = await startWiki({ database: site.database });
    const reply = await fetch(link.replace(site.url, other.url), {
      headers: { Origin: 'https://app.example' },
    });
    assert.equal(await shapeOf(Buffer.from(await reply.arrayBuffer())), 'webp 40x30');
    assert.deepEqual(
      ['cross-origin-resource-policy', 'access-control-allow-origin'].map((name) => reply.headers.get(name)),
      ['cross-origin', '*'],
    );
    assert.equal(reply.headers.get('cache-control'), 'private, no-cache');
    const seconds = Number(new URL(link).searchParams.get('expires')) - Date.now() / 1000;
    assert.ok(seconds >= 3500 && seconds <= 5400, String(seconds));
  });

  it('stays the same for a while and on every process, until the file changes', async () => {
    const other = await startWiki({ database: site.database });
    const queryOf = async (caller) => new URL(await linkOf(caller, { expiresIn: 86_400 })).search;
    // One of the two steps may fall on the moment at which links change.
    const [a, b, c] = [
      await queryOf(ann),
      await queryOf(new Caller(other.url, ann.headers)),
      await queryOf(ann),
    ];
    assert.ok(a === b || b === c);
    await site.admin.upload('team:Été.jpg', await quarters(8, 6).jpeg().toBuffer());
    assert.notEqual(await queryOf(ann), c);
  });

  it('opens nothing else', async () => {
    const link = await linkOf(ann, { w: 40 });
    const { search, searchParams } = new URL(link);
    const changed = [
      link.replace('w=40', 'w=80'),
      link.replace('w=40&', ''),
      link.replace(/expires=\d/, 'expires=9'),
      link.replace(/&signature=.*/, ''),
      link.replace(searchParams.get('signer'), (await site.bearer()).id),
      link.replace(searchParams.get('signer'), '%00'),
      `${link}&rev=1`,
      `${link}&w=80`,
      `${site.url}/media/team:other.jpg${search}`,
      `${site.url}/lib/exe/fetch.php${search}&media=team:other.jpg`,
    ];
    for (const url of changed) assert.equal(await statusOf(url), 403, url);
    assert.equal(await statusOf(link, { method: 'PUT', body: 'x' }), 401);
    assert.equal(await statusOf(link), 200);
  });

  it('is given only for a file that is there and that the caller may read', async () => {
    await assert.rejects(linkOf(await site.user('bob')), { status: 403 });
    await assert.rejects(linkOf(site.anonymous), { status: 401 });
    await assert.rejects(ann.call('wiki.getMediaUrl', 'team:none.jpg'), { code: 221 });
    await assert.rejects(linkOf(ann, { expiresIn: 8 * 86_400 }), /expiresIn/);
    await site.rules('team:* @ALL 1');
    assert.doesNotMatch(await linkOf(site.anonymous), /sign/);
  });

  it('expires, at the latest with its token', async () => {
    const link = await linkOf(ann, { expiresIn: 1 });
    await eventually(async () => /it has expired/.test(await (await fetch(link)).text()));
    const brief = await linkOf(await site.bearer(ann, { expiresIn: 60 }));
    assert.ok(Number(new URL(brief).searchParams.get('expires')) <= Date.now() / 1000 + 61);
  });

  const ENDINGS = {
    'the right': () => [ann, () => site.rules('team:* ann 0')],
    'the account': () => [ann, () => site.admin.call('dokuwiki.deleteUsers', ['ann'])],
    'the password': () => [ann, () => ann.call('auth.changePassword', 'ann-secret', 'another-secret')],
    async 'the token'() {
      const bearer = await site.bearer(ann);
      return [bearer, () => ann.call('auth.revokeToken', bearer.id)];
    },
    async 'the session'() {
      const session = await site.session('ann');
      return [session, () => session.call('core.logoff')];
    },
    async "the application's access"() {
      const oauth = await site.oauth('ann');
      return [
        new WikiClient({ url: site.url, oauth }),
        () => site.admin.call('oauth.removeConsumer', oauth.consumerKey),
      ];
    },
  };
  for (const [what, arrange] of Object.entries(ENDINGS)) {
    it(`ends on every process when its signer loses ${what}`, async () => {
      const other = await startWiki({ database: site.database });
      const [caller, end] = await arrange();
      const link = await linkOf(caller);
      const statuses = () =>
        Promise.all([link, link.replace(site.url, other.url)].map((url) => statusOf(url)));
      assert.deepEqual(await statuses(), [200, 200]);
      await end();
      assert.equal(await statusOf(link), 403);
      // Like any change of access, it takes up to a second to reach the others.
      await eventually(async () => (await statuses()).join() === '403,403');
    });
  }

  it("adds nothing to its signer's tokens, and leaves its signature out of the log", async () => {
    const link = await linkOf(ann);
    await fetch(link);
    await fetch(`${link}&w=1`);
    assert.deepEqual(await ann.call('auth.listTokens'), []);
    assert.ok(!site.logs.join().includes(new URL(link).searchParams.get('signature')));
  });
});

describe('what shared caches may keep of media', () => {
  const cachingOf = async (caller, path) =>
    (await caller.fetch(`/media/${path}`)).headers.get('cache-control');
  async function wikiWith(settings) {
    const site = await startWiki(settings);
    await site.rules('* @ALL 1', 'secret:* @ALL 0');
    for (const id of ['a.jpg', 'secret:a.jpg'])
      await site.admin.upload(id, await quarters(8, 6).jpeg().toBuffer());
    return site;
  }

  it('is the files that anyone may read, whoever asks, for the time that is set', async () => {
    const site = await wikiWith({ mediaCacheSeconds: 77 });
    for (const caller of [site.anonymous, site.admin])
      for (const path of ['a.jpg', 'a.jpg?w=4'])
        assert.equal(await cachingOf(caller, path), 'public, s-maxage=77, max-age=0');
    for (const path of ['secret:a.jpg', 'secret:a.jpg?w=4', 'a.jpg?cache=nocache'])
      assert.equal(await cachingOf(site.admin, path), 'private, no-cache');
    for (const path of ['secret:a.jpg', 'none.jpg', 'a.jpg?w=x'])
      assert.doesNotMatch((await cachingOf(site.anonymous, path)) ?? '', /public/);
    await site.rules('* @ALL 0');
    assert.equal(await cachingOf(site.admin, 'a.jpg'), 'private, no-cache');
  });
});

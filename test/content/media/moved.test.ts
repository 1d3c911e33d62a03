import assert from 'node:assert/strict';
import { png } from '../../support/files.js';
import { useWiki } from '../../support/wiki.js';

describe('a moved file, in pages that the move left alone', () => {
  const site = useWiki();
  const OLD_URL = '/lib/exe/fetch.php?media=a.png';
  const bytes = async (reply) => Buffer.from(await reply.arrayBuffer());
  let mover;

  beforeEach(async () => {
    await site.admin.upload('a.png', png('1'));
    await site.pages({ hidden: '{{a.png}}' });
    await site.rules('* @ALL 1', '* mover 16', 'hidden @ALL 0', 'vault:* @ALL 0', 'vault:* mover 16');
    mover = await site.user('mover');
    assert.deepEqual((await mover.call('wiki.moveMedia', 'a.png', 'b.png')).rewritten, []);
  });

  it('is served at its old id as it is now, however often it has moved', async () => {
    await mover.call('wiki.moveMedia', 'b.png', 'c.png');
    await mover.upload('b.png', png('another'));
    await mover.upload('c.png', png('2'));
    assert.deepEqual(await bytes(await site.anonymous.fetch(OLD_URL)), png('2'));
    const { html } = await site.admin.call('wiki.view', 'hidden', { signMedia: true });
    const signed = /<img src="([^"]+)"/.exec(html)[1].replaceAll('&amp;', '&');
    assert.deepEqual(await bytes(await fetch(signed)), png('2'));
  });

  it('looks missing to those who may not read its new id, and stays out of shared caches', async () => {
    await mover.call('wiki.moveMedia', 'b.png', 'vault:b.png');
    const refused = await site.anonymous.fetch(OLD_URL);
    assert.equal(refused.status, 404);
    assert.doesNotMatch(await refused.text(), /vault/);
    const served = await mover.fetch(OLD_URL);
    assert.deepEqual([served.status, served.headers.get('cache-control')], [200, 'private, no-cache']);
  });

  it('stays out of shared caches if only its old id is private', async () => {
    await mover.upload('vault:c.png', png('2'));
    await mover.call('wiki.moveMedia', 'vault:c.png', 'c.png');
    assert.equal((await site.anonymous.fetch('/media/vault:c.png')).status, 401);
    const served = await mover.fetch('/media/vault:c.png');
    assert.deepEqual([served.status, served.headers.get('cache-control')], [200, 'private, no-cache']);
  });

  it('gives way for good to a file that takes its old id', async () => {
    await mover.upload('a.png', png('2'));
    assert.deepEqual(await bytes(await site.anonymous.fetch(OLD_URL)), png('2'));
    await site.pages({ hidden: 'No picture' });
    await mover.call('core.deleteMedia', 'a.png');
    assert.equal((await site.anonymous.fetch(OLD_URL)).status, 404);
  });

  it('cannot be deleted while they use it', async () => {
    await assert.rejects(mover.call('core.deleteMedia', 'b.png'), { code: 232 });
    await site.pages({ hidden: 'No picture' });
    await mover.call('core.deleteMedia', 'b.png');
    assert.equal((await site.anonymous.fetch(OLD_URL)).status, 404);
  });

  it('is shown as missing only to those who may not read its new id', async () => {
    const isShown = async (caller) => !/wikilink2/.test(await caller.call('wiki.preview', 'p', '{{a.png}}'));
    assert.deepEqual([await isShown(mover), await isShown(site.anonymous)], [true, true]);
    const before = await site.admin.call('wiki.getPageHTML', 'hidden');
    assert.doesNotMatch(before, /wikilink2/);
    await mover.call('wiki.moveMedia', 'b.png', 'vault:b.png');
    assert.deepEqual([await isShown(mover), await isShown(site.anonymous)], [true, false]);
    await site.pages({ open: '{{a.png}}' });
    assert.doesNotMatch(await mover.call('wiki.getPageHTML', 'open'), /wikilink2|vault/);
    assert.match(await site.anonymous.call('wiki.getPageHTML', 'open'), /wikilink2/);
    await mover.call('wiki.moveMedia', 'vault:b.png', 'c.png');
    assert.doesNotMatch(await site.anonymous.call('wiki.getPageHTML', 'open'), /wikilink2/);
  });
});

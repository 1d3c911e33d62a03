import assert from 'node:assert/strict';
import { BUILT_IN_ROUTES } from '../../../src/server/built-in-api.js';
import { useWiki } from '../../support/wiki.js';

describe('caches, by default', () => {
  const site = useWiki();
  beforeEach(async () => {
    await site.rules('* @ALL 1');
    await site.pages({ a: '<code>secret</code>' });
    await site.admin.upload('a.txt', Buffer.from('secret'));
  });

  it('must ask before they reuse any reply of any route, faults and redirects too', async () => {
    const paths = Object.values(BUILT_IN_ROUTES).flatMap(({ paths }) =>
      paths.map((path) => path.replace(/\{\w+\}/, 'a.txt')),
    );
    const link = (await site.admin.call('wiki.getMediaUrl', 'a.txt')).slice(site.url.length);
    for (const path of [...paths, link, '/doku.php?do=export_code&id=a', '/nowhere']) {
      const reply = await site.anonymous.fetch(path);
      await reply.body?.cancel();
      assert.match(
        reply.headers.get('cache-control') ?? '',
        /^(no-store|((public|private), )?no-cache)$/,
        path,
      );
    }
  });

  it('hear that a file is the same while it is public, and that it is hidden once it is', async () => {
    const { headers } = await site.anonymous.fetch('/media/a.txt');
    assert.equal(headers.get('cache-control'), 'public, no-cache');
    const ask = async () =>
      (await site.anonymous.fetch('/media/a.txt', { headers: { 'If-None-Match': headers.get('etag') } }))
        .status;
    assert.equal(await ask(), 304);
    await site.rules('* @ALL 0');
    assert.equal(await ask(), 401);
  });
});

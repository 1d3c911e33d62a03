import assert from 'node:assert/strict';
import { gzipSync } from 'node:zlib';
import { startWiki, useWiki } from '../../support/wiki.js';

const BROWSER = { Accept: 'text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8' };
const JAVA = { Accept: 'text/html, image/gif, image/jpeg, *; q=.2, */*; q=.2', 'User-Agent': 'Java/17' };

async function answer({ anonymous }, path, headers = BROWSER) {
  const reply = await anonymous.fetch(path, { headers });
  return reply.headers.get('location') ?? reply.status;
}

describe('the way to the reader', () => {
  const site = useWiki();

  it('is taken by browsers, with what an old link said and without its password', async () => {
    const expected = {
      '/': '/ui/',
      '/index.php': '/ui/',
      '/doku.php?id=a:b&rev=5&u=admin&p=secret': '/ui/?id=a:b&rev=5',
      '/doku.php?do=search&q=%22%3E%0D%0A': '/ui/?do=search&q=%22%3E%0D%0A',
      '/doku.php/a/caf%C3%A9%': '/ui/?id=a:caf%C3%A9%25',
      '/ui?id=a': 'ui/?id=a',
      '/ui?u=admin&p=secret&id=a&section=b': 'ui/?id=a&section=b',
      '/ui/?u=admin&p=secret&id=a': './?id=a',
      '/ui/index.html?u=admin&p=secret': './',
      '/doku.php?do=export_code&id=a': 401,
      '/ui/tsconfig.json': 404,
      '/ui/..%2Fsrc%2Findex.js': 404,
    };
    for (const [path, outcome] of Object.entries(expected))
      assert.equal(await answer(site, path), outcome, path);
  });

  it('is not taken by programs', async () => {
    for (const headers of [{}, { Accept: 'application/json, text/html;q=0.5' }, JAVA])
      assert.deepEqual(
        [await answer(site, '/', headers), await answer(site, '/doku.php?id=a', headers)],
        [200, 404],
      );
    assert.match((await site.anonymous.fetch('/')).headers.get('vary'), /Accept/);
  });

  it('stays below the public URL', async () => {
    const below = await startWiki({ publicUrl: 'https://example.org/wiki' });
    assert.deepEqual(
      [await answer(below, '/wiki/doku.php?id=a'), await answer(below, '/wiki/ui/')],
      ['/wiki/ui/?id=a', 200],
    );
  });

  it('is closed by the setting', async () => {
    const off = await startWiki({ reader: false });
    assert.deepEqual(
      [await answer(off, '/'), await answer(off, '/doku.php?id=a'), await answer(off, '/ui/')],
      [200, 404, 404],
    );
  });

  it('leads to a small script under a strict policy, which a setting opens for pictures and frames alone', async () => {
    const sizes = new Map();
    const load = async (name) => {
      const script = await (await site.anonymous.fetch(`/ui/${name}`)).text();
      sizes.set(name, gzipSync(script).length);
      for (const [, part] of script.matchAll(/(?:from|import)"\.\/([\w-]+\.js)"/g))
        if (!sizes.has(part)) await load(part);
    };
    for (const name of ['theme.js', 'reader.js']) await load(name);
    assert.ok(sizes.size > 2);
    assert.ok([...sizes.values()].reduce((sum, size) => sum + size) < 100_000);
    assert.doesNotMatch(
      (await site.anonymous.fetch('/ui/')).headers.get('content-security-policy'),
      /unsafe|\*|http/,
    );

    const open = await startWiki({ readerOrigins: ['https://example.org/any/path'] });
    const reply = await open.anonymous.fetch('/ui/');
    const widened = reply.headers
      .get('content-security-policy')
      .split('; ')
      .filter((part) => part.includes('https://example.org'));
    assert.deepEqual(
      widened.map((part) => part.split(' ')[0]),
      ['img-src', 'media-src', 'frame-src'],
    );
    assert.match(await reply.text(), /name="origins" content="https:\/\/example.org"/);
  });
});

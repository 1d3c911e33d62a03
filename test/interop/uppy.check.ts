import { build } from 'esbuild';
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { launchChromium, newPage } from '../support/chromium.js';
import { folderWith } from '../support/files.js';
import { inRepository } from '../support/programs.js';
import { useWiki } from '../support/wiki.js';

/** Each call is as a new visit to a page that has Uppy with its default options. It gives how many files went up. */
const FRONTEND = `
import Uppy from '@uppy/core';
import Tus from '@uppy/tus';

globalThis.upload = async ({ endpoint, headers, meta }) => {
  const uppy = new Uppy({ meta }).use(Tus, { endpoint, headers });
  for (const data of document.querySelector('input').files)
    uppy.addFile({ name: data.name, type: data.type, data, meta: { relativePath: data.webkitRelativePath || null } });
  const { successful, failed } = await uppy.upload();
  return [successful.length, ...failed.map(({ error }) => error)];
};`;

describe('Uppy in Chromium', () => {
  let browser, frontend, origin, page, failures;
  before(async () => {
    browser = await launchChromium();
    const stdin = { contents: FRONTEND, resolveDir: inRepository('') };
    const [script] = (await build({ stdin, bundle: true, write: false })).outputFiles;
    frontend = createServer((request, reply) =>
      request.url === '/uppy.js'
        ? reply.setHeader('Content-Type', 'text/javascript').end(script.text)
        : reply
            .setHeader('Content-Type', 'text/html')
            .end('<input type="file"><script src="/uppy.js"></script>'),
    );
    await once(frontend.listen(0, '127.0.0.1'), 'listening');
    origin = `http://127.0.0.1:${frontend.address().port}`;
  });
  const site = useWiki(async () => ({ corsOrigins: [origin] }));
  beforeEach(async () => {
    page = await newPage(browser, (failures = []));
    await page.goto(origin);
  });
  afterEach(async () => {
    await page.context().close();
    assert.deepEqual(failures, []);
  });
  after(() => Promise.all([browser.close(), frontend.close()]));

  async function upload(meta = {}) {
    const { headers } = await site.bearer();
    return page.evaluate((options) => globalThis.upload(options), {
      endpoint: `${site.url}/uploads`,
      headers,
      meta,
    });
  }
  const stored = async () =>
    (await site.admin.call('core.listMedia', '', '', 0)).map(({ id, size }) => `${id} ${size}`);

  it('stores the same file under another id, and again after a deletion', async () => {
    await page.setInputFiles('input', `${await folderWith({ 'a.txt': 'text' })}/a.txt`);
    for (const id of ['one.txt', 'two.txt']) assert.deepEqual(await upload({ id }), [1]);
    assert.deepEqual(await stored(), ['one.txt 4', 'two.txt 4']);
    await site.admin.call('core.deleteMedia', 'two.txt');
    assert.deepEqual(await upload({ id: 'two.txt' }), [1]);
    assert.deepEqual(await stored(), ['one.txt 4', 'two.txt 4']);
  });

  it('stores a folder as namespaces, with its empty file', async () => {
    const folder = await folderWith({
      'Trip/a/notes.txt': 'a',
      'Trip/b/notes.txt': 'bb',
      'Trip/empty.txt': '',
    });
    await page.locator('input').evaluate((input) => (input.webkitdirectory = true));
    await page.setInputFiles('input', `${folder}/Trip`);
    assert.deepEqual(await upload({ namespace: 'team' }), [3]);
    assert.deepEqual((await stored()).sort(), [
      'team:trip:a:notes.txt 1',
      'team:trip:b:notes.txt 2',
      'team:trip:empty.txt 0',
    ]);
  });
});

import assert from 'node:assert/strict';
import { symlink } from 'node:fs/promises';
import { runInNewContext } from 'node:vm';
import { folderWith } from '../../support/files.js';
import { startWiki, useWiki } from '../../support/wiki.js';

const SCRIPTS = {
  first: '/* DOKUWIKI:include_once lib/shared.js */ /* DOKUWIKI:include part.js */ var someGlobal = "first";',
  broken: '/* DOKUWIKI:include_once late.js */ }',
  throwing: 'ran.push("throwing"); missing();',
  leaving: '/* DOKUWIKI:include ../secret.js */ ran.push("leaving");',
  linking: '/* DOKUWIKI:include link.js */ ran.push("linking");',
  last: '/* DOKUWIKI:include_once shared.js */ /* DOKUWIKI:include_once late.js */ ran.push(someGlobal) // no line end',
};

describe('the script bundle', () => {
  let folder;
  const site = useWiki(async () => {
    const plugins = Object.entries(SCRIPTS).flatMap(([name, script]) => [
      [`${name}/index.mjs`, `export default { name: '${name}', setup() {} }`],
      [`${name}/script.js`, script],
    ]);
    const saying = (text) => `ran.push("${text}");`;
    folder = await folderWith({
      ...Object.fromEntries(plugins),
      'first/lib/shared.js': saying('shared'),
      'first/part.js': `${saying('part')} /* DOKUWIKI:include part.js */`,
      'broken/late.js': saying('never'),
      'last/shared.js': saying('twice'),
      'last/late.js': saying('late'),
      'secret.js': saying('secret'),
      'template/script.js': saying('template'),
    });
    await symlink(`${folder}/secret.js`, `${folder}/linking/link.js`);
    const paths = {
      plugins: Object.keys(SCRIPTS).map((name) => `${folder}/${name}`),
      templateDir: `${folder}/template`,
      userScript: `${folder}/user.js`,
    };
    return { ...paths, publicUrl: 'https://wiki.example/w' };
  });
  const get = (headers = {}) => site.anonymous.fetch('/lib/exe/js.php', { headers });
  async function run() {
    const page = { ran: [], errors: [], console: { error: (text) => page.errors.push(text) } };
    runInNewContext(await (await get()).text(), page);
    return page;
  }

  it('runs settings, the client and each script in order, past those that fail', async () => {
    const { ran, errors, DOKU_BASE, DOKU_COOKIE_PARAM, wikiwire } = await run();
    assert.deepEqual(
      [DOKU_BASE, DOKU_COOKIE_PARAM.secure, typeof wikiwire.WikiClient],
      ['/w/', true, 'function'],
    );
    assert.deepEqual(ran, ['shared', 'part', 'throwing', 'late', 'first', 'template']);
    assert.deepEqual(
      errors.map((text) => /plugin (\w+)/.exec(text)[1]),
      ['broken', 'throwing', 'leaving', 'linking'],
    );
    assert.match(site.logs.join(''), /plugin leaving.*leaves its folder/);
  });

  it('is served with gzip and an ETag, until an included or a new file changes it', async () => {
    const { headers } = await get();
    assert.equal(headers.get('content-encoding'), 'gzip');
    const known = { 'If-None-Match': headers.get('etag') };
    assert.equal((await get(known)).status, 304);
    await folderWith({ 'first/part.js': 'ran.push("changed")' }, folder);
    assert.equal((await get(known)).status, 200);
    await folderWith({ 'user.js': '\uFEFFran.push("user")' }, folder);
    assert.deepEqual((await run()).ran, [
      'shared',
      'changed',
      'throwing',
      'late',
      'first',
      'template',
      'user',
    ]);
  });

  it('is minified unless `compress` is off', async () => {
    const plain = await startWiki({ compress: false, userScript: `${folder}/last/script.js` });
    assert.match(await (await plain.anonymous.fetch('/lib/exe/js.php')).text(), /\/\/ no line end/);
    assert.doesNotMatch(await (await get()).text(), /no line end/);
    await plain.stop();
  });
});

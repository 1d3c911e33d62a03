import assert from 'node:assert/strict';
import { readdir, readFile } from 'node:fs/promises';
import { basic, Caller } from '../support/caller.js';
import { newFolder } from '../support/database.js';
import { folderWith } from '../support/files.js';
import { freePort, inRepository, run, startProgram } from '../support/programs.js';

const USER_PROGRAM = `
import { Indexer, LOCAL_OPERATOR, startServer, type Plugin } from 'wikiwire';
import { WikiClient } from 'wikiwire/client';

const plugin: Plugin = { name: 'stamp', setup: ({ on }) => on('COMMON_WIKIPAGE_SAVE', 'BEFORE', ({ data }) => (data.newContent += '!')) };
const server = await startServer({ database: 'sqlite:library.sqlite', port: 0, adminPassword: 'pw', logLevel: 'silent' }, { plugins: [plugin] });
await server.wiki.editor.save(LOCAL_OPERATOR, { id: 'start', text: 'typed' });
await new Indexer(server.wiki).addMetaKeys('start', 'kind', 'example');
const client = new WikiClient({ url: server.url, user: 'admin', password: 'pw', wire: 'xml' });
const text: string = await client.call('wiki.getPage', 'start');
for await (const hit of client.each('wiki.search', 'typed')) console.log(text, hit.id.toUpperCase());
// @ts-expect-error A page's id is a string.
await client.call('wiki.getPage', 1).catch(() => undefined);
await server.close();
`;

const REFUSING_PLUGIN = `
import { Fault } from 'wikiwire';

export default { name: 'refuser', setup: ({ on }) => on('COMMON_WIKIPAGE_SAVE', 'BEFORE', () => { throw new Fault('blockedWord', 'not today'); }) };
`;

// The variables of the npm that runs the tests would tie the new project to this one.
const env = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^npm_(package|lifecycle|config_local_prefix)/.test(name),
    ),
  ),
  JOBS: 'max',
};

const SOURCES = {
  async 'a tarball'() {
    const folder = await newFolder();
    await run('npm', ['pack', '--pack-destination', folder], { cwd: inRepository(''), env });
    return `${folder}/${(await readdir(folder))[0]}`;
  },
  'a git URL': async () => `git+file://${inRepository('')}`,
};

for (const [name, source] of Object.entries(SOURCES)) {
  describe(`installed from ${name}`, function () {
    // SQLite may have to be compiled, and for a git URL twice.
    this.timeout(20 * 60_000);
    let cwd;
    before(async () => {
      const { allowScripts } = JSON.parse(await readFile(inRepository('package.json'), 'utf8'));
      cwd = await folderWith({
        'package.json': JSON.stringify({ type: 'module', allowScripts: { sqlite3: allowScripts.sqlite3 } }),
        'program.ts': USER_PROGRAM,
        'refuser.js': REFUSING_PLUGIN,
      });
      await run('npm', ['install', await source(), '@types/node@20'], { cwd, env });
    });

    async function serve(variables = {}) {
      const port = await freePort();
      const stop = await startProgram(port, `${cwd}/node_modules/.bin/wikiwire`, ['serve', '--port', port], {
        cwd,
        env: { ...env, WIKIWIRE_ADMIN_PASSWORD: 'pw', ...variables },
      });
      return { stop, admin: new Caller(`http://127.0.0.1:${port}`, basic('admin', 'pw')) };
    }

    it('serves a saved page, its own pages, scripts and description', async () => {
      const { admin, stop } = await serve();
      await admin.xml('wiki.putPage', 'start', '**installed**', {});
      assert.match(await admin.call('wiki.getPageHTML', 'start'), /<strong>installed/);
      for (const path of [
        '/oauth/tokens',
        '/assets/account.css',
        '/lib/exe/js.php',
        '/openapi.yaml',
        '/docs',
        '/assets/swagger-ui-bundle.js',
      ]) {
        assert.equal((await admin.fetch(path)).status, 200, path);
      }
      await stop();
    });

    it('knows a fault that a plugin imported from the library', async () => {
      const { admin, stop } = await serve({ WIKIWIRE_PLUGINS: './refuser.js' });
      await assert.rejects(admin.call('wiki.putPage', 'other', 'text'), { code: 134, message: /not today/ });
      await stop();
    });

    it('gives TypeScript its types, and brings no development tools', async () => {
      await run(
        inRepository('node_modules/.bin/tsc'),
        [
          '--strict',
          '--module',
          'nodenext',
          '--target',
          'es2023',
          '--types',
          'node',
          '--skipLibCheck',
          'program.ts',
        ],
        { cwd },
      );
      assert.equal((await run(process.execPath, ['program.js'], { cwd })).stdout, 'typed! START\n');
      const installed = await readdir(`${cwd}/node_modules`);
      assert.deepEqual(
        installed.filter((each) =>
          /^(typescript|tsx|esbuild|eslint|mocha|prettier|swagger-ui-dist)$/.test(each),
        ),
        [],
      );
    });
  });
}

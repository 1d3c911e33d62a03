import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { readdir, readFile, rename } from 'node:fs/promises';
import { HAS_BUILT_IN } from '../../src/foundation/db/dialects/sqlite/built-in.js';
import { basic, Caller } from '../support/caller.js';
import { atEnd, DATABASE_SERVER, newDatabase, newFolder } from '../support/database.js';
import { folderWith } from '../support/files.js';
import { quarters, shapeOf } from '../support/pictures.js';
import { freePort, inRepository, run, startProgram } from '../support/programs.js';
import { env } from './environment.js';

const USER_PROGRAM = `
import { LOCAL_OPERATOR, startServer, type Plugin } from 'wikiwire';
import { WikiClient } from 'wikiwire/client';

const plugin: Plugin = { name: 'stamp', setup: ({ on }) => on('COMMON_WIKIPAGE_SAVE', 'BEFORE', ({ data }) => (data.newContent += '!')) };
const server = await startServer({ database: 'sqlite:library.sqlite', port: 0, adminPassword: 'password', logLevel: 'silent' }, { plugins: [plugin] });
await server.wiki.editor.save(LOCAL_OPERATOR, { id: 'start', text: 'typed' });
await server.wiki.indexer.addMetaKeys('start', 'kind', 'example');
const client = new WikiClient({ url: server.url, user: 'admin', password: 'password', wire: 'xml' });
const text: string = await client.call('wiki.getPage', 'start');
for await (const hit of client.each('wiki.search', 'typed')) console.log(text, hit.id.toUpperCase());
// @ts-expect-error A page's id is a string.
await client.call('wiki.getPage', 1).catch(() => undefined);
for (const node of (await client.call('wiki.getPageTree', 'start')).children) {
  if (node.type === 'section') node.anchor satisfies string;
  // @ts-expect-error Only a section has an anchor.
  else node.anchor satisfies string;
}
for (const { kind } of (await client.call('wiki.getChanges')).changes) kind satisfies 'page' | 'media' | 'meta' | 'access';
(await client.call('wiki.getChanges', { meta: true })).changes.some(({ kind }) => kind === 'meta');
await server.close();
`;

const REFUSING_PLUGIN = `
import { Fault } from 'wikiwire';

export default { name: 'refuser', setup: ({ on }) => on('COMMON_WIKIPAGE_SAVE', 'BEFORE', () => { throw new Fault('blockedWord', 'not today'); }) };
`;

const WITHOUT_BUILT_IN = { NODE_OPTIONS: '--no-experimental-sqlite' };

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
    // On Node.js 20, SQLite may have to be compiled, and for a git URL twice.
    this.timeout(20 * 60_000);
    let cwd;
    before(async () => {
      cwd = await folderWith({
        'package.json': JSON.stringify({ type: 'module' }),
        'program.ts': USER_PROGRAM,
        'manual.ts': /```js\n(.*?)```/s.exec(await readFile(inRepository('docs/clients.md'), 'utf8'))[1],
        'refuser.js': REFUSING_PLUGIN,
      });
      await run('npm', ['install', '--allow-git=root', await source(), '@types/node@20'], { cwd, env });
    });

    async function serve(variables = {}) {
      const port = await freePort();
      const stop = await startProgram(port, `${cwd}/node_modules/.bin/wikiwire`, ['serve', '--port', port], {
        cwd,
        env: { ...env, WIKIWIRE_ADMIN_PASSWORD: 'password', ...variables },
      });
      return { stop, admin: new Caller(`http://127.0.0.1:${port}`, basic('admin', 'password')) };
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
        '/ui/',
        '/ui/reader.js',
        '/assets/swagger-ui-bundle.js',
      ]) {
        assert.equal((await admin.fetch(path)).status, 200, path);
      }
      await stop();
    });

    it('scales a picture', async () => {
      const { admin, stop } = await serve();
      await admin.upload('photo.jpg', await quarters(80, 60).jpeg().toBuffer());
      const reply = await admin.fetch('/media/photo.jpg?w=40');
      assert.equal(await shapeOf(Buffer.from(await reply.arrayBuffer())), 'jpeg 40x30');
      await stop();
    });

    if (HAS_BUILT_IN) {
      it('has fetched no sqlite3, and says what to do where that is needed', async () => {
        // Older versions of npm run it unasked.
        await run(process.execPath, ['tools/postinstall.js'], { cwd: `${cwd}/node_modules/wikiwire`, env });
        for (const folder of ['sqlite3', 'wikiwire/vendor'])
          assert.equal(existsSync(`${cwd}/node_modules/${folder}`), false);
        const options = { cwd, env: { ...env, ...WITHOUT_BUILT_IN }, timeout: 60_000 };
        await assert.rejects(run('node_modules/.bin/wikiwire', ['serve', '--port', '0'], options), {
          code: 1,
          stderr:
            /needs the package sqlite3, which is missing or not built\. Use Node\.js 24.*npm rebuild sqlite3/,
        });
      });
    }

    if (HAS_BUILT_IN && DATABASE_SERVER) {
      it('serves from a database server with no SQLite at all', async () => {
        const { admin, stop } = await serve({ ...WITHOUT_BUILT_IN, WIKIWIRE_DATABASE: await newDatabase() });
        await admin.call('wiki.putPage', 'start', 'elsewhere');
        assert.equal(await admin.call('wiki.getPage', 'start'), 'elsewhere');
        await stop();
      });
    }

    /** As if the package had been installed on another kind of machine. */
    async function withoutBinaries(scope, start) {
      const folder = `${cwd}/node_modules/${scope}`;
      for (const name of (await readdir(folder)).filter((each) => each.startsWith(start))) {
        await rename(`${folder}/${name}`, `${folder}/.${name}`);
        atEnd(() => rename(`${folder}/.${name}`, `${folder}/${name}`));
      }
    }

    it('serves a picture as it is without the binary of sharp, and says why', async () => {
      await withoutBinaries('@img', 'sharp-');
      const { admin, stop } = await serve();
      await admin.upload('other.jpg', await quarters(60, 40).jpeg().toBuffer());
      const { headers } = await admin.fetch('/media/other.jpg?w=30');
      assert.match(headers.get('wikiwire-warning'), /the package sharp does not load on linux-/);
      await stop();
    });

    it('takes tokens without the binaries of argon2 and bcrypt, and says why it takes no password', async () => {
      const first = await serve();
      const { token } = await first.admin.call('auth.createToken', 'kept');
      await first.stop();
      for (const start of ['argon2-', 'bcrypt-']) await withoutBinaries('@node-rs', start);
      const { admin, stop } = await serve();
      assert.equal(await new Caller(admin.url, { Authorization: `Bearer ${token}` }).who(), 'admin');
      await assert.rejects(admin.call('core.whoAmI'), {
        status: 503,
        message: /@node-rs\/argon2 does not load on linux-/,
      });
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
          'manual.ts',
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

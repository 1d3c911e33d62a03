import { spawnSync } from 'node:child_process';
import { chmodSync, cpSync, readdirSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { build } from 'esbuild';

const { resolve } = createRequire(import.meta.url);

rmSync('dist', { recursive: true, force: true });
const tsc = [resolve('typescript/bin/tsc'), '--emitDeclarationOnly'];
if (spawnSync(process.execPath, tsc, { stdio: 'inherit' }).status !== 0) process.exit(1);

const forNode = {
  format: 'esm',
  platform: 'node',
  target: 'node20',
  outdir: 'dist',
  outbase: '.',
  logLevel: 'warning',
};
// Node.js starts sooner from a few files than from hundreds. The command and the library share those files, so that
// what a plugin imports is what the command runs.
await build({
  ...forNode,
  entryPoints: ['src/index.ts', 'src/cli/main.ts'],
  bundle: true,
  splitting: true,
  packages: 'external',
  chunkNames: 'chunks/[name]-[hash]',
});
// Small files of their own, since threads and processes start from them.
await build({
  ...forNode,
  entryPoints: {
    'sqlite-thread': 'src/foundation/db/dialects/sqlite/thread.ts',
    'tasks/markdown': 'src/content/pages/markdown-task.ts',
    'tasks/merge': 'src/content/editing/merge-task.ts',
    'tasks/diff': 'src/content/editing/diff-task.ts',
    'scaling-process': 'src/content/media/pictures/scaling-process.ts',
  },
  bundle: true,
  packages: 'external',
});
// Split, so that it loads only the library that a file needs.
await build({
  ...forNode,
  entryPoints: { 'extracting-process': 'src/content/search/files/extraction/extracting-process.ts' },
  bundle: true,
  splitting: true,
  packages: 'external',
  chunkNames: 'chunks/[name]-[hash]',
});
// File by file, since package.json tells browsers' bundlers to leave one of them out.
await build({
  ...forNode,
  entryPoints: readdirSync('clients')
    .filter((name) => /(?<!\.d)\.ts$/.test(name))
    .map((name) => `clients/${name}`),
});
chmodSync('dist/src/cli/main.js', 0o755);

cpSync('assets', 'dist/assets', { recursive: true });
// Copied, so that an installation needs only these files of the package.
for (const name of ['swagger-ui.css', 'swagger-ui-bundle.js']) {
  cpSync(resolve(`swagger-ui-dist/${name}`), `dist/assets/${name}`);
}
for (const name of ['LICENSE', 'NOTICE'])
  cpSync(resolve(`swagger-ui-dist/${name}`), `dist/assets/swagger-ui.${name}`);

for (const minify of [false, true])
  await build({
    minify,
    entryPoints: ['dist/clients/index.js'],
    outfile: `dist/assets/client${minify ? '.min' : ''}.js`,
    bundle: true,
    platform: 'browser',
    globalName: 'wikiwire',
    // It is joined with plugins' scripts, which must not become strict by following it.
    tsconfigRaw: {},
    logLevel: 'warning',
  });

// It takes the client as any other program does: from the build above, by the package's name.
await build({
  entryPoints: [
    { in: 'clients/reader/main.tsx', out: 'reader' },
    { in: 'clients/reader/styles/main.css', out: 'reader' },
  ],
  outdir: 'dist/reader',
  bundle: true,
  minify: true,
  format: 'esm',
  splitting: true,
  logLevel: 'warning',
});
// Scripts of their own: one runs before anything is drawn, and one in the frame that draws diagrams.
await build({
  entryPoints: ['clients/reader/theme.ts', 'clients/reader/drawer.ts'],
  outdir: 'dist/reader',
  bundle: true,
  minify: true,
  logLevel: 'warning',
});
for (const name of ['index.html', 'diagrams.html', 'icon.svg'])
  cpSync(`clients/reader/${name}`, `dist/reader/${name}`);
for (const name of ['preact/LICENSE', 'diff/LICENSE'])
  cpSync(`node_modules/${name}`, `dist/reader/${name.replace('/', '.')}`);
cpSync('node_modules/@mermaid-js/tiny/dist/mermaid.tiny.js', 'dist/reader/mermaid.js');
cpSync('node_modules/@mermaid-js/tiny/LICENSE', 'dist/reader/mermaid.LICENSE');

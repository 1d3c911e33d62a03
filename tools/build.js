import { spawnSync } from 'node:child_process';
import { chmodSync, cpSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { build } from 'esbuild';

const { resolve } = createRequire(import.meta.url);

rmSync('dist', { recursive: true, force: true });
const { status } = spawnSync(process.execPath, [resolve('typescript/bin/tsc')], { stdio: 'inherit' });
if (status !== 0) process.exit(1);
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

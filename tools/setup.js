// Installs and builds whatever is missing or stale, so that `npm start` and `npm test` work on a fresh clone.
// It runs before any dependency exists, so it uses only Node.js itself.
import { execSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const SOURCES = [
  'src',
  'schema',
  'clients',
  'assets',
  'tools/build.js',
  'tsconfig.json',
  'package-lock.json',
];

function filesIn(path) {
  if (!existsSync(path)) return [];
  if (!statSync(path).isDirectory()) return [path];
  return readdirSync(path).flatMap((name) => filesIn(join(path, name)));
}

function fingerprint(paths) {
  const hash = createHash('sha256');
  for (const file of paths.flatMap(filesIn).sort()) hash.update(file).update(readFileSync(file));
  return hash.digest('hex');
}

function run(notice, command) {
  console.error(notice);
  try {
    // Standard output is left to the command that the user asked for.
    execSync(command, { stdio: ['ignore', 2, 2], env: { JOBS: 'max', ...process.env } });
  } catch {
    console.error(`Set-up stopped: \`${command}\` failed.`);
    process.exit(1);
  }
}

/** npm lists what it installed in a lock file of its own. */
function isInstalled() {
  const packagesIn = (lock) => (existsSync(lock) ? JSON.parse(readFileSync(lock, 'utf8')).packages : {});
  const installed = packagesIn('node_modules/.package-lock.json');
  return Object.entries(packagesIn('package-lock.json')).every(
    ([path, { version, optional }]) => path === '' || optional || installed[path]?.version === version,
  );
}

if (!isInstalled()) {
  run(
    'Installing dependencies. If SQLite has to be compiled, this takes a few minutes.',
    'npm ci --include=dev',
  );
}

const STAMP = 'dist/.built-from';
const sources = fingerprint(SOURCES);
if (!existsSync(STAMP) || readFileSync(STAMP, 'utf8') !== sources) {
  run('Building.', 'npm run --silent build');
  writeFileSync(STAMP, sources);
}

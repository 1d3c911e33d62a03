// Installs and builds whatever is missing or stale, so that `npm start` and `npm test` work on a fresh clone.
// It runs before any dependency exists, so it uses only Node.js itself.
import { execSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { HAS_BUILT_IN_SQLITE } from './built-in-sqlite.js';

const SOURCES = [
  'src',
  'schema',
  'clients',
  'assets',
  'tools/build.js',
  'tsconfig.json',
  'package-lock.json',
];
const SQLITE3 = 'node_modules/sqlite3';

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
    execSync(command, { stdio: ['ignore', 2, 2] });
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

function hasSqlite() {
  if (HAS_BUILT_IN_SQLITE) return true;
  try {
    createRequire(import.meta.url)('sqlite3');
    return true;
  } catch {
    return false;
  }
}

/** Only sqlite3 needs its install script, and only on an older Node.js, so package.json denies it to npm. */
function installSqlite3() {
  console.error('Fetching SQLite for this Node.js. If it has to be compiled, this takes a few minutes.');
  try {
    // The compiler's many warnings are of no use unless it fails.
    execSync('npm run install', {
      cwd: SQLITE3,
      stdio: 'pipe',
      maxBuffer: Infinity,
      env: { JOBS: 'max', ...process.env },
    });
  } catch (error) {
    console.error(error.message.split('\n').slice(-40).join('\n'));
    console.error('Going on without SQLite. Use Node.js 24, or a PostgreSQL or MariaDB database.');
  }
}

if (!isInstalled())
  run('Installing dependencies.', 'npm ci --include=dev --include=optional --ignore-scripts');
if (!hasSqlite()) installSqlite3();

const STAMP = 'dist/.built-from';
const sources = fingerprint(SOURCES);
if (!existsSync(STAMP) || readFileSync(STAMP, 'utf8') !== sources) {
  run('Building.', 'npm run --silent build');
  writeFileSync(STAMP, sources);
}

// Fetches the package sqlite3 where Node.js has no SQLite of its own. As a dependency it would be fetched, and often
// compiled, on every Node.js, since npm has no way to ask for a package only on some versions.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { HAS_BUILT_IN_SQLITE } from './built-in-sqlite.js';

const { resolve } = createRequire(import.meta.url);
// The program's own copy comes first, since two copies of SQLite in one process drop each other's locks.
const isAtHand = resolve.paths('sqlite3').some((folder) => existsSync(`${folder}/sqlite3`));

if (!HAS_BUILT_IN_SQLITE && !isAtHand) {
  const { sqlite3 } = JSON.parse(readFileSync('package.json', 'utf8')).peerDependencies;
  const own = { dependencies: { sqlite3 }, allowScripts: { sqlite3: true } };
  mkdirSync('vendor', { recursive: true });
  writeFileSync('vendor/package.json', JSON.stringify(own));
  // A failure is no reason to stop: other databases work, and opening a SQLite file says what is missing.
  spawnSync('npm install --prefix vendor --global=false --no-audit --no-fund', {
    shell: true,
    stdio: 'inherit',
  });
}

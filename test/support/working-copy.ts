import assert from 'node:assert/strict';
import { mkdir, readFile, rename, rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { launch, wikiwire } from './cli.js';
import { newFolder } from './database.js';
import { filesIn, folderWith } from './files.js';

/** A new folder, and the commands on it as `caller`. */
export async function workingCopy(site, caller = site.admin) {
  const folder = await newFolder();
  const env = { WIKIWIRE_URL: site.url, WIKIWIRE_TOKEN: (await site.bearer(caller)).token };
  const at = (path) => join(folder, path);
  const run = async (verb, ...flags) => {
    const { status, stdout, stderr } = await wikiwire([verb, folder, '--json', ...flags], { env });
    return { status, stderr, ...(stdout && JSON.parse(stdout)) };
  };
  return {
    folder,
    env,
    at,
    run,
    /** Gives its changes in words. It must succeed. */
    async does(verb, ...flags) {
      const result = await run(verb, ...flags);
      assert.equal(result.status, 0, JSON.stringify(result));
      return (result.changes ?? [...result.outgoing, ...result.incoming]).map(
        ({ change, path }) => `${change} ${path}`,
      );
    },
    start: (verb, ...flags) => launch([verb, folder, ...flags], { env }),
    write: (files) => folderWith(files, folder),
    read: (path) => readFile(at(path), 'utf8'),
    remove: (path) => rm(at(path), { recursive: true }),
    async rename(from, to) {
      await mkdir(dirname(at(to)), { recursive: true });
      await rename(at(from), at(to));
    },
    /** The text of each file that is not hidden. */
    async texts() {
      const all = Object.entries(await filesIn(folder)).filter(([path]) => !/(^|\/)\./.test(path));
      return Object.fromEntries(all.map(([path, bytes]) => [path, bytes.toString('latin1')]));
    },
  };
}

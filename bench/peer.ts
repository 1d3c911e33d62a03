import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { mkdir } from 'node:fs/promises';
import { resolve } from 'node:path';
import { cryptSchemes } from '../src/identity/auth/passwords/crypt-schemes.js';
import { installDokuWiki, serveDokuWiki } from '../test/support/dokuwiki.js';
import { writeFileIn, writePages } from './corpus.js';
import { PASSWORD, timed } from './subject.js';

/** Debian's DokuWiki with the corpus indexed. That takes long, so the folder is kept and used again. */
export async function startPeer(given, corpus) {
  const folder = resolve(given);
  const record = `${folder}/indexed.json`;
  if (!existsSync(record)) {
    for (const name of [
      'attic',
      'cache',
      'index',
      'locks',
      'log',
      'media',
      'media_attic',
      'media_meta',
      'meta',
      'tmp',
    ]) {
      await mkdir(`${folder}/data/${name}`, { recursive: true });
    }
    writePages(folder, corpus);
    writeFileIn(folder, 'conf/local.php', "<?php\n$conf['useacl'] = 1;\n");
    writeFileIn(folder, 'conf/acl.auth.php', '*\t@ALL\t0\n*\t@user\t8\n');
    writeFileIn(
      folder,
      'conf/users.auth.php',
      `bench:${await cryptSchemes.bcrypt.hash(PASSWORD)}:Bench:bench@example.org:user\n`,
    );
    await installDokuWiki(folder);
    const offline = ['-d', 'allow_url_fopen=0', '-d', 'disable_functions=fsockopen,stream_socket_client'];
    writeFileSync(
      record,
      JSON.stringify(await timed('php', [...offline, `${folder}/bin/indexer.php`, '--quiet'])),
    );
  }
  return { ...(await serveDokuWiki(folder)), indexing: JSON.parse(readFileSync(record, 'utf8')) };
}

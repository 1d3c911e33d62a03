import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { mkdir } from 'node:fs/promises';
import { resolve } from 'node:path';
import { cryptSchemes } from '../src/identity/auth/passwords/crypt-schemes.js';
import { installDokuWiki, serveDokuWiki } from '../test/support/dokuwiki.js';
import { writeFileIn, writePages } from './corpus.js';
import { PATH, xmlCall } from './load.js';
import { PASSWORD, timed } from './subject.js';

/** Debian's DokuWiki with the corpus indexed. That takes long, so the folder is kept and used again. */
async function startPeer(given, corpus) {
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

// DokuWiki ties a session to these. If they differed, it would check the password again on every call.
const BROWSER = { 'User-Agent': 'bench', 'Accept-Language': 'en', 'Accept-Encoding': 'identity' };

async function signInToPeer(url) {
  const reply = await fetch(url + PATH, {
    method: 'POST',
    headers: { 'Content-Type': 'text/xml', ...BROWSER },
    body: xmlCall('dokuwiki.login', 'bench', PASSWORD),
  });
  if (!(await reply.text()).includes('<boolean>1')) throw new Error('The peer refused the user bench');
  return {
    ...BROWSER,
    Cookie: [...new Map(reply.headers.getSetCookie().map((cookie) => cookie.split(';')[0].split('=')))]
      .map((pair) => pair.join('='))
      .join('; '),
  };
}

export function withPeerOptions(command) {
  return command
    .option(
      '--peer <url>',
      `a DokuWiki on loopback with the same pages, and the user bench with the password ${PASSWORD}`,
    )
    .option('--dokuwiki <folder>', "set up Debian's DokuWiki as the peer in this folder, or use it again");
}

/** The peer that the options name, if any, with the headers that sign in to it. */
export async function chosenPeer({ peer: url, dokuwiki }, corpus) {
  const peer = dokuwiki ? await startPeer(dokuwiki, corpus) : url && { url };
  return peer && { ...peer, headers: await signInToPeer(peer.url) };
}

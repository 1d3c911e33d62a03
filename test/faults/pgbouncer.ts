import { writeFile } from 'node:fs/promises';
import { freePort, startProgram } from '../support/programs.js';
import { folderOf } from './own-databases.js';

/** Debian's PgBouncer in transaction mode, in front of the database at `url`. Gives the URL through it. */
export async function startPgBouncer(url, poolSize = 3) {
  const [{ folder, as }, port] = [await folderOf('postgres'), await freePort()];
  const settings = [
    ...['[databases]', `* = host=127.0.0.1 port=${new URL(url).port}`, '[pgbouncer]'],
    ...['listen_addr = 127.0.0.1', `listen_port = ${port}`, 'unix_socket_dir ='],
    ...['auth_type = trust', `auth_file = ${folder}/users`],
    // Round robin, so that what one transaction leaves in a session is missing from the next.
    ...['pool_mode = transaction', `default_pool_size = ${poolSize}`, 'server_round_robin = 1'],
  ];
  await writeFile(`${folder}/users`, '"postgres" ""\n');
  await writeFile(`${folder}/pgbouncer.ini`, `${settings.join('\n')}\n`);
  await startProgram(port, '/usr/sbin/pgbouncer', [`${folder}/pgbouncer.ini`], as);
  return Object.assign(new URL(url), { port }).href;
}

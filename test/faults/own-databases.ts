import { readdirSync } from 'node:fs';
import { chown, readFile } from 'node:fs/promises';
import { markCleanUps, newDatabase, newFolder, withSql } from '../support/database.js';
import { freePort, run, startProgram } from '../support/programs.js';
import { eventually } from '../support/waiting.js';

/** Neither server runs as root. */
export async function folderOf(user) {
  const [uid, gid] = await Promise.all(
    ['-u', '-g'].map(async (flag) => Number((await run('id', [flag, user])).stdout)),
  );
  const folder = await newFolder();
  await chown(folder, uid, gid);
  return { folder, as: { uid, gid, cwd: folder } };
}

/** A database server that the test alone uses, and so may crash. */
async function manage(url, launch, crashSignal, pidFile) {
  let stop;
  const start = async () => {
    stop = await launch();
    await eventually(() => withSql(url, (knex) => knex.raw('select 1')));
  };
  await start();
  const pid = async () => parseInt(await readFile(pidFile, 'utf8'));
  return { url, start, pid, crash: () => stop(crashSignal), stop: () => stop() };
}

/** Where `.ci/services` puts the newest servers. Name another folder to try other versions. */
const NEWEST = process.env.WIKIWIRE_TEST_SERVERS ?? '/opt/wikiwire-test-servers/bin';

/** `configure` may put files in the data folder, and gives further arguments for the server. */
export const OWN_DATABASES = {
  async PostgreSQL(
    configure = undefined,
    bin = `/usr/lib/postgresql/${readdirSync('/usr/lib/postgresql').at(-1)}/bin`,
  ) {
    const [{ folder, as }, port] = [await folderOf('postgres'), await freePort()];
    await run(`${bin}/initdb`, ['-D', folder, '-A', 'trust', '-E', 'UTF8', '--locale', 'C', '--no-sync'], as);
    const args = [
      '-D',
      folder,
      '-h',
      '127.0.0.1',
      '-p',
      port,
      '-k',
      folder,
      ...((await configure?.(folder, as)) ?? []),
    ];
    // SIGQUIT ends all its processes at once, with no checkpoint, so the next start has to recover.
    return manage(
      `postgres://postgres@127.0.0.1:${port}/postgres`,
      () => startProgram(port, `${bin}/postgres`, args, { ...as, stopSignal: 'SIGINT' }),
      'SIGQUIT',
      `${folder}/postmaster.pid`,
    );
  },

  async MariaDB(configure = undefined) {
    const [{ folder, as }, port] = [await folderOf('mysql'), await freePort()];
    // A server that starts empties its folder for temporary tables, which crashes another that shares it.
    const own = ['--no-defaults', `--tmpdir=${folder}`, `--datadir=${folder}`];
    await run('mariadb-install-db', [...own, '--auth-root-authentication-method=normal'], as);
    const args = [...own, '--bind-address=127.0.0.1', `--port=${port}`, `--socket=${folder}/socket`];
    args.push(`--pid-file=${folder}/pid`, ...((await configure?.(folder, as)) ?? []));
    return manage(
      `mysql://root@127.0.0.1:${port}/test`,
      () => startProgram(port, '/usr/sbin/mariadbd', args, as),
      'SIGKILL',
      `${folder}/pid`,
    );
  },
};

export const NEWEST_DATABASES = {
  'Newest PostgreSQL': (configure = undefined) => OWN_DATABASES.PostgreSQL(configure, NEWEST),

  async MySQL(configure = undefined) {
    const [{ folder, as }, port] = [await folderOf('mysql'), await freePort()];
    const own = ['--no-defaults', `--tmpdir=${folder}`, `--datadir=${folder}/data`];
    await run(`${NEWEST}/mysqld`, [...own, '--initialize-insecure'], as);
    const args = [...own, '--bind-address=127.0.0.1', `--port=${port}`, `--socket=${folder}/socket`];
    args.push('--mysqlx=OFF', `--pid-file=${folder}/pid`, ...((await configure?.(folder, as)) ?? []));
    const server = await manage(
      `mysql://root@127.0.0.1:${port}/mysql`,
      () => startProgram(port, `${NEWEST}/mysqld`, args, as),
      'SIGKILL',
      `${folder}/pid`,
    );
    return { ...server, socket: `${folder}/socket` };
  },
};

export const SERVERS = { ...OWN_DATABASES, ...NEWEST_DATABASES };

/** One server for all tests of the enclosing `describe`. */
export function useOwnServer(name, configure = undefined) {
  const server = {};
  let cleanUp;
  before(async () => {
    cleanUp = markCleanUps();
    Object.assign(server, await SERVERS[name](configure));
  });
  after(() => cleanUp());
  return server;
}

export const ALL_DATABASES = {
  SQLite: async () => ({ url: await newDatabase(''), stop: () => undefined }),
  ...OWN_DATABASES,
};

import { readdirSync } from 'node:fs';
import { appendFile, cp, rm, writeFile } from 'node:fs/promises';
import { freePort, run, startNginx, startProgram } from './programs.js';

/** Makes a working DokuWiki of a folder that has `data/` and `conf/`, with the program from Debian's package. */
export async function installDokuWiki(folder) {
  await run('cp', ['-rLT', '/usr/share/dokuwiki', folder]);
  await cp('/etc/dokuwiki', `${folder}/conf`, { recursive: true, dereference: true, force: false });
  // Debian's one change of its own: it points at /etc/dokuwiki.
  await rm(`${folder}/inc/preload.php`);
  const settings = {
    savedir: `${folder}/data`,
    basedir: '/',
    remote: '1',
    remoteuser: '',
    updatecheck: '0',
    dnslookups: '0',
  };
  await appendFile(
    `${folder}/conf/local.php`,
    Object.entries(settings)
      .map(([name, value]) => `$conf['${name}'] = '${value}';\n`)
      .join(''),
  );
}

/** Serves it under nginx and php-fpm with opcache. PHP is given no way to call out, as pages with feeds would. */
export async function serveDokuWiki(folder, port = undefined) {
  const [webPort, phpPort] = [port ?? (await freePort()), await freePort()];
  const pool = `[global]\nerror_log = ${folder}/php.log\n[www]\nlisten = 127.0.0.1:${phpPort}\nuser = ${process.getuid()}\npm = static\npm.max_children = 8\n`;
  await writeFile(`${folder}/php-fpm.conf`, pool);
  const fpm = `/usr/sbin/${readdirSync('/usr/sbin').find((name) => name.startsWith('php-fpm'))}`;
  const flags = [
    'opcache.enable=1',
    'allow_url_fopen=0',
    'disable_functions=fsockopen,stream_socket_client',
  ].flatMap((flag) => ['-d', flag]);
  const stopPhp = await startProgram(phpPort, fpm, [
    '--nodaemonize',
    '--allow-to-run-as-root',
    '-y',
    `${folder}/php-fpm.conf`,
    ...flags,
  ]);
  const stopNginx = await startNginx(
    webPort,
    `location / { include /etc/nginx/fastcgi_params; fastcgi_param SCRIPT_FILENAME ${folder}$fastcgi_script_name; fastcgi_pass 127.0.0.1:${phpPort}; }`,
  );
  return { url: `http://127.0.0.1:${webPort}`, stop: () => Promise.all([stopNginx(), stopPhp()]) };
}

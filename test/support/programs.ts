import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { chmod, writeFile } from 'node:fs/promises';
import { connect, createServer } from 'node:net';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { atEnd, newFolder } from './database.js';
import { eventually } from './waiting.js';

export const run = promisify(execFile);

// Debian's python3-* packages are installed for the system's interpreter only.
export const PYTHON = process.env.PYTHON ?? (existsSync('/usr/bin/python3') ? '/usr/bin/python3' : 'python3');

export const inRepository = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

/** Runs a script of test/interop that takes one JSON argument and prints JSON. */
export async function python(script, input) {
  return JSON.parse(
    (await run(PYTHON, [inRepository(`test/interop/${script}`), JSON.stringify(input)])).stdout,
  );
}

export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await promisify(server.close.bind(server))();
  return port;
}

/** Starts a server program in the foreground and waits for its port. Gives a function that ends it. */
export async function startProgram(port, program, args, { stopSignal = 'SIGTERM', ...options } = {}) {
  const child = spawn(program, args, { stdio: 'ignore', ...options });
  const ended = once(child, 'exit');
  const stop = (signal = stopSignal) => (child.kill(signal), ended);
  atEnd(stop);
  const isListening = async () => {
    const socket = connect(port, '127.0.0.1');
    await once(socket, 'connect');
    return socket.destroy();
  };
  await Promise.race([
    eventually(isListening),
    ended.then(() => Promise.reject(new Error(`${program} ended`))),
  ]);
  return stop;
}

/** An nginx of its own on loopback. `server` is what goes inside its one server block. */
export async function startNginx(port, server) {
  const folder = await newFolder();
  await chmod(folder, 0o755);
  const paths = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map(
    (name) => `${name}_temp_path ${folder}/${name};`,
  );
  const http = `access_log off; keepalive_requests 1000000; ${paths.join(' ')} server { listen 127.0.0.1:${port}; ${server} }`;
  await writeFile(`${folder}/nginx.conf`, `daemon off; pid ${folder}/pid; events {} http { ${http} }`);
  return startProgram(port, 'nginx', ['-c', `${folder}/nginx.conf`, '-e', `${folder}/errors`]);
}

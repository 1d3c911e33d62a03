import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { chunksOf } from '../src/foundation/base/lists.js';
import { basic, Caller } from '../test/support/caller.js';
import { serve } from '../test/support/cli.js';
import { newDatabase, newFolder } from '../test/support/database.js';
import { freePort, inRepository, run, startProgram } from '../test/support/programs.js';
import { writePages } from './corpus.js';
import { drive, inRotation, xmlCall } from './load.js';

export const PASSWORD = 'bench-secret';

const mainOf = (checkout) => resolve(checkout, 'dist/src/cli/main.js');

/** The built server of a checkout, in a process of its own. */
export async function startSubject(database, env = {}, checkout = inRepository('')) {
  const started = performance.now();
  const server = await serve(['--database', database], {
    env: { WIKIWIRE_ADMIN_PASSWORD: PASSWORD, ...env },
    command: [mainOf(checkout)],
  });
  const readyMs = performance.now() - started;
  const admin = new Caller(server.url, basic('admin', PASSWORD));
  const { pid } = server.child;
  return {
    ...server,
    admin,
    readyMs,
    peakMegabytes: () => megabytesOf(pid, 'VmHWM'),
    cpuMs: () => cpuMsOf(pid),
  };
}

/** Of all its threads, in user and system mode. Linux counts hundredths of a second. */
function cpuMsOf(pid) {
  const [user, system] = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ')[1].split(' ').slice(11, 13);
  return 10 * (Number(user) + Number(system));
}

/** Of a process and its children, by a line of its status. 0 once it has ended. */
function megabytesOf(pid, line) {
  try {
    const own = new RegExp(`${line}:\\s*(\\d+)`).exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1] / 1024;
    const children = readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8').match(/\d+/g) ?? [];
    return children.reduce((sum, child) => sum + megabytesOf(child, line), own);
  } catch {
    return 0;
  }
}

/** Gives a round of calls to the floor. */
export async function startFloor(seconds) {
  const port = await freePort();
  await startProgram(port, process.execPath, [inRepository('bench/floor.js'), port]);
  const url = `http://127.0.0.1:${port}`;
  const requestAt = inRotation(url, {}, [xmlCall('wiki.getPage', 'start')]);
  return () => drive(url, requestAt, { seconds });
}

/** Adds a member of `user`, and gives the header that signs them in. */
export async function addMember({ url, admin }, login, otherGroups = []) {
  await admin.call('plugin.usermanager.createUser', login, login, '', ['user', ...otherGroups], PASSWORD);
  return bearerOf(new Caller(url, basic(login, PASSWORD)));
}

export async function bearerOf(caller) {
  return { Authorization: `Bearer ${(await caller.call('auth.createToken', 'bench')).token}` };
}

/** Wall and CPU seconds, and peak memory, as GNU time reports them. */
export function timed(program, args) {
  const running = run('/usr/bin/time', ['-f', '%e %U %S %M', program, ...args], { maxBuffer: 2 ** 28 });
  const result = running.then(({ stderr }) => {
    const [wall, user, system, kilobytes] = stderr.trim().split('\n').at(-1).split(' ').map(Number);
    return { wall, cpu: user + system, megabytes: kilobytes / 1024 };
  });
  return Object.assign(result, { pid: running.child.pid });
}

/** `byQuarter` has the most memory that it held in each quarter of its time. */
export async function timedImport(folder, database, checkout = inRepository('')) {
  const importing = timed(process.execPath, [mainOf(checkout), 'import', folder, '--database', database]);
  const samples = [];
  const timer = setInterval(() => samples.push(megabytesOf(importing.pid, 'VmRSS')), 200);
  const result = await importing.finally(() => clearInterval(timer));
  const quarters = chunksOf(samples, Math.ceil(samples.length / 4));
  return { ...result, byQuarter: Array.from(quarters, (some) => Math.max(...some)) };
}

/** A server on a new wiki with these pages. */
export async function startImported(pages, server, language = 'en') {
  const [folder, database] = [await newFolder(), await newDatabase(server)];
  writePages(folder, pages);
  await timedImport(folder, database);
  return startSubject(database, { WIKIWIRE_LANGUAGE: language });
}

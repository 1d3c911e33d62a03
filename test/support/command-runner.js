// Runs one wikiwire command after another, since loading the program takes longer than most commands do.
import { Readable } from 'node:stream';
import { pathToFileURL } from 'node:url';

const main = pathToFileURL(process.argv[2]).href;
let runs = 0;

process.on('message', async ({ args, env, cwd, input, marker }) => {
  process.argv.splice(1, Infinity, 'wikiwire', ...args);
  for (const name of Object.keys(process.env)) delete process.env[name];
  Object.assign(process.env, env);
  process.chdir(cwd);
  Object.defineProperty(process, 'stdin', { value: Readable.from([Buffer.from(input)]) });
  // Under another URL the entry point runs again, while all that it imports stays loaded.
  await import(`${main}?run=${runs++}`);
  for (const stream of [process.stdout, process.stderr]) stream.write(`${marker}${process.exitCode ?? 0}\n`);
  process.exitCode = undefined;
});
process.on('disconnect', () => process.exit());

import cluster from 'node:cluster';
import type { Command } from 'commander';
import { createLog } from '../foundation/base/log.js';
import { STOP_SIGNALS } from '../foundation/base/stop-signals.js';
import { parseSettings, type SettingsInput } from '../foundation/settings/settings.js';
import type { Metrics } from '../protocol/rpc/metrics.js';
import { statedSettings, warnOfNewWiki } from './context.js';
import { warnOfUnknownVariables } from './environment.js';
import type { Started } from './workers.js';

const SETTINGS_HELP = `
A new wiki gets the user admin, whose password is WIKIWIRE_ADMIN_PASSWORD, or is generated and printed once.
Other settings go in --config or in variables such as WIKIWIRE_TITLE; docs/settings.md lists them.`;

export function addServeCommand(program: Command): void {
  program
    .command('serve')
    .description('migrate the database, then serve the wiki')
    .option('--host <address>', 'the address to listen on (default: 127.0.0.1)')
    .option('--port <number>', 'the port to listen on (default: 3000)')
    .option('--public-url <url>', 'the URL that clients use, if a proxy makes it differ')
    .option('--workers <count>', 'how many processes share the port (default: 1)')
    .addHelpText('after', SETTINGS_HELP)
    .action(async (_options, command: Command) => {
      const stated = await statedSettings(command);
      const { workers: count, logLevel } = parseSettings(stated);
      const log = createLog(logLevel);
      if (cluster.isPrimary) {
        warnOfUnknownVariables((warning) => log.warn(warning));
        warnOfNewWiki(stated, (warning) => log.warn(warning));
      }
      if (count === 1) return serveUntilStopped(stated, greet);

      const { asWorker, Workers } = await import('./workers.js');
      if (cluster.isWorker) return asWorker((onStarted, told) => serveUntilStopped(stated, onStarted, told));
      const workers = new Workers(log);
      const stopped = stopSignal();
      greet(await workers.start(count));
      await stopped;
      await workers.stop();
    });
}

async function serveUntilStopped(
  stated: SettingsInput,
  onStarted: (started: Started, metrics: Metrics) => void,
  ...otherStops: Promise<string>[]
): Promise<void> {
  const { assemble } = await import('../server/open-wiki.js');
  const { serve } = await import('../server/start-server.js');
  const { withoutSecrets } = await import('../foundation/db/database.js');
  const assembly = await assemble(stated, {});
  const server = await serve(assembly);
  const { log, settings } = assembly.wiki;
  const stopped = Promise.race([stopSignal(), ...otherStops]);
  log.info({ url: server.url, database: withoutSecrets(settings.database) }, 'listening');
  onStarted(
    { url: server.url, generatedPassword: settings.adminPassword ? undefined : server.adminPassword },
    assembly.dispatcher.metrics,
  );
  log.info({ signal: await stopped }, 'finishing calls in flight');
  await server.close();
}

/** Under npm, Ctrl-C arrives twice. The listeners stay, so that the second signal does not cut the shutdown short. */
function stopSignal(): Promise<string> {
  return new Promise((resolve) => STOP_SIGNALS.forEach((signal) => process.on(signal, resolve)));
}

function greet({ url, generatedPassword: generated }: Started): void {
  const lines = [
    `wikiwire is serving ${url}`,
    ...(generated ? ['', 'This is shown only once.', '  User:     admin', `  Password: ${generated}`] : []),
    '',
    'Open that in a browser, or save a first page:',
    `  curl -u admin${generated ? `:${generated}` : ''} -H 'Content-Type: application/json' ` +
      `-d '["playground", "Hello, wiki."]' ${url}/jsonrpc/wiki.putPage`,
    '',
  ];
  console.log(lines.join('\n'));
}

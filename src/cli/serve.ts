import type { Command } from 'commander';
import { withoutSecrets } from '../db/database.js';
import { startServer, type RunningServer } from '../server/start-server.js';
import { statedSettings } from './context.js';

export function addServeCommand(program: Command): void {
  program
    .command('serve')
    .description('migrate the database, then serve the wiki')
    .option('--host <address>', 'the address to listen on (default: 127.0.0.1)')
    .option('--port <number>', 'the port to listen on (default: 3000)')
    .option('--public-url <url>', 'the URL that clients use, if a proxy makes it differ')
    .action(async (_options, command: Command) => {
      const server = await startServer(await statedSettings(command));
      const { log, settings } = server.wiki;
      const stopped = stopSignal();
      log.info({ url: server.url, database: withoutSecrets(settings.database) }, 'listening');
      console.log(greeting(server));
      log.info({ signal: await stopped }, 'finishing calls in flight');
      await server.close();
    });
}

/** The listeners stay: npm forwards a signal that the terminal has already sent, and it must not kill. */
function stopSignal(): Promise<string> {
  return new Promise((resolve) => process.on('SIGTERM', resolve).on('SIGINT', resolve));
}

function greeting({ url, adminPassword, wiki }: RunningServer): string {
  const generated = wiki.settings.adminPassword ? undefined : adminPassword;
  return [
    `wikiwire is serving ${url}`,
    ...(generated ? ['', 'This is shown only once.', '  User:     admin', `  Password: ${generated}`] : []),
    '',
    'Save a first page:',
    `  curl -u admin${generated ? `:${generated}` : ''} -H 'Content-Type: application/json' ` +
      `-d '["playground", "Hello, wiki."]' ${url}/jsonrpc/wiki.putPage`,
    '',
  ].join('\n');
}

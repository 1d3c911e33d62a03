import type { Command } from 'commander';
import type { CommandTools } from '../../protocol/plugins/command-tools.js';

export function addCommands(
  program: Command,
  { withRemoteOptions, clientOptionsOf, warn }: CommandTools,
): void {
  const mcp = program
    .command('mcp')
    .description("serve a running wiki's MCP tools on standard input and output, for desktop assistants");
  withRemoteOptions(mcp).action(async (_options, command: Command) => {
    const options = await clientOptionsOf(command);
    const { bridge } = await import('./bridge.js');
    // People paste the endpoint here too.
    await bridge({ ...options, url: options.url.replace(/\/mcp$/, '') }, warn);
  });
}

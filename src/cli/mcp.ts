import type { Command } from 'commander';
import { warn } from './output.js';
import { clientOptionsOf, withRemoteOptions } from './remote-options.js';

export function addMcpCommand(program: Command): void {
  const mcp = program
    .command('mcp')
    .description("serve a running wiki's MCP tools on standard input and output, for desktop assistants");
  withRemoteOptions(mcp).action(async (_options, command: Command) => {
    const options = await clientOptionsOf(command);
    const { bridge } = await import('../protocol/mcp/bridge.js');
    // People paste the endpoint here too.
    await bridge({ ...options, url: options.url.replace(/\/mcp$/, '') }, warn);
  });
}

import type { RouteFacts } from '../../protocol/http/route-table.js';
import type { Feature } from '../../protocol/plugins/feature.js';
import { addCommands } from './commands.js';

const endpoint: RouteFacts = {
  paths: ['/mcp'],
  verbs: ['post'],
  summary: 'The Model Context Protocol, over Streamable HTTP',
  type: 'application/json',
  body: 'application/json',
  headers: ['MCP-Protocol-Version', 'Mcp-Method', 'Mcp-Name'],
};

/** Tools for assistants, over the Model Context Protocol. */
export const mcp: Feature = {
  name: 'mcp',
  routes: { mcp: endpoint },
  addCommands,
  setup({ internals }) {
    // Not `addRoute`, since even a refusal must be in MCP's own form.
    internals.addedRoutes.set('mcp', {
      ...endpoint,
      // The SDK is large, so it is loaded by the first request.
      serve: async (site, ctx) => (await import('./endpoint.js')).serveMcp(site, ctx),
    });
  },
};

import {
  McpServer,
  type CallToolRequestParams,
  type CallToolResult,
  type ListToolsResult,
} from '@modelcontextprotocol/server';
import { VERSION } from '../../foundation/base/package-info.js';

export interface ToolSource {
  readonly instructions: string | undefined;
  list(): ListToolsResult | Promise<ListToolsResult>;
  call(params: CallToolRequestParams): Promise<CallToolResult>;
}

/** The SDK's server, for one request or one connection. Arguments reach the source unchecked. */
export function toolServer(source: ToolSource): McpServer {
  const mcp = new McpServer({ name: 'wikiwire', version: VERSION }, { instructions: source.instructions });
  mcp.server.registerCapabilities({ tools: {} });
  mcp.server.setRequestHandler('tools/list', () => source.list());
  mcp.server.setRequestHandler('tools/call', ({ params }) => source.call(params));
  return mcp;
}

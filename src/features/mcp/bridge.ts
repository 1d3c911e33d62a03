import {
  LATEST_PROTOCOL_VERSION,
  ProtocolError,
  type CallToolResult,
  type InitializeResult,
  type ListToolsResult,
} from '@modelcontextprotocol/server';
import { serveStdio, StdioServerTransport } from '@modelcontextprotocol/server/stdio';
import { PassThrough, type Readable } from 'node:stream';
import { z } from 'zod';
import { Transport, type TransportOptions } from '../../../clients/transport.js';
import { messageOf, quote, reasonOfFetch } from '../../foundation/base/fault.js';
import type { Warn } from '../../foundation/base/log.js';
import { isStruct } from '../../foundation/base/loose.js';
import { VERSION } from '../../foundation/base/package-info.js';
import { fromJson } from '../../foundation/settings/kinds.js';
import { errorResult } from './advice.js';
import type { ToolSource } from './tool-server.js';
import { toolServer } from './tool-server.js';

/** Above what a wiki takes by default, so that it is the wiki that names its limit. */
const LONGEST_MESSAGE = 2 ** 28;

const reply = z.union([
  z.object({ result: z.looseObject({}) }),
  z.object({ error: z.object({ code: z.int(), message: z.string() }) }),
]);

/** A running wiki's tools. It keeps no session, so each request stands alone. */
class RemoteTools {
  private readonly transport: Transport;

  constructor(private readonly options: TransportOptions) {
    this.transport = new Transport(options);
  }

  /** A fault of the protocol is thrown as such. Any other error says why the wiki did not take the request. */
  async ask<Result>(method: string, params: object): Promise<Result> {
    const headers = {
      'content-type': 'application/json',
      accept: 'application/json, text/event-stream',
      'mcp-protocol-version': LATEST_PROTOCOL_VERSION,
    };
    const body = JSON.stringify({ jsonrpc: '2.0', id: 1, method, params });
    const response = await this.transport
      .send({ method: 'POST', path: '/mcp', headers, body, repeatable: method !== 'tools/call' })
      .catch((cause: unknown) => {
        throw new Error(`Cannot reach the wiki: ${reasonOfFetch(cause)}`, { cause });
      });
    const { data } = reply.safeParse(await response.json().catch(() => undefined));
    if (!data) throw new Error(`${this.options.url}/mcp gave HTTP ${response.status} and no answer in MCP`);
    if ('result' in data) return data.result as Result;
    const { code, message } = data.error;
    throw response.ok
      ? new ProtocolError(code, message)
      : new Error(`The wiki refused (HTTP ${response.status}): ${message}`);
  }
}

/** Serves a wiki's tools on standard input and output. It fails at once if the wiki cannot be reached or refuses the credential. */
export async function bridge(options: TransportOptions, warn: Warn): Promise<void> {
  const wiki = new RemoteTools(options);
  const { instructions } = await wiki.ask<InitializeResult>('initialize', {
    protocolVersion: LATEST_PROTOCOL_VERSION,
    capabilities: {},
    clientInfo: { name: 'wikiwire mcp', version: VERSION },
  });
  const source: ToolSource = {
    instructions,
    list: () => wiki.ask<ListToolsResult>('tools/list', {}),
    call: ({ name, arguments: given }) =>
      wiki.ask<CallToolResult>('tools/call', { name, arguments: given }).catch((error: unknown) => {
        if (error instanceof ProtocolError) throw error;
        return errorResult(
          messageOf(error),
          'If this lasts, tell the user. Read before you repeat a write, which may have been stored.',
        );
      }),
  };
  const input = new PassThrough();
  const transport = new StdioServerTransport(input, process.stdout, {
    maxBufferSize: LONGEST_MESSAGE,
  });
  serveStdio(() => toolServer(source), { transport, onerror: (error) => warn(messageOf(error)) });
  await passMessages(input, warn);
}

/**
 * The SDK would pass over a line that is no JSON without a word, and at the end of its input drop the answers that
 * are still to come. So its input has no end, and the process exits when nothing is left to do.
 */
async function passMessages(input: PassThrough, warn: Warn): Promise<void> {
  for await (const line of linesOf(process.stdin)) {
    const message = line.trim();
    if (isStruct(fromJson(message))) input.write(`${message}\n`);
    else if (message) warn(`a line is ignored, because it is not one JSON object: ${quote(message)}`);
  }
}

/** Not with readline, which also ends a line at U+2028. */
async function* linesOf(stream: Readable): AsyncGenerator<string> {
  let line = '';
  for await (const chunk of stream.setEncoding('utf8') as AsyncIterable<string>) {
    for (const [at, piece] of chunk.split('\n').entries()) {
      if (at > 0) yield line;
      line = at > 0 ? piece : line + piece;
    }
  }
  yield line;
}

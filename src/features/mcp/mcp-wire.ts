import {
  createMcpHandler,
  isLegacyRequest,
  WebStandardStreamableHTTPServerTransport,
  type McpServer,
} from '@modelcontextprotocol/server';
import type { IncomingHttpHeaders } from 'node:http';
import { requireUser } from '../../foundation/base/actor.js';
import { Fault } from '../../foundation/base/fault.js';
import { isStruct } from '../../foundation/base/loose.js';
import type { CallContext } from '../../protocol/api/method.js';
import { inOrder } from '../../protocol/rpc/batch.js';
import { checkValue, decodeJson } from '../../protocol/rpc/json/decode.js';
import { jsonWire } from '../../protocol/rpc/json/json-wire.js';
import type { Wire } from '../../protocol/rpc/wire.js';
import { toolServer } from './tool-server.js';
import { WikiTools } from './wiki-tools.js';

interface Exchanged {
  readonly status: number;
  /** Empty for a notification. */
  readonly json: string;
}

const ACCEPTED = 202;

/** Streamable HTTP without sessions or streams: each message gets a server of its own, and an answer in JSON. */
export function mcpWire(headers: IncomingHttpHeaders, needsUser: boolean): Wire {
  return {
    name: 'MCP',
    mediaTypes: ['application/json'],

    async answer(dispatcher, context, request) {
      const { wiki, actor } = context;
      wiki.access.admit(actor, 'none');
      // A client signs in only after a 401. Without one it would connect, and find the wiki empty.
      if (!actor.user && (needsUser || !(await wiki.access.isOpenToStrangers()))) requireUser(actor);
      // A reply repeats the caller's id and words beside private text.
      context.staysUncompressed = true;
      const body = await decodeJson(request, wiki.settings);
      if (body === undefined) throw new Fault('parseError', 'the body is empty');
      checkValue(body, wiki.settings.maxNesting);

      const answerOne = (message: unknown): Promise<Exchanged> =>
        exchange(() => toolServer(new WikiTools(dispatcher, context)), headers, message);
      const { status, json } = Array.isArray(body)
        ? await answerBatch(context, body, answerOne)
        : await answerOne(body);
      return { status, body: json };
    },

    refuse: (fault) => ({ ...jsonWire.refuse(fault), status: fault.status }),
  };
}

/** Only the revision of March 2025 has batches. The SDK would run their calls at once, and past the wiki's limits. */
async function answerBatch(
  context: CallContext,
  messages: readonly unknown[],
  answerOne: (message: unknown) => Promise<Exchanged>,
): Promise<Exchanged> {
  if (messages.length === 0 || !messages.every(isStruct))
    throw new Fault('invalidRequest', 'a batch is a list of one or more messages');
  const answers = (await inOrder(context, messages, answerOne)).flatMap(({ json }) => json || []);
  // For the rate limit, also a message that calls no method is a call.
  context.calls = Math.max(context.calls, messages.length);
  return answers.length > 0
    ? { status: 200, json: `[${answers.join(',')}]` }
    : { status: ACCEPTED, json: '' };
}

async function exchange(
  newServer: () => McpServer,
  headers: IncomingHttpHeaders,
  parsedBody: unknown,
): Promise<Exchanged> {
  const request = requestWith(headers);
  // A subscription would be a stream without an end, and the tools never change.
  const options = { legacy: 'reject', maxSubscriptions: 0 } as const;
  const response = (await isLegacyRequest(request, parsedBody))
    ? await answerAsIn2025(newServer(), request, parsedBody)
    : await createMcpHandler(newServer, options).fetch(request, { parsedBody });
  return { status: response.status, json: await response.text() };
}

/** The SDK's own fallback would answer with an event stream. */
async function answerAsIn2025(server: McpServer, request: Request, parsedBody: unknown): Promise<Response> {
  const transport = new WebStandardStreamableHTTPServerTransport({
    sessionIdGenerator: undefined,
    enableJsonResponse: true,
  });
  await server.connect(transport);
  try {
    return await transport.handleRequest(request, { parsedBody });
  } finally {
    await server.close();
  }
}

/** The SDK sees only the protocol's own headers. The wiki has dealt with the others, and with the body. */
function requestWith(headers: IncomingHttpHeaders): Request {
  const own = new Headers({
    'content-type': 'application/json',
    accept: 'application/json, text/event-stream',
  });
  for (const [name, value] of Object.entries(headers))
    if (name.startsWith('mcp-')) own.set(name, String(value));
  return new Request('http://localhost/mcp', { method: 'POST', headers: own });
}

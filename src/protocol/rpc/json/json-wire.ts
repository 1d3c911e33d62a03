import {
  createJSONRPCErrorResponse,
  createJSONRPCSuccessResponse,
  isJSONRPCID,
  JSONRPCErrorCode,
  type JSONRPCID,
} from 'json-rpc-2.0';
import { Fault } from '../../../foundation/base/fault.js';
import { toFault } from '../../../foundation/db/errors.js';
import type { CallContext } from '../../api/method.js';
import type { Arguments } from '../arguments.js';
import { inOrder } from '../batch.js';
import type { Call, Dispatcher, Outcome } from '../dispatcher.js';
import { noteSpelling, spellingOf } from '../spellings.js';
import { statusOf, type RpcReply, type Wire } from '../wire.js';
import { checkValue, decodeJson } from './decode.js';
import { echoedBytes, encodeJson } from './encode.js';

type Message = Readonly<Record<string, unknown>>;

interface Answer {
  /** Absent for a notification. */
  readonly response?: object;
  readonly fault?: Fault | undefined;
}

export const JSON_TYPES = ['application/json', 'application/json-rpc', 'application/jsonrequest'] as const;

/** JSON-RPC 2.0, and 1.x for a request without a `jsonrpc` member. */
export const jsonWire: Wire = {
  name: 'JSON-RPC',
  mediaTypes: JSON_TYPES,

  async answer(dispatcher, context, request) {
    const body = await decodeJson(request, context.wiki.settings);
    if (body === undefined) throw new Fault('parseError', 'the body is empty');
    if (!Array.isArray(body)) return replyWith(await answerOne(dispatcher, context, body));
    if (body.length === 0) throw new Fault('invalidRequest', 'a batch needs at least one call');
    const answers = await inOrder(context, body, (message) => answerOne(dispatcher, context, message));
    const responses = answers.flatMap((answer) => answer.response ?? []);
    return replyWith(responses.length > 0 ? { response: responses } : {});
  },

  refuse: (fault) => ({
    status: statusOf(fault, 200),
    body: JSON.stringify(version2Response(null, { fault })),
    fault,
  }),
};

async function replyWith({ response, fault }: Answer): Promise<RpcReply> {
  const usual = response ? 200 : 204;
  const body = response && (await encodeJson(response));
  const echoed = typeof body === 'string' ? echoedBytes(body) : 0;
  return { status: fault ? statusOf(fault, usual) : usual, body, echoed, fault };
}

async function answerOne(dispatcher: Dispatcher, context: CallContext, given: unknown): Promise<Answer> {
  const message = (typeof given === 'object' && given !== null ? given : {}) as Message;
  const isVersion1 = !('jsonrpc' in message) && typeof message.method === 'string';
  const id = isJSONRPCID(message.id) ? message.id : null;
  const respond = (outcome: Outcome): Answer => {
    const response = isVersion1 ? version1Response(message, id, outcome) : version2Response(id, outcome);
    const spelling = spellingOf(message, 'id');
    if (spelling) noteSpelling(response, 'id', spelling);
    return { response, fault: outcome.fault };
  };

  let call: Call;
  try {
    call = readCall(message, context.wiki.settings.maxNesting);
  } catch (error) {
    return respond({ fault: toFault(error) });
  }
  const outcome = await dispatcher.call(context, call);
  // 1.0 marks a notification by a null id. DokuWiki's clients leave the id out and still expect an answer.
  const isNotification = isVersion1 ? message.id === null && !('version' in message) : !('id' in message);
  return isNotification ? { fault: outcome.fault } : respond(outcome);
}

function readCall(message: Message, maxNesting: number): Call {
  const invalid = (problem: string): Fault => new Fault('invalidRequest', problem);
  const { jsonrpc, method, id = null } = message;
  if (Object.hasOwn(message, '__proto__')) throw invalid('a member cannot be named __proto__');
  if (typeof method !== 'string') throw invalid('a call is an object whose "method" is a string');
  if (jsonrpc !== undefined && jsonrpc !== '2.0') throw invalid('"jsonrpc" must be "2.0"');
  if (!isJSONRPCID(id)) throw invalid('"id" must be a string, a number or null');
  return { method, params: readArguments(message.params, maxNesting) };
}

export function readArguments(params: unknown, maxNesting: number): Arguments {
  if (params === undefined || params === null) return [];
  if (typeof params !== 'object')
    throw new Fault('invalidRequest', 'parameters must be an array or an object');
  checkValue(params, maxNesting);
  return params as Arguments;
}

function version2Response(id: JSONRPCID, outcome: Outcome): object {
  const { fault } = outcome;
  if (!fault) return createJSONRPCSuccessResponse(id, outcome.result);
  const code = fault.kind === 'unknownMethod' ? JSONRPCErrorCode.MethodNotFound : fault.code;
  return createJSONRPCErrorResponse(id, code, fault.message, fault.data);
}

function version1Response({ version }: Message, id: JSONRPCID, outcome: Outcome): object {
  const members = outcome.fault
    ? { result: null, error: errorMember(outcome.fault) }
    : { result: outcome.result ?? null, error: null };
  return { version: typeof version === 'string' ? version : undefined, id, ...members };
}

export function errorMember({ code, message, data }: Fault): object {
  return { code, message, data };
}

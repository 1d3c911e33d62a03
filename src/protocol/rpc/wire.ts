import { isUtf8 } from 'node:buffer';
import { isLatin1OrAscii, toUtf8 } from '../../foundation/base/decode-text.js';
import { Fault, limitExceeded, messageOf } from '../../foundation/base/fault.js';
import type { Settings } from '../../foundation/settings/settings.js';
import type { CallContext } from '../api/method.js';
import type { Dispatcher } from './dispatcher.js';
import type { LongBody } from './long-body.js';

export interface RpcRequest {
  readonly body: Buffer;
  /** From the Content-Type header, if it names one. */
  readonly charset: string | undefined;
}

/** A longer body is read into memory of its own, which `releaseBody` can free. */
export const LARGE_BODY = 2 ** 20;

export type RequestLimits = Pick<Settings, 'maxNesting' | 'maxRequestValues'>;

export function tooManyValues({ maxRequestValues }: RequestLimits): Fault {
  return limitExceeded('the request has too many values', 'maxRequestValues', maxRequestValues);
}

export interface RpcReply {
  readonly status: number;
  /** Absent when there is nothing to answer. */
  readonly body?: string | Buffer | LongBody;
  /** How many bytes at the start of the body repeat something of the request, such as its id. */
  readonly echoed?: number | undefined;
  /** Set when the whole reply is one fault, which may call for headers. */
  readonly fault?: Fault | undefined;
}

/** One way of writing calls and answers. */
export interface Wire {
  readonly name: string;
  /** The first is that of replies. */
  readonly mediaTypes: readonly [string, ...string[]];
  /** Throws a fault if the request as a whole cannot be read. */
  answer(dispatcher: Dispatcher, context: CallContext, request: RpcRequest): Promise<RpcReply>;
  /** The reply to a request that failed as a whole. */
  refuse(fault: Fault): RpcReply;
}

/** Those that a proxy or a client's HTTP library must act on. */
const STATUSES_ON_EVERY_WIRE = new Set([401, 405, 429, 503]);

export function statusOf(fault: Fault, otherwise: number): number {
  return fault.isDenial || STATUSES_ON_EVERY_WIRE.has(fault.status) ? fault.status : otherwise;
}

/** The body in UTF-8, without a byte-order mark. */
export function utf8Of({ body, charset }: RpcRequest, declared = charset): Buffer {
  try {
    // Many libraries put these labels on UTF-8. Real Latin-1 is valid UTF-8 only if it reads like "GrÃ¼n".
    return toUtf8(body, isLatin1OrAscii(declared) && isUtf8(body) ? 'utf-8' : declared);
  } catch (error) {
    throw new Fault('parseError', messageOf(error));
  }
}

/** Frees a large body that has been decoded. Its call may run for long, and the callers up the stack still hold it. */
export function releaseBody({ body }: RpcRequest): void {
  const { buffer } = body;
  if (body.length > LARGE_BODY && buffer instanceof ArrayBuffer && buffer.byteLength === body.length)
    structuredClone(buffer, { transfer: [buffer] });
}

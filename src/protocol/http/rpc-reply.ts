import { Readable } from 'node:stream';
import { setImmediate } from 'node:timers/promises';
import type { Context } from 'koa';
import type { RpcReply, Wire } from '../rpc/wire.js';
import type { Compressor } from './compressor.js';
import { refusalFor, setFaultHeaders } from './refusal.js';
import type { Site } from './site.js';

/** Without a compressor it is sent as it is. */
export async function sendReply(
  ctx: Context,
  wire: Wire,
  { status, body: given, echoed, fault }: RpcReply,
  compressor?: Compressor,
): Promise<void> {
  if (fault) setFaultHeaders(ctx, fault);
  ctx.status = status;
  if (given === undefined) return;
  ctx.set('Content-Type', `${wire.mediaTypes[0]}; charset=utf-8`);
  const body = typeof given === 'string' ? Buffer.from(given) : given;
  const gzipper = compressor?.negotiate(ctx, body.length) ? compressor : undefined;
  if (Buffer.isBuffer(body)) return void (ctx.body = gzipper ? await gzipper.gzip(body, echoed) : body);
  const stream = Readable.from(inTurns(body.pieces), { objectMode: false });
  ctx.body = gzipper?.gzipStream(stream) ?? stream;
  if (!gzipper) ctx.length = body.length;
}

export async function sendRefusal(site: Site, ctx: Context, wire: Wire, error: unknown): Promise<void> {
  await sendReply(ctx, wire, wire.refuse(await refusalFor(site, ctx, error)));
}

/** A client that reads as fast as the server writes would otherwise have the event loop to itself. */
async function* inTurns(pieces: Iterable<Buffer>): AsyncGenerator<Buffer> {
  for (const piece of pieces) yield await setImmediate(piece);
}

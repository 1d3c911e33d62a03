import { runPaced } from '../../../foundation/base/steps.js';
import { bytesInMemory } from '../../../foundation/base/text.js';
import { immutableCache } from '../../../foundation/freshness/immutable-cache.js';
import type { Domain } from '../../../wiki/domain.js';
import type { LongBody } from '../long-body.js';
import { releaseBody, statusOf, type Wire } from '../wire.js';
import { decodeCall } from './decode.js';
import { encodeFault, encodeResult } from './encode.js';

/** In characters. A shorter text is sooner encoded than looked up, and a longer one would crowd out many. */
const [SHORTEST_CACHED, LONGEST_CACHED] = [512, 2 ** 17];
/** The compressor keeps its result for as long as the reply lives. */
const WITH_GZIP = 1.3;

export function createXmlWire({ caches, freshness }: Pick<Domain, 'caches' | 'freshness'>): Wire {
  // By the text itself. To escape and encode a page costs as much as all the rest of reading it.
  const replies = immutableCache(
    freshness,
    caches.cache<string, Buffer>(
      'xmlReplies',
      (reply, text) => Math.ceil(WITH_GZIP * reply.length) + bytesInMemory(text),
    ),
  );
  const encode = async (result: unknown): Promise<Buffer | LongBody> => {
    const isCached =
      typeof result === 'string' && result.length >= SHORTEST_CACHED && result.length <= LONGEST_CACHED;
    const cached = isCached && replies.get(result);
    if (cached) return cached;
    const body = await runPaced(encodeResult(result));
    if (isCached && Buffer.isBuffer(body)) replies.set(result, body);
    return body;
  };
  return {
    name: 'XML-RPC',
    mediaTypes: ['text/xml', 'application/xml'],

    async answer(dispatcher, context, request) {
      const call = await runPaced(decodeCall(request, context.wiki.settings));
      releaseBody(request);
      const outcome = await dispatcher.call(context, call);
      return outcome.fault ? this.refuse(outcome.fault) : { status: 200, body: await encode(outcome.result) };
    },

    refuse: (fault) => ({ status: statusOf(fault, 200), body: encodeFault(fault), fault }),
  };
}

import ipaddr from 'ipaddr.js';
import { lookup } from 'node:dns/promises';
import { once } from 'node:events';
import { get as getPlain, type IncomingMessage } from 'node:http';
import { get } from 'node:https';
import { messageOf } from '../../foundation/base/fault.js';
import { hostOf } from '../../foundation/base/hosts.js';
import { fromJson } from '../../foundation/settings/kinds.js';
import { problem } from './problem.js';

const TIMEOUT_MS = 5000;
const MOST_BYTES = 16_384;

/**
 * A Client ID Metadata Document. Whoever writes a link chooses this URL, so it must not lead into the wiki's own
 * network: only HTTPS on the usual port, only to a public address, and with no redirect.
 */
export async function fetchDocument(id: string, trustedOrigins: readonly string[]): Promise<unknown> {
  try {
    const url = new URL(id);
    if (url.href !== id || url.pathname === '/' || url.username || url.password || url.hash)
      throw new Error('its URL needs a path, and no user or fragment');
    const isTrusted = trustedOrigins.some((origin) => new URL(origin).origin === url.origin);
    const addresses = await lookup(hostOf(url), { all: true });
    const isPublic = addresses.every(({ address }) => ipaddr.process(address).range() === 'unicast');
    if (!isTrusted && !(isPublic && url.protocol === 'https:' && !url.port))
      throw new Error('it is not at a public https address, or in the setting oauthClientOrigins');
    const request = (url.protocol === 'https:' ? get : getPlain)(url, {
      // The addresses that were checked, since a second look-up could give others.
      lookup: (_host, { all }, done) =>
        all ? done(null, addresses) : done(null, addresses[0]?.address ?? '', addresses[0]?.family),
      signal: AbortSignal.timeout(TIMEOUT_MS),
      headers: { Accept: 'application/json' },
      agent: false,
    });
    // An error after the headers also ends the body, and is reported from there.
    const [response] = (await once(
      request.on('error', () => undefined),
      'response',
    )) as [IncomingMessage];
    return await read(response).finally(() => request.destroy());
  } catch (error) {
    throw problem('invalid_request', `the application's description cannot be fetched: ${messageOf(error)}`);
  }
}

async function read(response: IncomingMessage): Promise<unknown> {
  if (response.statusCode !== 200) throw new Error(`the answer has the status ${response.statusCode ?? 0}`);
  let body = Buffer.alloc(0);
  for await (const chunk of response as AsyncIterable<Buffer>) {
    body = Buffer.concat([body, chunk]);
    if (body.length > MOST_BYTES) throw new Error(`it has more than ${MOST_BYTES} bytes`);
  }
  return fromJson(body.toString());
}

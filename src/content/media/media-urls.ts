import type { Actor } from '../../foundation/base/actor.js';
import type { SignedLinks } from '../../identity/auth/signed-links.js';
import { encodeId } from '../markup/html/urls.js';

/** Another content gets another URL, which no cache has. */
export function withVersion(query: URLSearchParams, md5: string | undefined): URLSearchParams {
  if (md5) query.set('v', md5.slice(0, 8));
  return query;
}

/** Gives absolute URLs that work for `seconds` without signing in, on the actor's rights. */
export async function signedMediaUrls(
  links: SignedLinks,
  actor: Actor,
  baseUrl: string,
  seconds: number,
): Promise<(id: string, query: URLSearchParams) => string> {
  const sign = await links.signerFor(actor, seconds);
  return (id, query) => {
    const signed = sign(id, query).toString();
    return `${baseUrl}/media/${encodeId(id)}${signed && '?'}${signed}`;
  };
}

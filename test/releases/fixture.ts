import { sha256 } from '../../src/foundation/base/secrets.js';
import { signedHeader } from '../support/oauth.js';
import { inRepository } from '../support/programs.js';

export const folderOf = (version) => inRepository(`test/releases/${version}`);

/** A question is who asks, a method, and its parameters. A long text is answered with its digest. */
export async function ask(site, callers, [who, method, ...params]) {
  const { headers, oauth } = callers[who];
  const caller = site.with(headers ?? signedHeader(oauth, { url: `${site.url}/jsonrpc` }));
  const answer = await caller.call(method, ...params);
  return typeof answer === 'string' && answer.length > 1000 ? sha256(answer) : answer;
}

import { Fault, limitExceeded, messageOf, reasonOfFetch } from '../../foundation/base/fault.js';
import type { Settings } from '../../foundation/settings/settings.js';

/** For calls to remote wikis: bounded in time and size, and following no redirect. */
export function boundedFetch({ remoteSeconds, maxRemoteBytes }: Settings): typeof fetch {
  return async (url, init) => {
    const signal = AbortSignal.timeout(remoteSeconds * 1000);
    try {
      const response = await fetch(url, { ...init, redirect: 'manual', signal });
      if (response.status >= 300 && response.status < 400) {
        await response.body?.cancel();
        throw new Fault('remoteFailed', 'it answered with a redirect; register the URL that it serves');
      }
      const chunks: Uint8Array[] = [];
      let size = 0;
      for await (const chunk of (response.body ?? []) as AsyncIterable<Uint8Array>) {
        if ((size += chunk.length) > maxRemoteBytes)
          throw limitExceeded('its reply is too large', 'maxRemoteBytes', maxRemoteBytes);
        chunks.push(chunk);
      }
      return new Response(size > 0 ? Buffer.concat(chunks) : null, response);
    } catch (cause) {
      if (cause instanceof Fault) throw cause;
      const reason = signal.aborted
        ? `no answer within ${remoteSeconds} s (remoteSeconds)`
        : reasonOfFetch(cause);
      throw new Fault('remoteFailed', reason, { cause });
    }
  };
}

/** Reports a remote's errors as `remoteFailed`. Passed on as it is, its 401 would look like this wiki's own. */
export async function fromRemote<Result>(call: Promise<Result>): Promise<Result> {
  try {
    return await call;
  } catch (cause) {
    throw cause instanceof Fault
      ? cause
      : new Fault('remoteFailed', messageOf(cause).slice(0, 500), { cause });
  }
}

import { Fault } from '../../foundation/base/fault.js';
import { classifyError } from '../../foundation/db/errors.js';

/** When a handler of an authentication event throws, the caller is refused. An outage stays an outage. */
export async function refuseOnError<Result>(authentication: Promise<Result>): Promise<Result> {
  try {
    return await authentication;
  } catch (cause) {
    if (cause instanceof Fault || classifyError(cause)) throw cause;
    throw new Fault('badCredentials', 'a plugin refused the sign-in', { cause });
  }
}

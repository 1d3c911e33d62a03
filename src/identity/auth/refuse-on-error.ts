import { Fault } from '../../foundation/base/fault.js';
import { isDatabaseError } from '../../foundation/db/errors.js';

/** When a handler of an authentication event throws, the caller is refused. A database's error is an outage. */
export async function refuseOnError<Result>(authentication: Promise<Result>): Promise<Result> {
  try {
    return await authentication;
  } catch (cause) {
    if (cause instanceof Fault) throw cause;
    if (isDatabaseError(cause))
      throw new Fault('unavailable', 'the database cannot check the sign-in now; try again shortly', {
        cause,
      });
    throw new Fault('badCredentials', 'a plugin refused the sign-in', { cause });
  }
}

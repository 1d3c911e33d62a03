import { Fault } from '../../foundation/base/fault.js';

/** An error of RFC 6749 §5.2 or its extensions. */
export function problem(error: string, description: string): Fault {
  return new Fault(error === 'invalid_client' ? 'badCredentials' : 'invalidParams', description, {
    data: { error },
  });
}

import { Fault } from '../../foundation/base/fault.js';

/** The names of the OAuth Problem Reporting extension. */
export type Problem =
  | 'version_rejected'
  | 'parameter_absent'
  | 'parameter_rejected'
  | 'timestamp_refused'
  | 'nonce_used'
  | 'signature_method_rejected'
  | 'signature_invalid'
  | 'consumer_key_unknown'
  | 'permission_unknown'
  | 'verifier_invalid'
  | 'token_expired'
  | 'token_rejected';

/** The `oauth_*` members of the fault's data also go into the WWW-Authenticate header. */
export function oauthProblem(problem: Problem, advice: string, extra: Record<string, string> = {}): Fault {
  return new Fault('badCredentials', `oauth_problem=${problem}: ${advice}`, {
    data: { oauth_problem: problem, ...extra },
  });
}

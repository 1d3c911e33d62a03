export interface FaultDefinition {
  readonly code: number;
  /** The HTTP status on plain routes. The RPC wires keep it only where a proxy or client must act on it. */
  readonly status: number;
  /** How every message of this kind starts. Existing clients match on these words. */
  readonly text: string;
}

/** Every way a call can fail. */
export const faultCatalogue = {
  parseError: { code: -32700, status: 400, text: 'parse error. not well formed' },
  invalidRequest: { code: -32600, status: 400, text: 'Invalid request' },
  wrongVerb: { code: -32600, status: 405, text: 'Invalid request' },
  unknownMethod: { code: -32603, status: 404, text: 'Method does not exist' },
  invalidParams: { code: -32602, status: 400, text: 'Invalid parameters' },
  internal: { code: -32603, status: 500, text: 'Internal error' },
  unauthorized: { code: -32603, status: 401, text: 'server error. not authorized to call method' },
  badCredentials: { code: -32603, status: 401, text: 'server error. not authorized' },
  forbidden: { code: -32604, status: 403, text: 'server error. forbidden to call the method' },
  limitExceeded: { code: -32001, status: 413, text: 'Limit exceeded' },
  unavailable: { code: -32002, status: 503, text: 'Service unavailable' },
  throttled: { code: -32003, status: 429, text: 'Too many requests' },
  unsupported: { code: -32004, status: 501, text: 'The sign-in backend cannot do this' },
  remoteFailed: { code: -32006, status: 502, text: 'The remote wiki failed' },
  preconditionFailed: { code: -32007, status: 412, text: 'Precondition failed' },
  badRange: { code: -32008, status: 416, text: 'Range not satisfiable' },
  notFound: { code: -32005, status: 404, text: 'Not found' },
  deadLink: { code: -32604, status: 403, text: 'The signed link does not work' },
  wrongOffset: { code: -32009, status: 409, text: 'The upload is at another offset' },
  wrongBodyType: { code: -32600, status: 415, text: 'Invalid request' },

  pageMissing: { code: 121, status: 404, text: 'The requested page does not exist' },
  noPageId: { code: 131, status: 400, text: 'Empty or invalid page ID given' },
  emptyNewPage: { code: 132, status: 400, text: 'Refusing to write an empty new wiki page' },

  pageLocked: { code: 133, status: 423, text: 'The page is currently locked' },
  blockedWord: { code: 134, status: 400, text: 'Positive wordblock check' },
  conflict: { code: 135, status: 409, text: 'Edit conflict' },
  vetoed: { code: 136, status: 409, text: 'Refused by a plugin' },
  targetExists: { code: 137, status: 409, text: 'The target already exists' },
  partMissing: { code: 138, status: 404, text: 'The page has no such part' },
  partAmbiguous: { code: 139, status: 409, text: 'The page has several such parts' },

  mediaMissing: { code: 221, status: 404, text: 'The requested file does not exist' },
  noMediaId: { code: 231, status: 400, text: 'Empty or invalid media ID given' },
  mediaInUse: { code: 232, status: 409, text: 'File is still referenced' },
  mediaNotDeleted: { code: 233, status: 404, text: 'Could not delete file' },
  badBase64: { code: 234, status: 400, text: 'Invalid base64 encoded data' },
  emptyFile: { code: 235, status: 400, text: 'Empty file given' },
  mediaExists: { code: 236, status: 409, text: 'File already exists. Nothing done.' },
  uploadDenied: { code: 236, status: 403, text: "You don't have permissions to upload files." },
  extensionForbidden: { code: 236, status: 415, text: 'Upload denied. This file extension is forbidden!' },
  contentMismatch: { code: 236, status: 415, text: 'The uploaded content did not match the' },

  badTimestamp: { code: 311, status: 400, text: 'The provided value is not a valid timestamp' },

  invalidUser: { code: 401, status: 400, text: 'empty or invalid user' },
  invalidName: { code: 402, status: 400, text: 'empty or invalid user name' },
  invalidMail: { code: 403, status: 400, text: 'empty or invalid mail address' },
  userExists: { code: 405, status: 409, text: 'The user already exists' },
  userMissing: { code: 406, status: 404, text: 'The user does not exist' },
} as const satisfies Record<string, FaultDefinition>;

export type FaultKind = keyof typeof faultCatalogue;

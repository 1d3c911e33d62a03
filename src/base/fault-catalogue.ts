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
  unknownMethod: { code: -32603, status: 404, text: 'Method does not exist' },
  invalidParams: { code: -32602, status: 400, text: 'Invalid parameters' },
  internal: { code: -32603, status: 500, text: 'Internal error' },
  unauthorized: { code: -32603, status: 401, text: 'server error. not authorized to call method' },
  badCredentials: { code: -32603, status: 401, text: 'server error. not authorized' },
  forbidden: { code: -32604, status: 403, text: 'server error. forbidden to call the method' },
  limitExceeded: { code: -32001, status: 413, text: 'Limit exceeded' },
  unavailable: { code: -32002, status: 503, text: 'Service unavailable' },
  notFound: { code: -32005, status: 404, text: 'Not found' },

  noPageId: { code: 131, status: 400, text: 'Empty or invalid page ID given' },
  emptyNewPage: { code: 132, status: 400, text: 'Refusing to write an empty new wiki page' },

  invalidUser: { code: 401, status: 400, text: 'empty or invalid user' },
  userExists: { code: 405, status: 409, text: 'The user already exists' },
  userMissing: { code: 406, status: 404, text: 'The user does not exist' },
} as const satisfies Record<string, FaultDefinition>;

export type FaultKind = keyof typeof faultCatalogue;

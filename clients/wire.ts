import { faultInBatch, readJson, unexpected, type ErrorMember } from './wiki-fault.js';

export interface Call {
  readonly method: string;
  readonly params: readonly unknown[] | object;
}

export type Outcome = { readonly result: unknown } | { readonly error: unknown };

export interface Wire {
  readonly path: string;
  readonly type: string;
  encode(method: string, params: Call['params']): string;
  /** Throws the fault in a reply. */
  decode(response: Response): Promise<unknown>;
  encodeBatch(calls: readonly Call[]): string;
  /** In the order of the calls. Throws a fault of the request as a whole. */
  decodeBatch(response: Response): Promise<Outcome[]>;
}

export const jsonWire: Wire = {
  path: '/lib/exe/jsonrpc.php',
  type: 'application/json',
  encode: (method, params) => JSON.stringify({ jsonrpc: '2.0', id: 1, method, params }),
  decode: async (response) => (await readJson(response)).result,
  encodeBatch: (calls) =>
    JSON.stringify(calls.map(({ method, params }, id) => ({ jsonrpc: '2.0', id, method, params }))),
  async decodeBatch(response) {
    const replies: unknown = await readJson(response);
    if (!Array.isArray(replies)) throw unexpected(response);
    const outcomes: Outcome[] = [];
    for (const { id, result, error } of replies as { id: number; result?: unknown; error?: ErrorMember }[])
      outcomes[id] = error ? { error: faultInBatch(error) } : { result };
    return outcomes;
  },
};

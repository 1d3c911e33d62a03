import { readJson } from './wiki-fault.js';

export interface Wire {
  readonly path: string;
  readonly type: string;
  encode(method: string, params: readonly unknown[] | object): string;
  /** Throws the fault in a reply. */
  decode(response: Response): Promise<unknown>;
}

export const jsonWire: Wire = {
  path: '/lib/exe/jsonrpc.php',
  type: 'application/json',
  encode: (method, params) => JSON.stringify({ jsonrpc: '2.0', id: 1, method, params }),
  decode: async (response) => (await readJson(response)).result,
};

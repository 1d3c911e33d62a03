import { callbackify, promisify } from 'node:util';
import type { Client, QueryConfig } from 'pg';
import type { Send } from './watch.js';

/** Which single statements would go wrong under the server's defaults. Writes go wrong wherever reads do. */
export interface NeedOfSettings {
  readonly reads: boolean;
  readonly writes: boolean;
}

/**
 * In transaction mode a pooler gives each transaction any of its server connections, which other programs share.
 * So nothing may stay in the session: statements go unnamed, and `settings` go with each BEGIN, in its round trip.
 */
export function adaptToPooler(client: Client, settings: readonly string[], need: NeedOfSettings): void {
  const plainSend = client.query.bind(client) as Send;
  const send = promisify(plainSend) as (statement: string | QueryConfig) => Promise<unknown>;
  const local = settings.map((setting) => `set local ${setting}`).join('; ');
  let isInTransaction = false;

  const begin = (text: string): Promise<unknown> => {
    const level = /isolation level/i.test(text) ? '' : ' isolation level read committed';
    return send(`${text.replace(/;$/, '')}${level}; ${local}`);
  };

  const inOwnTransaction = async (statement: QueryConfig): Promise<unknown> => {
    try {
      await begin('begin');
      const result = await send(statement);
      await send('commit');
      return result;
    } catch (error) {
      await send('rollback');
      throw error;
    }
  };

  const adapted = callbackify((given: string | QueryConfig): Promise<unknown> => {
    const statement = typeof given === 'string' ? { text: given } : { ...given, name: undefined };
    const { text } = statement;
    if (/^begin\b/i.test(text)) {
      isInTransaction = true;
      return begin(text);
    }
    const needsSettings = !isInTransaction && (need.reads || (need.writes && !/^select\b/i.test(text)));
    if (/^(commit|rollback);?$/i.test(text)) isInTransaction = false;
    return needsSettings ? inOwnTransaction(statement) : send(statement);
  }) as Send;

  const query: Send = (...parameters) =>
    (typeof parameters[1] === 'function' ? adapted : plainSend)(...parameters);
  Object.assign(client, { query });
}

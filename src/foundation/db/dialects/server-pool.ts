import type { EventEmitter } from 'node:events';
import type { Duplex } from 'node:stream';
import createKnex, { type Knex } from 'knex';
import { messageOf } from '../../base/fault.js';
import { deadlinesOf, type Deadlines } from '../deadlines.js';
import { codeOf, Outage, Stall } from '../errors.js';
import { Watch, type Send } from './watch.js';

/** The wiki's own database gets the settings that the wiki relies on. Another program's is left as it is. */
export type Ownership = 'own' | 'foreign';

/** How to reach one database server. */
export interface Driver<Connection extends EventEmitter> {
  /** Knex's name for it. */
  readonly client: string;
  /** The methods of a connection that send a statement. */
  readonly senders: readonly (keyof Connection)[];
  open(): Promise<Connection>;
  socketOf(connection: Connection): Duplex;
  /** Runs on each new connection, under the deadline. */
  configure(connection: Connection, deadlines: Deadlines): Promise<void>;
}

const GOODBYE_MS = 1000;

const watches = new WeakMap<object, Watch>();

/** Options for a Knex whose connections come from `driver` and are each held to the deadline. */
export function serverConfig<Connection extends EventEmitter>(driver: Driver<Connection>): Knex.Config {
  const Base = (createKnex({ client: driver.client }).client as Knex.Client)
    .constructor as typeof Knex.Client;
  // Replaced when one connection stalls or turns read-only, or each of the others would have to fail in turn.
  let trusted = new WeakSet<Connection>();

  class WatchedClient extends Base {
    override async acquireRawConnection(): Promise<Connection> {
      const deadlines = deadlinesOf(this.config);
      const connection = await driver.open().catch((cause: unknown) => {
        throw new (isTimeout(cause) ? Stall : Outage)(messageOf(cause), { cause });
      });
      const watch = new Watch(
        driver.socketOf(connection),
        deadlines.answerMs,
        () => (trusted = new WeakSet()),
      );
      watches.set(connection, watch);
      connection.on('error', (cause) => watch.fail(new Outage(messageOf(cause), { cause })));
      for (const name of driver.senders)
        Object.assign(connection, { [name]: watch.around((connection[name] as Send).bind(connection)) });
      try {
        await driver.configure(connection, deadlines);
      } catch (error) {
        watch.fail(error as Error);
        throw error;
      }
      trusted.add(connection);
      return connection;
    }

    override validateConnection(connection: Connection): Promise<boolean> {
      const isSound = trusted.has(connection) && watches.get(connection)?.isReusable;
      return isSound ? super.validateConnection(connection) : Promise.resolve(false);
    }

    override destroyRawConnection(connection: Connection): Promise<void> {
      const socket = driver.socketOf(connection);
      if (socket.destroyed) return Promise.resolve();
      // A server that has stopped never closes its end.
      setTimeout(() => socket.destroy(), GOODBYE_MS).unref();
      return super.destroyRawConnection(connection);
    }
  }
  return { client: WatchedClient, connection: {} };
}

/** Exempts a transaction's connection from the deadline for an answer, and gives that connection. */
export async function stopWatching(transaction: Knex): Promise<unknown> {
  const connection = (await (transaction.client as Knex.Client).acquireConnection()) as object;
  const watch = watches.get(connection);
  if (watch) watch.isUnhurried = true;
  return connection;
}

function isTimeout(error: unknown): boolean {
  return codeOf(error) === 'ETIMEDOUT' || messageOf(error) === 'timeout expired';
}

import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { atEnd } from '../support/database.js';

/** The network between a wiki and its database, on loopback. `url` leads through it to `target`. */
export async function startRelay(target) {
  const links = new Set();
  const relay = {
    /** Where new connections go. */
    target,
    isBlackHole: false,
    /** Sees what a client sends, once it has been passed on. */
    onSent: undefined,
    /** From now on nothing gets through, and neither end is told, not even when the other hangs up. */
    blackHole() {
      relay.isBlackHole = true;
      for (const link of links) link.isLost = true;
    },
    /** New connections work again. Those that were lost stay lost. */
    repair: () => (relay.isBlackHole = false),
    /** The connections that a client still holds. */
    open: () => [...links].filter(({ client }) => !client.readableEnded && !client.destroyed),
  };
  const server = createServer({ allowHalfOpen: true, noDelay: true }, (client) => {
    const upstream = connect({ port: Number(new URL(relay.target).port), host: '127.0.0.1', noDelay: true });
    const link = { client, upstream, isLost: relay.isBlackHole };
    links.add(link);
    for (const [from, to] of [
      [client, upstream],
      [upstream, client],
    ]) {
      from.on('data', (bytes) => link.isLost || to.write(bytes));
      for (const end of ['end', 'error']) from.on(end, () => link.isLost || to.end());
    }
    client.on('data', (bytes) => relay.onSent?.(bytes.toString('latin1'), link));
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  relay.close = () => {
    server.close();
    for (const { client, upstream } of links) for (const socket of [client, upstream]) socket.destroy();
  };
  atEnd(relay.close);
  return Object.assign(relay, { url: Object.assign(new URL(target), { port: server.address().port }).href });
}

import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { Webhook } from 'standardwebhooks';
import { atEnd } from './database.js';
import { eventually } from './waiting.js';

/** A receiver of webhooks on loopback. Set `respond` to have it misbehave. */
class Receiver {
  requests = [];
  respond = (response) => response.end();

  async start() {
    this.server = createServer(async (request, response) => {
      const body = await text(request).catch(() => undefined);
      if (body === undefined) return;
      const arrival = { path: request.url, headers: request.headers, body, at: Date.now() };
      this.requests.push(arrival);
      this.respond(response, arrival);
    });
    await once(this.server.listen(0, '127.0.0.1'), 'listening');
    atEnd(() => this.server.close().closeAllConnections());
    this.url = `http://127.0.0.1:${this.server.address().port}`;
    return this;
  }

  failWith(status, headers = {}) {
    this.respond = (response) => response.writeHead(status, headers).end();
  }

  recover() {
    this.respond = (response) => response.end();
  }

  /** Registers it as `caller`, and keeps the hook's `id` and `secret`. */
  async register(caller, options = {}, url = this.url) {
    return Object.assign(this, await caller.call('webhook.add', url, options));
  }

  /** The payloads in the order of their first arrival. It throws if any request has a wrong signature. */
  get payloads() {
    const webhook = new Webhook(this.secret);
    const verified = this.requests.map(({ headers, body }) => [
      headers['webhook-id'],
      webhook.verify(body, headers),
    ]);
    return [...new Map(verified).values()];
  }

  /** The ids of all that has arrived, once `last` is among them. */
  async idsUpTo(last) {
    await eventually(() => this.requests.some(({ body }) => JSON.parse(body).data.id === last));
    return this.payloads.map(({ data }) => data.id);
  }
}

export const startReceiver = () => new Receiver().start();

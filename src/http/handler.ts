import type { IncomingMessage, ServerResponse } from 'node:http';
import { createXmlWire } from '../rpc/xml/xml-wire.js';
import { cacheShare } from '../settings/cache-shares.js';
import { createApp } from './app.js';
import { Capacity } from './capacity.js';
import { Origins } from './origins.js';
import type { Site } from './site.js';

/** Answers a wiki's HTTP requests, for a server of its own or someone else's, and knows which are in flight. */
export class Handler {
  readonly site: Site;
  private readonly respond: (request: IncomingMessage, response: ServerResponse) => Promise<void>;
  private readonly inFlight = new Map<ServerResponse, Promise<unknown>>();
  private readonly closing = new AbortController();

  constructor({ wiki, dispatcher, scripts }: Pick<Site, 'wiki' | 'dispatcher' | 'scripts'>, mountPath = '') {
    const [origins, capacity] = [new Origins(wiki.settings, mountPath), new Capacity(wiki.settings)];
    const xmlWire = createXmlWire(cacheShare(wiki.settings, 'replies'));
    this.site = { wiki, dispatcher, xmlWire, scripts, origins, capacity, closing: this.closing.signal };
    this.respond = createApp(this.site).callback();
  }

  handle(request: IncomingMessage, response: ServerResponse): Promise<void> {
    if (this.closing.signal.aborted) response.shouldKeepAlive = false;
    const handled = this.respond(request, response).finally(() => this.inFlight.delete(response));
    this.inFlight.set(response, handled);
    return handled;
  }

  /** Ends streams, and asks clients not to reuse their connections. */
  windDown(): void {
    this.closing.abort();
    for (const response of this.inFlight.keys()) response.shouldKeepAlive = false;
  }

  /** A call outlives its connection when the client hangs up, and still needs the database. */
  async finished(): Promise<void> {
    await Promise.allSettled(this.inFlight.values());
  }
}

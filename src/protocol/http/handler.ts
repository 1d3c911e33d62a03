import { EventEmitter, once } from 'node:events';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { createXmlWire } from '../rpc/xml/xml-wire.js';
import { createApp } from './app.js';
import { Capacity } from './capacity.js';
import { Compressor } from './compressor.js';
import { Origins } from './origins.js';
import type { Site } from './site.js';

/** Answers a wiki's HTTP requests, for a server of its own or someone else's, and knows when none is left. */
export class Handler {
  readonly site: Site;
  private readonly respond: (request: IncomingMessage, response: ServerResponse) => Promise<void>;
  private readonly closing = new AbortController();
  private readonly activity = new EventEmitter<{ idle: [] }>();
  // A counter, because a Set would keep finished requests reachable for long enough to slow garbage collection.
  private inFlight = 0;

  constructor(
    { wiki, dispatcher, addedRoutes }: Pick<Site, 'wiki' | 'dispatcher' | 'addedRoutes'>,
    mountPath = '',
  ) {
    const [origins, capacity] = [new Origins(wiki.settings, mountPath), new Capacity(wiki.settings)];
    const compressor = new Compressor(wiki);
    this.site = {
      wiki,
      dispatcher,
      xmlWire: createXmlWire(wiki),
      addedRoutes,
      origins,
      capacity,
      compressor,
      closing: this.closing.signal,
    };
    this.respond = createApp(this.site).callback();
  }

  async handle(request: IncomingMessage, response: ServerResponse): Promise<void> {
    this.inFlight++;
    try {
      await this.respond(request, response);
    } finally {
      if (--this.inFlight === 0) this.activity.emit('idle');
    }
  }

  /** Ends streams, and asks clients not to reuse their connections. */
  windDown(): void {
    this.closing.abort();
  }

  /** A call outlives its connection when the client hangs up, and still needs the database. */
  async finished(): Promise<void> {
    if (this.inFlight > 0) await once(this.activity, 'idle');
  }
}

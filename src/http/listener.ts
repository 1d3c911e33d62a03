import { once } from 'node:events';
import { createServer, type Server, type ServerResponse } from 'node:http';
import { isIPv6, type AddressInfo } from 'node:net';
import type Koa from 'koa';
import { messageOf } from '../base/fault.js';
import type { Settings } from '../settings/settings.js';

const LISTEN_PROBLEMS: Readonly<Record<string, string>> = {
  EADDRINUSE: 'the port is already in use; choose another with --port',
  EACCES: 'permission denied; choose a port above 1023 with --port',
  EADDRNOTAVAIL: 'this machine has no such address; choose another with --host',
};

/** An HTTP server that lets calls in flight finish when it closes. */
export class Listener {
  private readonly server: Server;
  private readonly inFlight = new Map<ServerResponse, Promise<unknown>>();
  private closing = false;

  constructor(
    app: Koa,
    private readonly settings: Settings,
  ) {
    const handle = app.callback();
    this.server = createServer((request, response) => {
      if (this.closing) response.shouldKeepAlive = false;
      const handled = handle(request, response).finally(() => this.inFlight.delete(response));
      this.inFlight.set(response, handled);
    });
    // Longer than common proxies keep an idle connection, so that they close it first.
    this.server.keepAliveTimeout = 75_000;
  }

  /** Resolves to the URL that is served. */
  async listen(): Promise<string> {
    const { host, port } = this.settings;
    const name = isIPv6(host) ? `[${host}]` : host;
    try {
      await once(this.server.listen(port, host), 'listening');
    } catch (cause) {
      const problem = LISTEN_PROBLEMS[(cause as NodeJS.ErrnoException).code ?? ''] ?? messageOf(cause);
      throw new Error(`Cannot listen on ${name}:${port}: ${problem}`, { cause });
    }
    return `http://${name}:${(this.server.address() as AddressInfo).port}`;
  }

  async close(): Promise<void> {
    this.closing = true;
    for (const response of this.inFlight.keys()) response.shouldKeepAlive = false;
    const closed = new Promise((resolve) => this.server.close(resolve));
    const sweep = setInterval(() => this.server.closeIdleConnections(), 100);
    const deadline = setTimeout(
      () => this.server.closeAllConnections(),
      this.settings.shutdownSeconds * 1000,
    );
    await closed;
    clearInterval(sweep);
    clearTimeout(deadline);
    // A call outlives its connection when the client hangs up, and still needs the database.
    await Promise.allSettled(this.inFlight.values());
  }
}

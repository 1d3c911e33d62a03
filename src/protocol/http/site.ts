import type { RouterContext } from '@koa/router';
import type { Domain } from '../../wiki/domain.js';
import type { Dispatcher } from '../rpc/dispatcher.js';
import type { Wire } from '../rpc/wire.js';
import type { Capacity } from './capacity.js';
import type { Compressor } from './compressor.js';
import type { Origins } from './origins.js';
import type { RouteFacts } from './route-table.js';

export interface AddedRoute extends RouteFacts {
  serve(site: Site, ctx: RouterContext): Promise<void>;
}

/** All that routes work with. */
export interface Site {
  readonly wiki: Domain;
  readonly dispatcher: Dispatcher;
  /** Those of features and plugins, by name. */
  readonly addedRoutes: ReadonlyMap<string, AddedRoute>;
  readonly xmlWire: Wire;
  readonly origins: Origins;
  readonly capacity: Capacity;
  readonly compressor: Compressor;
  /** Aborted when the server shuts down, so that streams without an end can stop. */
  readonly closing: AbortSignal;
}

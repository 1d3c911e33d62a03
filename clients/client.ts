import { Batcher } from './batcher.js';
import { OPTIONS_POSITION, SAFE_METHODS, type Methods } from './generated.js';
import { mediaPath, uploadRequest, type UploadOptions } from './media-requests.js';
import { sleep, Transport, type TransportOptions } from './transport.js';
import type * as Tree from './tree.js';
import { readJson } from './wiki-fault.js';
import { jsonWire, type Call, type Outcome, type Wire } from './wire.js';

export interface ClientOptions extends TransportOptions {
  /** By default `json`. `xml` needs Node.js. */
  readonly wire?: 'json' | 'xml';
  /** Whether the calls made in one turn of the event loop go in one request. They run in their order. */
  readonly batch?: boolean;
}

export type { UploadOptions };

export type Change = Methods['wiki.getChanges']['result']['changes'][number];

/** Any member may be asked for, as in `Methods`. */
export type PageTree = Omit<ResultOf<'wiki.getPageTree'>, 'children'> & {
  children: (Tree.Node & Record<string, unknown>)[];
};

type ResultOf<Name extends keyof Methods> = Methods[Name]['result'];
type Paged = keyof typeof OPTIONS_POSITION;
type ItemOf<Result> = Extract<Result[keyof Result], readonly unknown[]>[number];

/** Calls one wiki. Only calls that change nothing are retried. */
export class WikiClient {
  private readonly transport: Transport;
  private readonly batcher = new Batcher((calls) => this.send(calls));

  constructor(private readonly options: ClientOptions) {
    this.transport = new Transport(options);
  }

  /** A node's `type` tells what else it has. */
  call(method: 'wiki.getPageTree', ...params: Methods['wiki.getPageTree']['params']): Promise<PageTree>;
  call<Name extends keyof Methods>(method: Name, ...params: Methods[Name]['params']): Promise<ResultOf<Name>>;
  call(method: string, ...params: readonly unknown[]): Promise<unknown> {
    return this.request(method, params);
  }

  /** Any method, such as a plugin's, without types. Over JSON the parameters may go by name. */
  async request(method: string, params: readonly unknown[] | object = []): Promise<unknown> {
    // XML-RPC's batches cannot hold one another.
    const isBatched = this.options.batch && method !== 'system.multicall';
    const result = await (isBatched
      ? this.batcher.add({ method, params })
      : this.sendOne({ method, params }));
    return method === 'plugin.acl.listAcls' ? asRuleList(result) : result;
  }

  /** Every item of a paged result, fetched as it is needed. */
  async *each<Name extends Paged>(
    method: Name,
    ...given: Methods[Name]['params']
  ): AsyncGenerator<ItemOf<ResultOf<Name>>> {
    const position = OPTIONS_POSITION[method];
    const params = Array.from({ length: position + 1 }, (_unused, at): unknown => given[at]);
    do {
      const page = (await this.request(method, params)) as { next?: string };
      yield* Object.values<unknown>(page).find(Array.isArray) as ItemOf<ResultOf<Name>>[];
      params[position] = page.next && { ...(params[position] as object), cursor: page.next };
    } while (params[position]);
  }

  /**
   * Each change once, oldest first, up to the present or with `follow` until `signal` ends it. `onCursor` is
   * told where to resume once all changes so far have been handled.
   */
  async *changes(
    options: {
      cursor?: string;
      namespace?: string;
      follow?: boolean;
      pollMs?: number;
      signal?: AbortSignal;
      onCursor?: (cursor: string) => void;
    } = {},
  ): AsyncGenerator<Change> {
    const { namespace, follow, pollMs = 1000, signal, onCursor } = options;
    const limit = 100;
    for (let { cursor } = options; !signal?.aborted;) {
      const page = await this.call('wiki.getChanges', { cursor, namespace, limit });
      yield* page.changes;
      cursor = page.cursor;
      onCursor?.(cursor);
      if (page.changes.length === limit) continue;
      if (!follow) return;
      await sleep(pollMs);
    }
  }

  /** Streams a file. In Node.js, `fs.openAsBlob` gives one without reading it into memory. */
  async upload(
    id: string,
    content: Blob,
    options: UploadOptions = {},
  ): Promise<{ id: string; revision: number; size: number; hash: string }> {
    const response = await this.transport.send(uploadRequest(id, content, options));
    return (await readJson(response)) as Awaited<ReturnType<WikiClient['upload']>>;
  }

  /** The response, whose body is the file. */
  async download(id: string, revision = 0): Promise<Response> {
    const path = mediaPath(id) + (revision ? `?rev=${revision}` : '');
    const response = await this.transport.send({ method: 'GET', path, repeatable: true });
    if (!response.ok) await readJson(response);
    return response;
  }

  private async send(calls: readonly Call[]): Promise<Outcome[]> {
    const [only] = calls;
    if (only && calls.length === 1) return [{ result: await this.sendOne(only) }];
    const wire = await this.wire();
    return wire.decodeBatch(await this.post(wire, wire.encodeBatch(calls), calls));
  }

  private async sendOne(call: Call): Promise<unknown> {
    const wire = await this.wire();
    return wire.decode(await this.post(wire, wire.encode(call.method, call.params), [call]));
  }

  private post({ path, type }: Wire, body: string, calls: readonly Call[]): Promise<Response> {
    const repeatable = calls.every(({ method }) => SAFE_METHODS.has(method));
    return this.transport.send({ method: 'POST', path, headers: { 'content-type': type }, body, repeatable });
  }

  private async wire(): Promise<Wire> {
    if (this.options.wire !== 'xml') return jsonWire;
    // Bundlers replace this module with an empty one.
    const { xmlWire } = (await import('./xml-wire.js')) as { xmlWire?: Wire };
    if (!xmlWire) throw new Error('XML-RPC needs Node.js; use JSON-RPC in a browser');
    return xmlWire;
  }
}

/** The client calls DokuWiki's paths, so that it can talk to DokuWiki too. There rules come by scope and user. */
function asRuleList(result: unknown): unknown {
  if (Array.isArray(result)) return result;
  return Object.entries(result as Record<string, Record<string, string>>).flatMap(([scope, levels]) =>
    Object.entries(levels).map(([user, level]) => ({ scope, user, permission: Number(level) })),
  );
}

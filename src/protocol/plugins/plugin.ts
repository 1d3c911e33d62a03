import type { z } from 'zod';
import type { tag } from '../../content/markup/html/context.js';
import type { Document, Node } from '../../content/markup/nodes.js';
import type { inParagraphs, isBlock } from '../../content/markup/paragraphs.js';
import type { MarkupRule } from '../../content/markup/rule.js';
import type { Actor } from '../../foundation/base/actor.js';
import type { Fault } from '../../foundation/base/fault.js';
import type { Job } from '../../foundation/base/jobs.js';
import type { Log } from '../../foundation/base/log.js';
import type { EventBus, Handler, Phase } from '../../foundation/events/event-bus.js';
import type { AuthRequest, EventName } from '../../foundation/events/wiki-events.js';
import type { SignInBackend } from '../../identity/auth/backend.js';
import type { Wiki } from '../../wiki/wiki.js';
import type { Admission, CallState, MethodFacts, Parameters, ValuesOf } from '../api/method.js';
import type { RouteFacts } from '../http/route-table.js';

/** The default export of a plugin's module. */
export interface Plugin<Host = PluginHost> {
  /** Lower-case letters, digits and `_`. Its methods are served as `plugin.NAME.…`, and its routes below `/plugin/NAME`. */
  readonly name: string;
  setup(host: Host): void | Promise<void>;
}

/** What a plugin's method knows of its caller. */
export interface PluginCall extends CallState {
  readonly wiki: Wiki;
}

export interface PluginMethod<
  Params extends Parameters = Parameters,
  Result extends z.ZodType = z.ZodType,
> extends MethodFacts<Params, Result> {
  run(context: PluginCall, params: ValuesOf<Params>): z.output<Result> | Promise<z.output<Result>>;
}

export interface PluginRoute extends Omit<RouteFacts, 'paths' | 'description'>, Admission {
  /** Letters, digits and `_`. `GET /` lists the route by it. */
  readonly name: string;
  /** Such as `/report/{id}`. */
  readonly path: string;
  run(request: RouteRequest): RouteReply | Promise<RouteReply>;
}

/** A request whose caller has been authenticated and admitted. */
export interface RouteRequest extends Omit<AuthRequest, 'hints'> {
  readonly actor: Actor;
  /** What stands for each `{name}` in the path. */
  readonly params: Readonly<Record<string, string | undefined>>;
  /** Empty unless the route states the type of its `body`. A form is in `form` instead. */
  readonly body: Buffer;
  /** Where the caller reaches the wiki, without a trailing slash. */
  readonly baseUrl: string;
  /**
   * Starts a session for a user whom the plugin vouches for, and sets its cookies on the reply. The session has all
   * the user's rights, as after a password. It throws if the sign-in backend does not know the user.
   */
  readonly signIn: (login: string) => Promise<Actor>;
}

export interface RouteReply {
  /** By default 200, or 204 without a body. */
  readonly status?: number;
  readonly headers?: Readonly<Record<string, string | string[]>>;
  /** A string or bytes are sent as they are, and anything else as JSON. */
  readonly body?: unknown;
}

/** All that a plugin needs, so that it works without importing anything. */
export interface PluginHost {
  readonly wiki: Wiki;
  /** Its entry in the setting `pluginOptions`. */
  readonly options: unknown;
  /** Every line carries the plugin's name. */
  readonly log: Log;

  on<Name extends EventName>(
    name: Name,
    phase: Phase,
    handler: Handler<Name>,
    options?: { readonly sequence?: number },
  ): void;
  readonly createAndTrigger: EventBus['createAndTrigger'];
  /** `name` is the last part only. */
  addMethod<Params extends Parameters, Result extends z.ZodType>(method: PluginMethod<Params, Result>): void;
  /** `path` is the part below `/plugin/NAME`. */
  addRoute(route: PluginRoute): void;
  addJob(job: Job): void;
  addMarkupRule(rule: MarkupRule, options?: { readonly after?: string }): void;
  /** The setting `signInBackend` chooses it by the plugin's name. */
  addSignInBackend(create: () => SignInBackend): void;
  /** Adds a file to the script bundle. A `script.js` beside the plugin's module is added without this. */
  addScript(path: string | URL): void;

  readonly z: typeof z;
  /** Throw one to give the caller its message. Any other error reaches only the log. */
  readonly Fault: typeof Fault;
  readonly escapeHtml: (text: string) => string;
  /** Compares in constant time. */
  readonly secretsMatch: (a: string, b: string) => boolean;
  /** Orders two texts as readers of the wiki's `language` expect. */
  readonly collate: (a: string, b: string) => number;
  /** Under this wiki's settings. It never throws. */
  readonly cleanId: (name: string) => string;
  /** The id that a name means on the page `from`, as in a link. */
  readonly resolveId: (written: string, from: string) => string;
  /** The same for a namespace, which is absolute unless it starts with `.` or `~`. */
  readonly resolveNamespace: (written: string, from: string) => string;
  /** The fragment to which a link to this heading leads. */
  readonly anchorOf: (title: string) => string;
  /** Escapes every value, and leaves out those that are undefined or false. */
  readonly openingTag: typeof tag;
  /** Whether a node stands between paragraphs. */
  readonly isBlock: typeof isBlock;
  /** Wraps the inline nodes among a block's children in paragraphs. */
  readonly inParagraphs: typeof inParagraphs;
  /** Visits every node of a tree, letting other calls run in between. */
  readonly walk: (tree: Document, visit: (node: Node) => void) => Promise<void>;
}

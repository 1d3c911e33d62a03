import type { z } from 'zod';
import { requireUser, type Actor, type Scope } from '../../foundation/base/actor.js';
import type { FaultKind } from '../../foundation/base/fault-catalogue.js';
import type { Fault } from '../../foundation/base/fault.js';
import type { Warn } from '../../foundation/base/log.js';
import type { Domain } from '../../wiki/domain.js';

/** What a method knows of its caller. It is shared by all calls in one request. */
export interface CallState {
  actor: Actor;
  /** Set by `login` to a session's secret and by `logoff` to the empty string. It becomes the reply's cookies. */
  session?: string;
  /** Set once a batch's answers fill the reply. Later calls get it in place of running. */
  replyTooLarge?: Fault | undefined;
  /** What the caller should know of calls that succeeded. Results have no room for it: most are a boolean. */
  warnings?: string[];
}

/** The memory that a request's answers take until they are sent. Asking for more than is left is a 503. */
export interface ReplyRoom {
  /** For the present call's answer, before it is read or built. Asking again does not add up. */
  reserve(bytes: number): void;
  /** For an answer that stays while the next call of a batch runs. */
  keep(bytes: number): void;
}

export interface CallContext extends CallState {
  readonly wiki: Domain;
  readonly reply: ReplyRoom;
  /** How many calls the request has made so far. */
  calls: number;
  /** In seconds. For a call that was throttled and has to answer without a fault. */
  retryAfter?: number;
  /** Whether the request came to one of DokuWiki's own paths. */
  readonly isOnDokuWikiPath?: boolean;
  /** Where the caller reaches the wiki. Absent for a call that did not come over HTTP. */
  readonly baseUrl?: () => string;
  /** Set once an answer may hold a secret, or holds a file. */
  staysUncompressed?: boolean;
}

export function warningsOf(context: CallState): Warn {
  return (warning) => void (context.warnings ??= []).push(warning);
}

/** `anyone`: always open. `rules`: the access rules decide. `user`: must be signed in. */
export type Audience = 'anyone' | 'rules' | 'user' | 'admin';

/** Who may call a method, or a plugin's route. */
export interface Admission {
  /** The scope that the caller's credential must have. */
  readonly scope: Scope | 'none';
  /** `rules` if not given. */
  readonly audience?: Audience;
}

/** Throws unless the actor may make the call. */
export function admitCaller({ access }: Domain, actor: Actor, { audience, scope }: Admission): void {
  if (audience === 'anyone' && scope === 'none') return;
  access.admit(actor, scope);
  if (audience === 'user' && actor.proof !== 'local') requireUser(actor);
  if (audience === 'admin') access.requireAdmin(actor);
}

/** Parameters by name, in the order in which they go by position. */
export type Parameters = Readonly<Record<string, z.ZodType>>;

export type ValuesOf<Params extends Parameters> = { [Name in keyof Params]: z.output<Params[Name]> };

/** A remote method as data. Both wires, introspection and the generated descriptions all derive from it. */
export interface MethodFacts<
  Params extends Parameters = Parameters,
  Result extends z.ZodType = z.ZodType,
> extends Admission {
  readonly name: string;
  readonly description: string;
  readonly params: Params;
  readonly result: Result;
  /** Whether it changes nothing, so that a client may repeat it. If not given, true for the scope `read`. */
  readonly safe?: boolean;
  /** Keeps its reply from being compressed, whose length could give the secret away. That of a write never is. */
  readonly givesSecret?: boolean;
  /** Beyond those that any call can give. */
  readonly faults?: readonly FaultKind[];
}

export interface Method<
  Params extends Parameters = Parameters,
  Result extends z.ZodType = z.ZodType,
> extends MethodFacts<Params, Result> {
  run(context: CallContext, params: ValuesOf<Params>): z.output<Result> | Promise<z.output<Result>>;
  /** The result on DokuWiki's own paths, where its clients expect another shape. */
  asInDokuWiki?(result: z.output<Result>): unknown;
}

export function defineMethod<Params extends Parameters, Result extends z.ZodType>(
  method: Method<Params, Result>,
): Method<Params, Result> {
  return method;
}

/** A feature's method without its handler, which the feature adds in its `setup`. */
export function describeMethod<Params extends Parameters, Result extends z.ZodType>(
  facts: MethodFacts<Params, Result>,
): MethodFacts<Params, Result> {
  return facts;
}

export function isSafe({ safe, scope }: MethodFacts): boolean {
  return safe ?? scope === 'read';
}

/** Open to every caller, even one whose session has ended. */
export const OPEN = { scope: 'none', audience: 'anyone', safe: true } as const;
export const FOR_ADMINS = { scope: 'admin', audience: 'admin' } as const;

/** The same method under another name. */
export function alias<Params extends Parameters, Result extends z.ZodType>(
  name: string,
  method: Method<Params, Result>,
): Method<Params, Result> {
  return { ...method, name, description: `The same as \`${method.name}\`.` };
}

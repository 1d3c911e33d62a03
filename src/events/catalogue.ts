import type { Actor, Proof, Scope } from '../base/actor.js';

/** What authentication may see of an HTTP request. An RPC or upload body is not read until it has passed. */
export interface AuthRequest {
  readonly method: string;
  /** The URL as the client wrote it, without its query. */
  readonly url: string;
  readonly query: URLSearchParams;
  /** With lower-case names. */
  readonly headers: Readonly<Record<string, string | string[] | undefined>>;
  readonly address: string;
}

/** A digest that the body must turn out to have. */
export interface BodyDigest {
  readonly algorithm: 'sha1' | 'sha256';
  readonly base64: string;
  readonly mismatch: () => Error;
}

export interface AuthData {
  readonly request: AuthRequest;
  /** A BEFORE handler signs the caller in by setting this to a login name. */
  user?: string;
  scopes?: readonly Scope[];
  proof?: Proof;
  expiresAt?: number;
  bodyDigest?: BodyDigest;
}

/** The data and result of each event. A plugin types its own events by augmenting this interface. */
export interface WikiEvents {
  ACTION_ON_AUTH: { data: AuthData; result: Actor | undefined };
}

export type EventName = keyof WikiEvents | (string & {});
export type DataOf<Name> = Name extends keyof WikiEvents ? WikiEvents[Name]['data'] : unknown;
export type ResultOf<Name> = Name extends keyof WikiEvents ? WikiEvents[Name]['result'] : unknown;

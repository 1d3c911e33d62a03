import type { Actor, ClientHints, Proof, Scope, User } from '../base/actor.js';
import type { Syntax } from '../base/syntax.js';

/** What authentication may see of an HTTP request. An RPC or upload body is not read until it has passed. */
export interface AuthRequest {
  readonly method: string;
  /** The URL as the client wrote it, without its query. */
  readonly url: string;
  readonly query: URLSearchParams;
  /** The fields of a form-encoded body. */
  readonly form?: URLSearchParams | undefined;
  /** With lower-case names. */
  readonly headers: Readonly<Record<string, string | string[] | undefined>>;
  readonly address: string;
  readonly hints?: ClientHints | undefined;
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
  tokenId?: string;
  expiresAt?: number | undefined;
  bodyDigest?: BodyDigest | undefined;
}

export interface PageSave {
  readonly actor: Actor;
  readonly id: string;
  /** Empty for a new page. */
  readonly oldContent: string;
  /** Empty for a deletion. */
  newContent: string;
  /** That of `newContent`. */
  readonly syntax?: Syntax;
  summary: string;
  /** Set once the save is stored. */
  newRevision?: number;
}

export interface MediaChange {
  readonly actor: Actor;
  readonly id: string;
  readonly size: number;
}

export interface UserChange {
  readonly actor: Actor;
  readonly type: 'create' | 'modify' | 'delete';
  readonly login: string;
  /** The new values. A password is never among them. */
  readonly changes: Partial<User> & { readonly disabled?: boolean };
}

export interface SearchMatch {
  readonly id: string;
  readonly score: number;
}

/** The data and result of each event. A plugin types its own events by augmenting this interface. */
export interface WikiEvents {
  ACTION_ON_AUTH: { data: AuthData; result: Actor | undefined };
  ACTION_ACT_PREPROCESS: {
    data: { readonly actor: Actor; readonly method: string; params: Record<string, unknown> };
    result: unknown;
  };
  AUTH_LOGIN_CHECK: {
    data: { readonly user: string; readonly password: string; readonly address: string };
    result: boolean;
  };
  AUTH_ACL_CHECK: {
    data: { readonly actor: Actor; readonly kind: 'page' | 'media'; readonly id: string };
    result: number;
  };
  AUTH_USER_CHANGE: { data: UserChange; result: undefined };
  COMMON_WIKIPAGE_SAVE: { data: PageSave; result: undefined };
  COMMON_PAGETPL_LOAD: {
    data: { readonly actor: Actor; readonly id: string; template?: string };
    result: string;
  };
  MEDIA_UPLOAD_FINISH: {
    data: MediaChange & { readonly overwrite: boolean; readonly movedFrom?: string };
    result: undefined;
  };
  MEDIA_DELETE_FILE: { data: MediaChange & { readonly movedTo?: string }; result: undefined };
  PARSER_WIKITEXT_PREPROCESS: {
    data: { readonly id: string; readonly syntax?: Syntax; text: string };
    result: undefined;
  };
  RENDERER_CONTENT_POSTPROCESS: {
    data: { readonly actor: Actor; readonly id: string; html: string };
    result: undefined;
  };
  INDEXER_TEXT_PREPARE: { data: { text: string }; result: undefined };
  INDEXER_VERSION_GET: { data: Record<string, string | number>; result: undefined };
  SEARCH_QUERY_FULLPAGE: { data: { readonly actor: Actor; query: string }; result: readonly SearchMatch[] };
  DOKUWIKI_STARTED: {
    data: { readonly actor: Actor; readonly jsInfo: Record<string, unknown> };
    result: undefined;
  };
}

/** The events that the wiki itself fires. */
export const BUILT_IN_EVENTS = Object.keys({
  ACTION_ON_AUTH: true,
  ACTION_ACT_PREPROCESS: true,
  AUTH_LOGIN_CHECK: true,
  AUTH_ACL_CHECK: true,
  AUTH_USER_CHANGE: true,
  COMMON_WIKIPAGE_SAVE: true,
  COMMON_PAGETPL_LOAD: true,
  MEDIA_UPLOAD_FINISH: true,
  MEDIA_DELETE_FILE: true,
  PARSER_WIKITEXT_PREPROCESS: true,
  RENDERER_CONTENT_POSTPROCESS: true,
  INDEXER_PAGE_ADD: true,
  INDEXER_TEXT_PREPARE: true,
  INDEXER_VERSION_GET: true,
  SEARCH_QUERY_FULLPAGE: true,
  DOKUWIKI_STARTED: true,
} satisfies Record<keyof WikiEvents, true>);

export type EventName = keyof WikiEvents | (string & {});
export type DataOf<Name> = Name extends keyof WikiEvents ? WikiEvents[Name]['data'] : unknown;
export type ResultOf<Name> = Name extends keyof WikiEvents ? WikiEvents[Name]['result'] : unknown;

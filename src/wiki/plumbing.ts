// What 0.1.0 exposed beside the supported part. It keeps working for the programs that use it. Add nothing here.
import type { Urls } from '../content/markup/html/urls.js';
import type { BlobStore } from '../content/media/blob-store.js';
import type { Trees } from '../content/pages/trees.js';
import type { Analyser } from '../content/search/analyser.js';
import type { Rebuilder } from '../content/search/rebuilder.js';
import type { Log } from '../foundation/base/log.js';
import type { Database } from '../foundation/db/database.js';
import type { EventBus } from '../foundation/events/event-bus.js';
import type { Freshness } from '../foundation/freshness/freshness.js';
import type { IdReader } from '../foundation/ids/id-reader.js';
import type { Access } from '../identity/access/access.js';
import type { Accounts } from '../identity/auth/accounts.js';
import type { Authenticator } from '../identity/auth/authenticator.js';
import type { Backends } from '../identity/auth/backends/backends.js';
import type { Tokens } from '../identity/auth/tokens.js';
import type { Users } from '../identity/auth/users.js';
import type { Flow } from '../identity/oauth/flow.js';
import type { Housekeeping } from './housekeeping.js';

export interface WikiPlumbing {
  /** @deprecated Tables are not an interface. Use the parts that take an actor. */
  readonly database: Pick<
    Database,
    'reader' | 'writer' | 'commitMark' | 'write' | 'snapshot' | 'onCommit' | 'close'
  >;
  /** @deprecated Use `changes` to hear of changes. */
  readonly freshness: Pick<Freshness, 'current' | 'accessEpoch' | 'latest' | 'onPagesChanged'>;
  /** @deprecated Use a plugin's `host.on` and `host.createAndTrigger`. */
  readonly events: Pick<
    EventBus,
    'on' | 'has' | 'createAndTrigger' | 'filter' | 'before' | 'after' | 'beforeWrite' | 'afterCommit'
  >;
  /** @deprecated Use a plugin's `host.log`, or pass a logger as the option `log`. */
  readonly log: Log;
  /** @deprecated Use a plugin's `host.cleanId`. */
  readonly ids: Pick<IdReader, 'rules' | 'clean' | 'cleanIfShort' | 'page' | 'media'>;
  /** @deprecated Use a plugin's `host.addSignInBackend`. */
  readonly backends: Pick<Backends, 'add' | 'chosen' | 'cleanName' | 'use' | 'close'>;
  /** @deprecated Handle the event `ACTION_ON_AUTH`. */
  readonly authenticator: Pick<Authenticator, 'authenticate' | 'renew'>;
  /** @deprecated Use `rendering`, or a plugin's `host.addMarkupRule`. */
  readonly trees: Pick<Trees, 'markup' | 'use' | 'useAsWritten'>;
  /** @deprecated Use `indexer.tokenizer` and `indexer.version`. */
  readonly analyser: Pick<Analyser, 'tokenizer' | 'version' | 'analyse' | 'countWords' | 'prepare'>;
  /** @deprecated Use `indexer.rebuild`. */
  readonly rebuilder: Pick<
    Rebuilder,
    'isCurrent' | 'adoptIfEmpty' | 'start' | 'stop' | 'rebuild' | 'removeExpired'
  >;
  /** @deprecated A server cleans up by itself. */
  readonly housekeeping: Pick<Housekeeping, 'start' | 'sweep' | 'stop'>;
  /** @deprecated `startServer` and `mountWiki` call it. */
  startUpkeep(): void;
}

export interface SweepPlumbing {
  /** @deprecated A server cleans up by itself. */
  removeExpired(): Promise<void>;
}

export interface RenderingPlumbing {
  /** @deprecated A markup rule gets `urls` in its context. */
  readonly urls: Urls;
}

export interface MediaPlumbing {
  /** @deprecated It checks no permission. Use `bytes`, or `GET /media/ID` for a stream. */
  readonly blobs: Pick<BlobStore, 'receive' | 'read' | 'removeExpired'>;
}

export interface AccessPlumbing {
  /** @deprecated It serves the wiki's own caches. */
  cacheKey: Access['cacheKey'];
}

export interface AccountsPlumbing {
  /** @deprecated Use `sessions.start`, which gives an actor. */
  checkPassword: Accounts['checkPassword'];
}

export interface UsersPlumbing {
  /** @deprecated `startServer` and `mountWiki` call it. */
  ensureAdmin: Users['ensureAdmin'];
}

export interface TokensPlumbing {
  /** @deprecated Use `create`. */
  terms: Tokens['terms'];
}

export interface FlowPlumbing extends SweepPlumbing {
  /** @deprecated Use the route `/oauth/request_token`. */
  requestToken: Flow['requestToken'];
  /** @deprecated Use the route `/oauth/access_token`. */
  accessToken: Flow['accessToken'];
}

import type { Editor } from '../content/editing/editor.js';
import type { Locks } from '../content/editing/locks.js';
import type { MetaEditor } from '../content/editing/meta-editor.js';
import type { Moved } from '../content/editing/move.js';
import type { Media } from '../content/media/media.js';
import type { Uploader } from '../content/media/uploader.js';
import type { ChangeFeed } from '../content/pages/change-feed.js';
import type { Pages } from '../content/pages/pages.js';
import type { Templates } from '../content/pages/templates.js';
import type { Purger } from '../content/purging/purger.js';
import type { Remotes } from '../content/remotes/remotes.js';
import type { Sync } from '../content/remotes/sync.js';
import type { Rendering } from '../content/rendering/rendering.js';
import type { Histogram } from '../content/search/histogram.js';
import type { Indexer } from '../content/search/indexer.js';
import type { MetadataIndex } from '../content/search/metadata-index.js';
import type { Search } from '../content/search/search.js';
import type { Suggestions } from '../content/search/suggestions.js';
import type { Actor } from '../foundation/base/actor.js';
import type { Settings } from '../foundation/settings/settings.js';
import type { Access } from '../identity/access/access.js';
import type { Rules } from '../identity/access/rules.js';
import type { Accounts } from '../identity/auth/accounts.js';
import type { Sessions } from '../identity/auth/sessions.js';
import type { Tokens } from '../identity/auth/tokens.js';
import type { Users } from '../identity/auth/users.js';
import type { Consumers } from '../identity/oauth/consumers.js';
import type { Flow } from '../identity/oauth/flow.js';
import type { Domain } from './domain.js';
import type {
  AccessPlumbing,
  AccountsPlumbing,
  FlowPlumbing,
  MediaPlumbing,
  RenderingPlumbing,
  SweepPlumbing,
  TokensPlumbing,
  UsersPlumbing,
  WikiPlumbing,
} from './plumbing.js';

// Every member is named, so that what is added to a class stays internal until it is listed here.

/** A wiki as programs and plugins get it. Its parts take an actor and check that actor's permission. */
export interface Wiki extends WikiPlumbing {
  readonly settings: Settings;

  readonly pages: Pick<
    Pages,
    'text' | 'version' | 'existing' | 'change' | 'history' | 'revisions' | 'list' | 'recent'
  >;
  readonly rendering: Pick<Rendering, 'html' | 'preview' | 'links'> & RenderingPlumbing;
  readonly changes: Pick<ChangeFeed, 'now' | 'since' | 'latest'>;
  readonly editor: Pick<Editor, 'save' | 'saveAll' | 'append' | 'revert'>;
  readonly metaEditor: Pick<MetaEditor, 'set'>;
  readonly mover: Mover;
  readonly locks: Pick<Locks, 'lock' | 'unlock' | 'break'> & SweepPlumbing;
  readonly purger: Pick<Purger, 'purge' | 'list'>;
  readonly templates: Pick<Templates, 'forNewPage' | 'list' | 'set'>;
  readonly media: Pick<Media, 'find' | 'existing' | 'bytes' | 'list' | 'history' | 'recent'> & MediaPlumbing;
  readonly uploader: Pick<Uploader, 'save' | 'remove'>;
  readonly remotes: Pick<
    Remotes,
    'add' | 'remove' | 'list' | 'link' | 'startLink' | 'finishLink' | 'unlink' | 'clientFor'
  >;
  readonly sync: Pick<Sync, 'pull' | 'push'>;

  readonly search: Pick<Search, 'ranked' | 'all'>;
  readonly suggestions: Pick<Suggestions, 'for'>;
  readonly histogram: Pick<Histogram, 'page'>;
  readonly metadata: Pick<
    MetadataIndex,
    'of' | 'lookup' | 'pages' | 'backlinks' | 'namespacesLeadingTo' | 'mediaUsage'
  >;
  /** It takes no actor and checks no permission. */
  readonly indexer: Indexer;

  readonly access: Pick<Access, 'isAdmin' | 'requireAdmin' | 'admit' | 'level' | 'require' | 'readable'> &
    AccessPlumbing;
  readonly rules: Pick<Rules, 'list' | 'set' | 'remove'>;
  readonly accounts: Pick<Accounts, 'find'> & AccountsPlumbing;
  readonly users: Pick<
    Users,
    'abilities' | 'list' | 'count' | 'add' | 'remove' | 'update' | 'changeOwnPassword'
  > &
    UsersPlumbing;
  readonly sessions: Pick<Sessions, 'start' | 'end'>;
  readonly tokens: Pick<Tokens, 'create' | 'list' | 'revoke'> & TokensPlumbing;
  readonly consumers: Pick<Consumers, 'list' | 'add' | 'issue' | 'setKey' | 'remove'>;
  readonly oauthFlow: Pick<Flow, 'consent' | 'authorize' | 'refuse'> & FlowPlumbing;

  close(): Promise<void>;
}

export interface Mover {
  movePage(actor: Actor, from: string, to: string): Promise<Moved>;
  moveMedia(actor: Actor, from: string, to: string): Promise<Moved>;
}

const SHARED_MEMBERS = [
  ...['settings', 'pages', 'rendering', 'changes', 'editor', 'metaEditor', 'locks', 'templates', 'media'],
  ...['uploader', 'remotes', 'sync', 'search', 'suggestions', 'histogram', 'metadata', 'indexer', 'access'],
  ...['rules', 'accounts', 'users', 'sessions', 'tokens', 'consumers', 'oauthFlow', 'close'],
  'purger',
  ...['database', 'freshness', 'events', 'log', 'ids', 'backends', 'authenticator', 'trees', 'analyser'],
  ...['rebuilder', 'housekeeping', 'startUpkeep'],
] as const;

/** An object of its own, so that JavaScript cannot come to rely on the domain's other parts either. */
export function publicWikiOf(domain: Domain): Wiki {
  const shared = Object.fromEntries(SHARED_MEMBERS.map((name) => [name, domain[name]]));
  const mover: Mover = {
    movePage: (actor, from, to) => domain.pageMover.move(actor, from, to),
    moveMedia: (actor, from, to) => domain.fileMover.move(actor, from, to),
  };
  return { ...(shared as Pick<Domain, (typeof SHARED_MEMBERS)[number]>), mover };
}

import type { Edit, EditNote, Saved } from '../content/editing/editor.js';
import type { Moved } from '../content/editing/move.js';
import type { ByteSource } from '../content/media/blob-store.js';
import type { StoredFile } from '../content/media/file-table.js';
import type { Precondition, Uploaded } from '../content/media/uploader.js';
import type { PageSummary } from '../content/pages/page.js';
import type { Version } from '../content/pages/pages.js';
import type { PageChange } from '../content/pages/revision-table.js';
import type { Template } from '../content/pages/templates.js';
import type { PurgeChoice } from '../content/purging/purger.js';
import type { PageLink } from '../content/rendering/rendering.js';
import type { HistogramFilter, WordCount } from '../content/search/histogram.js';
import type { Metadata } from '../content/search/analysis/index-entry.js';
import type { Answer, Hit, SearchOptions } from '../content/search/search.js';
import type { SuggestionOptions } from '../content/search/suggestions/suggestions.js';
import type { Actor, Scope, User } from '../foundation/base/actor.js';
import type { Paging } from '../foundation/base/cursor.js';
import type { Warn } from '../foundation/base/log.js';
import type { Progress } from '../foundation/base/steps.js';
import type { Syntax } from '../foundation/base/syntax.js';
import type { LoggedChange } from '../foundation/changes/change-log.js';
import type { Change, ChangeKind, HistoryWindow, Revision } from '../foundation/changes/change.js';
import type { Purge } from '../foundation/changes/purge-log.js';
import type { Settings } from '../foundation/settings/settings.js';
import type { Needed, Permitted } from '../identity/access/access.js';
import type { Rule } from '../identity/access/rule.js';
import type { Ability, UserFilter } from '../identity/auth/backend.js';
import type { Session } from '../identity/auth/sessions.js';
import type { IssuedToken, Token } from '../identity/auth/token-store.js';
import type { TokenRequest } from '../identity/auth/tokens.js';
import type { AccountChanges } from '../identity/auth/user-writer.js';
import type { ListedUser } from '../identity/auth/users.js';
import type { Consumer } from '../identity/oauth/consumer-store.js';
import type { ConsumerCredentials, ConsumerOptions, OAuthCredentials } from '../identity/oauth/consumers.js';
import type { Consent } from '../identity/oauth/flow.js';

/** Some items, and a cursor for the rest while there is more. */
interface Paged<Item> {
  readonly items: Item[];
  readonly next?: string;
}

/** The members that features add to `Wiki`. Each augments this interface with its own. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type
export interface FeatureParts {}

/**
 * A wiki as programs and plugins get it: the names in docs/library.md, and no other. A function that takes an actor
 * applies the access rules and the actor's scopes, and throws a `Fault` if they refuse. Ids are cleaned unless a
 * function says otherwise, and revision 0 is the current one.
 */
export interface Wiki extends FeatureParts {
  /** Every setting, with the defaults filled in. */
  readonly settings: Settings;

  readonly pages: {
    /** Empty if there is no such revision. A page that does not exist gives its template. */
    text(actor: Actor, id: string, revision?: number): Promise<string>;
    version(actor: Actor, id: string, revision?: number): Promise<Version | undefined>;
    /** Like `version`, but throws if there is none. */
    existing(actor: Actor, id: string, revision?: number): Promise<Version>;
    /** Who made a revision, when and why. */
    change(actor: Actor, id: string, revision: number): Promise<Revision>;
    /** Newest first, deletions included. */
    history(actor: Actor, id: string, window: HistoryWindow): Promise<PageChange[]>;
    /** The same with a cursor. */
    revisions(actor: Actor, id: string, paging: Paging): Promise<Paged<PageChange>>;
    /** At any depth, in id order. `complete` adds the pages of the setting `hidePages`. */
    list(actor: Actor, namespace: string, complete?: boolean): Promise<readonly Permitted<PageSummary>[]>;
    /** Each page's latest change from a revision number on, oldest first. */
    recent(actor: Actor, since: number): Promise<Permitted<Change>[]>;
  };

  /** A `version` must be one that `pages` gave the same actor. */
  readonly rendering: {
    html(actor: Actor, version: Version): Promise<string>;
    /** In the order of the text, repeats included. */
    links(actor: Actor, version: Version): Promise<PageLink[]>;
    /** The HTML that a text would have as that page. Nothing is saved. */
    preview(
      actor: Actor,
      id: string,
      text: string,
      options?: { readonly syntax?: Syntax | undefined },
    ): Promise<string>;
  };

  readonly changes: {
    /** Oldest first. Fewer than `limit` means that the end was reached. */
    since(
      actor: Actor,
      namespace: string,
      paging: Paging,
    ): Promise<{ changes: LoggedChange[]; cursor: string }>;
    /** Newest first. */
    latest(actor: Actor, namespace: string, limit: number): Promise<LoggedChange[]>;
    /** A cursor for all that is still to come. */
    now(): Promise<string>;
  };

  readonly editor: {
    save(actor: Actor, edit: Edit, note?: EditNote): Promise<Saved>;
    /** All or nothing. */
    saveAll(actor: Actor, edits: readonly Edit[], note?: EditNote): Promise<Saved[]>;
    append(actor: Actor, id: string, text: string, note?: EditNote): Promise<Saved>;
    /** Saves an old text again. With `baseRev`, only if that is still the page's last revision. */
    revert(actor: Actor, id: string, revision: number, baseRev?: number): Promise<Saved>;
  };

  readonly metaEditor: {
    /** Replaces the values of the keys given, and leaves the others. */
    set(actor: Actor, id: string, values: Metadata): Promise<void>;
  };

  readonly mover: {
    movePage(actor: Actor, from: string, to: string): Promise<Moved>;
    moveMedia(actor: Actor, from: string, to: string): Promise<Moved>;
  };

  readonly locks: {
    /** Tells for each id whether it worked. */
    lock(actor: Actor, ids: readonly string[]): Promise<boolean[]>;
    unlock(actor: Actor, ids: readonly string[]): Promise<boolean[]>;
    /** Ends anyone's locks, and gives the ids that were locked. */
    break(actor: Actor, ids: readonly string[]): Promise<string[]>;
  };

  readonly purger: {
    /** Gives the number of revisions that went. */
    purge(actor: Actor, id: string, choice?: PurgeChoice, warn?: Warn): Promise<number>;
    list(actor: Actor): Promise<Purge[]>;
  };

  readonly templates: {
    list(actor: Actor): Promise<Template[]>;
    set(actor: Actor, template: Template): Promise<void>;
    /** It takes a clean id. */
    forNewPage(actor: Actor, id: string): Promise<string>;
  };

  readonly media: {
    find(actor: Actor, id: string, revision?: number): Promise<Permitted<StoredFile> | undefined>;
    /** Like `find`, but throws if there is none. */
    existing(actor: Actor, id: string, revision?: number): Promise<Permitted<StoredFile>>;
    bytes(actor: Actor, id: string, revision?: number): Promise<Buffer>;
    /** At any depth, in id order. `pattern` is a regular expression for the id. */
    list(actor: Actor, namespace: string, pattern?: string): Promise<Permitted<StoredFile>[]>;
    history(actor: Actor, id: string, window: HistoryWindow): Promise<Revision[]>;
    recent(actor: Actor, since: number): Promise<Permitted<Change>[]>;
  };

  readonly uploader: {
    /** `precondition` gets the present file, and throws to keep it. */
    save(actor: Actor, id: string, buffers: ByteSource, precondition: Precondition): Promise<Uploaded>;
    /** False if there is no such file. */
    remove(actor: Actor, id: string): Promise<boolean>;
  };

  readonly search: {
    /** The best hits first, as `wiki.search` gives them. */
    ranked(actor: Actor, query: string, options: SearchOptions): Promise<Answer>;
    /** Every hit, as DokuWiki's search gives them. */
    all(actor: Actor, query: string): Promise<readonly Hit[]>;
  };

  readonly suggestions: {
    for(actor: Actor, typed: string, limit: number, options?: SuggestionOptions): Promise<PageSummary[]>;
  };

  readonly histogram: {
    page(actor: Actor, filter: HistogramFilter, paging: Paging): Promise<Paged<WordCount>>;
  };

  /** Lists of pages are their ids, in order. */
  readonly metadata: {
    of(actor: Actor, id: string): Promise<Metadata>;
    /** `value` may start or end with `*`. */
    lookup(actor: Actor, key: string, value: string): Promise<string[]>;
    /** The pages that have a key, or all of them for none. */
    pages(actor: Actor, key: string): Promise<string[]>;
    backlinks(actor: Actor, id: string): Promise<string[]>;
    mediaUsage(actor: Actor, id: string): Promise<string[]>;
    /** The namespaces for which a link written `namespace:` leads to this page. */
    namespacesLeadingTo(actor: Actor, id: string): Promise<string[]>;
  };

  /** It checks no permission. What it writes for a page lasts until that is saved or the index is rebuilt. */
  readonly indexer: {
    /** Replaces a page's words, and keeps its metadata. */
    addPageWords(page: string, text: string): Promise<void>;
    /** Replaces the values of one key, or of several. */
    addMetaKeys(page: string, key: string | Metadata, value?: string | readonly string[]): Promise<void>;
    /** Takes a page out of the index. The page itself stays. */
    deletePage(page: string): Promise<void>;
    /** The words that would be indexed for a text. */
    tokenizer(text: string): Promise<string[]>;
    /** For each word, how often each page has it. */
    lookup(words: readonly string[]): Promise<Record<string, Record<string, number>>>;
    lookupKey(key: string, value: string): Promise<string[]>;
    getPages(key?: string): Promise<string[]>;
    histogram(min?: number, max?: number, minLength?: number, key?: string): Promise<WordCount[]>;
    version(): Promise<string>;
    rebuild(progress?: Progress): Promise<void>;
    /** Indexes the texts of new files now. A server does that by itself, in the background. */
    indexFiles(): Promise<void>;
  };

  /** These take clean ids. */
  readonly access: {
    /** By the rules alone, whatever the actor's scopes. */
    level(actor: Actor, kind: ChangeKind, id: string): Promise<number>;
    /** Throws unless the actor may do that, and gives their level. */
    require(actor: Actor, needed: Needed, kind: ChangeKind, id: string): Promise<number>;
    readable<Item extends { readonly id: string }>(
      actor: Actor,
      kind: ChangeKind,
      items: readonly Item[],
    ): Promise<Permitted<Item>[]>;
    /** Throws unless the actor has the scope, and the setting `apiUsers` lets them in. */
    admit(actor: Actor, scope: Scope | 'none'): void;
    isAdmin(actor: Actor): boolean;
    requireAdmin(actor: Actor): void;
  };

  readonly rules: {
    list(actor: Actor): Promise<Rule[]>;
    /** Gives the rule as it is stored. */
    set(actor: Actor, rule: Omit<Rule, 'capped'>, warn?: Warn): Promise<Rule>;
    /** False if there was no such rule. */
    remove(actor: Actor, scope: string, subject: string): Promise<boolean>;
  };

  readonly users: {
    list(actor: Actor, filter: UserFilter, start: number, limit: number): Promise<ListedUser[]>;
    count(actor: Actor, filter: UserFilter): Promise<number>;
    /** False if the login is taken. */
    add(actor: Actor, user: User, password: string, warn?: Warn): Promise<boolean>;
    update(actor: Actor, login: string, changes: AccountChanges, warn?: Warn): Promise<void>;
    remove(actor: Actor, login: string, warn?: Warn): Promise<boolean>;
    changeOwnPassword(actor: Actor, oldPassword: string, newPassword: string): Promise<void>;
    /** What the sign-in backend can do. */
    abilities(): Ability[];
  };

  readonly accounts: {
    /** Undefined also for a user who is suspended. */
    find(login: string): Promise<User | undefined>;
  };

  readonly sessions: {
    /** Undefined for a wrong password. */
    start(login: string, password: string, address: string): Promise<Session | undefined>;
    /** Gives the anonymous actor that remains. */
    end(actor: Actor): Promise<Actor>;
  };

  readonly tokens: {
    create(actor: Actor, request: TokenRequest): Promise<IssuedToken>;
    list(actor: Actor, login?: string): Promise<Token[]>;
    revoke(actor: Actor, id: string): Promise<void>;
  };

  /** OAuth applications. */
  readonly consumers: {
    list(actor: Actor): Promise<Consumer[]>;
    add(actor: Actor, name: string, options?: ConsumerOptions): Promise<ConsumerCredentials>;
    /** Credentials for a script that acts as this user. */
    issue(
      actor: Actor,
      login: string,
      options?: { scopes?: readonly Scope[]; expiresIn?: number },
    ): Promise<OAuthCredentials>;
    setKey(actor: Actor, key: string, pem: string): Promise<void>;
    remove(actor: Actor, key: string): Promise<void>;
  };

  /** For a frontend that draws its own consent page. */
  readonly oauthFlow: {
    consent(token: string): Promise<Consent>;
    authorize(actor: Actor, token: string): Promise<{ verifier: string; redirect?: string }>;
    refuse(actor: Actor, token: string): Promise<{ redirect?: string }>;
  };

  /** Ends what `openWiki` began. A server has a `close` of its own. */
  close(): Promise<void>;
}

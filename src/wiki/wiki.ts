import { Access } from '../access/access.js';
import { RuleStore } from '../access/rule-store.js';
import { Accounts } from '../auth/accounts.js';
import { Authenticator } from '../auth/authenticator.js';
import { UserStore } from '../auth/user-store.js';
import type { Log } from '../base/log.js';
import { Freshness } from '../changes/freshness.js';
import type { Database } from '../db/database.js';
import { Editor } from '../editing/editor.js';
import { EventBus } from '../events/event-bus.js';
import { IdReader } from '../ids/id-reader.js';
import { CredentialStore } from '../oauth/credential-store.js';
import { NonceStore } from '../oauth/nonce-store.js';
import { Verifier } from '../oauth/verifier.js';
import { Catalogue } from '../pages/catalogue.js';
import { PageCache } from '../pages/page-cache.js';
import { Pages } from '../pages/pages.js';
import { Visibility } from '../pages/visibility.js';
import { Histogram } from '../search/histogram.js';
import { IndexReader } from '../search/index-reader.js';
import { Search } from '../search/search.js';
import type { Settings } from '../settings/settings.js';
import { Housekeeping } from './housekeeping.js';

/** One wiki's domain, wired together. It knows nothing of HTTP, and shares nothing with another instance. */
export class Wiki {
  readonly events = new EventBus();
  readonly ids: IdReader;
  readonly access: Access;
  readonly accounts: Accounts;
  readonly authenticator: Authenticator;
  readonly oauth: CredentialStore;
  readonly pages: Pages;
  readonly editor: Editor;
  readonly search: Search;
  readonly histogram: Histogram;
  readonly housekeeping: Housekeeping;

  constructor(
    readonly settings: Settings,
    readonly database: Database,
    readonly log: Log,
  ) {
    const freshness = new Freshness(database);
    this.ids = new IdReader(settings);
    this.access = new Access(new RuleStore(database), freshness, settings);
    this.accounts = new Accounts(new UserStore(database), freshness);
    this.authenticator = new Authenticator(this.events, this.accounts);

    const nonces = new NonceStore(database);
    this.oauth = new CredentialStore(database, freshness);
    const verifier = new Verifier(this.oauth, nonces);
    this.events.on('ACTION_ON_AUTH', 'BEFORE', (event) => verifier.onAuth(event.data));

    const pageCache = new PageCache(database, freshness, settings.cacheBytes / 2);
    const visibility = new Visibility(freshness, new Catalogue(database, freshness), this.access);
    const index = new IndexReader(database, settings.cacheBytes / 8);
    this.pages = new Pages(database, pageCache, this.access, this.ids);
    this.editor = new Editor(database, this.access, this.ids, settings);
    this.search = new Search(index, visibility, pageCache, this.ids, settings);
    this.histogram = new Histogram(index, visibility);

    this.housekeeping = new Housekeeping([nonces], log);
  }

  async close(): Promise<void> {
    await this.housekeeping.stop();
    await this.database.close();
  }
}

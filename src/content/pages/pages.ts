import { z } from 'zod';
import type { Actor } from '../../foundation/base/actor.js';
import { Cursors, type Paging } from '../../foundation/base/cursor.js';
import { Fault } from '../../foundation/base/fault.js';
import type { Source, Syntax } from '../../foundation/base/syntax.js';
import type { Change, HistoryWindow, Revision } from '../../foundation/changes/change.js';
import { selectLatest } from '../../foundation/changes/recent.js';
import type { Database } from '../../foundation/db/database.js';
import type { Freshness } from '../../foundation/freshness/freshness.js';
import type { IdReader } from '../../foundation/ids/id-reader.js';
import type { Access, Permitted } from '../../identity/access/access.js';
import type { HiddenPages } from './hidden-pages.js';
import type { MoveSummaries } from './move-summaries.js';
import type { PageCache } from './page-cache.js';
import type { Page, PageSummary } from './page.js';
import { readHistory, readRevision, type PageChange } from './revision-table.js';
import type { Templates } from './templates.js';
import type { Visibility } from './visibility.js';

/** A page's text at one revision. */
export interface Version {
  /** The page as it is now. */
  readonly page: Page;
  readonly revision: number;
  readonly text: string;
  readonly syntax: Syntax;
}

export function sourceOf({ page, text, syntax }: Version): Source & { readonly id: string } {
  return { id: page.id, text, syntax, meta: page.meta };
}

/** The current one. */
export function versionOf(page: Page): Version | undefined {
  return page.live ? { page, revision: page.revision, text: page.text, syntax: page.syntax } : undefined;
}

/** Reads pages and their history on an actor's behalf. Revision 0 is the current one. */
export class Pages {
  constructor(
    private readonly database: Database,
    private readonly freshness: Freshness,
    private readonly cache: PageCache,
    private readonly visibility: Visibility,
    private readonly hidden: HiddenPages,
    private readonly templates: Templates,
    private readonly summaries: MoveSummaries,
    private readonly access: Access,
    private readonly ids: IdReader,
  ) {}

  /** Empty if there is no such revision. A page that does not exist gives its template, as in DokuWiki. */
  async text(actor: Actor, rawId: string, revision = 0): Promise<string> {
    const version = await this.version(actor, rawId, revision);
    return version?.text ?? (revision === 0 ? this.templates.filledIn(actor, this.ids.page(rawId)) : '');
  }

  async version(actor: Actor, rawId: string, revision = 0): Promise<Version | undefined> {
    const page = await this.open(actor, rawId);
    if (!page) return undefined;
    if (revision === 0 || revision === page.revision) return versionOf(page);
    const old = await readRevision(this.database.reader, page.key, revision);
    return typeof old?.text === 'string' ? { page, revision, text: old.text, syntax: old.syntax } : undefined;
  }

  async existing(actor: Actor, rawId: string, revision = 0): Promise<Version> {
    const version = await this.version(actor, rawId, revision);
    if (version) return version;
    throw new Fault('pageMissing', this.ids.page(rawId) + (revision ? ` at revision ${revision}` : ''));
  }

  /** What was recorded about a revision, deletions included. */
  async change(actor: Actor, rawId: string, revision: number): Promise<Revision> {
    const [found] = await this.history(actor, rawId, { before: revision + 1, limit: 1 });
    if (found?.revision === revision) return found;
    throw new Fault('pageMissing', `${this.ids.page(rawId)} at revision ${revision}`);
  }

  /** Newest first, deletions included. */
  async history(actor: Actor, rawId: string, window: HistoryWindow): Promise<PageChange[]> {
    const page = await this.open(actor, rawId);
    const history = page ? await readHistory(this.database.reader, page.key, window) : [];
    return this.summaries.shown(actor, 'page', history);
  }

  async revisions(
    actor: Actor,
    rawId: string,
    { limit, cursor }: Paging,
  ): Promise<{ items: PageChange[]; next?: string }> {
    const cursors = new Cursors(`revisions ${this.ids.page(rawId)}`, z.int());
    const found = await this.history(actor, rawId, { limit: limit + 1, before: cursors.decode(cursor) });
    return cursors.page(found, limit, (entry) => entry.revision);
  }

  /** The pages at any depth of a namespace, in id order. `complete` adds those of `hidePages`. */
  async list(actor: Actor, namespace: string, complete = false): Promise<readonly Permitted<PageSummary>[]> {
    const { readable } = await (complete ? this.visibility.of(actor) : this.visibility.listed(actor));
    return readable.within(this.ids.clean(namespace));
  }

  /** Each page's latest change, oldest first. */
  async recent(actor: Actor, since: number): Promise<Permitted<Change>[]> {
    const latest = await selectLatest(this.database.reader, 'page', since);
    // So that no page is newer than the rules by which it is checked.
    await this.freshness.current();
    return this.summaries.readable(
      actor,
      'page',
      latest.filter(({ id }) => !this.hidden.has(id)),
    );
  }

  private async open(actor: Actor, rawId: string): Promise<Page | undefined> {
    const id = this.ids.page(rawId);
    return this.access.checked(
      () => this.access.require(actor, 'read', 'page', id),
      () => this.cache.current(id),
    );
  }
}

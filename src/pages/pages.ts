import { z } from 'zod';
import type { Access } from '../access/access.js';
import type { Actor } from '../base/actor.js';
import { Cursors, type Paging } from '../base/cursor.js';
import type { Revision } from '../changes/change.js';
import type { Database } from '../db/database.js';
import type { IdReader } from '../ids/id-reader.js';
import type { PageCache } from './page-cache.js';
import type { Page } from './page.js';
import { readHistory, readRevision, type HistoryWindow } from './revision-table.js';

/** Reads single pages and their history on an actor's behalf. */
export class Pages {
  constructor(
    private readonly database: Database,
    private readonly cache: PageCache,
    private readonly access: Access,
    private readonly ids: IdReader,
  ) {}

  /** The text at a revision, or the current one for 0. Empty if there is none. */
  async text(actor: Actor, rawId: string, revision = 0): Promise<string> {
    const page = await this.open(actor, rawId);
    if (!page || revision === 0 || revision === page.revision) return page?.text ?? '';
    return (await readRevision(this.database.reader, page.key, revision))?.text ?? '';
  }

  /** Newest first, deletions included. */
  async history(actor: Actor, rawId: string, window: HistoryWindow): Promise<Revision[]> {
    const page = await this.open(actor, rawId);
    return page ? readHistory(this.database.reader, page.key, window) : [];
  }

  async revisions(
    actor: Actor,
    rawId: string,
    { limit, cursor }: Paging,
  ): Promise<{ items: Revision[]; next?: string }> {
    const cursors = new Cursors(`revisions ${this.ids.page(rawId)}`, z.int());
    const found = await this.history(actor, rawId, { limit: limit + 1, before: cursors.decode(cursor) });
    return cursors.page(found, limit, (entry) => entry.revision);
  }

  private async open(actor: Actor, rawId: string): Promise<Page | undefined> {
    const id = this.ids.page(rawId);
    await this.access.require(actor, 'read', 'page', id);
    return this.cache.current(id);
  }
}

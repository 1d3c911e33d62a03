import { z } from 'zod';
import type { Actor } from '../../foundation/base/actor.js';
import { Cursors, type Paging } from '../../foundation/base/cursor.js';
import { Fault } from '../../foundation/base/fault.js';
import { readChanges, readEarlierChanges, type LoggedChange } from '../../foundation/changes/change-log.js';
import { whereEntriesWent } from '../../foundation/changes/move-log.js';
import type { Database } from '../../foundation/db/database.js';
import type { Freshness } from '../../foundation/freshness/freshness.js';
import type { IdReader } from '../../foundation/ids/id-reader.js';
import { isWithin } from '../../foundation/ids/namespace.js';
import type { Access } from '../../identity/access/access.js';
import type { HiddenPages } from './hidden-pages.js';
import type { MoveSummaries } from './move-summaries.js';

const ROWS_PER_READ = 500;
const cursors = new Cursors('changes', z.int().min(0));
const olderCursors = new Cursors('earlier changes', z.object({ time: z.int(), position: z.int() }));
/** A cursor for the present. */
const NOW = 'now';

interface Wanted extends Paging {
  readonly namespace: string;
  /** Whether changes of metadata count. */
  readonly meta: boolean;
  /** Whether changes of rights do. They belong to every namespace. */
  readonly access?: boolean;
}

interface Found {
  readonly changes: LoggedChange[];
  readonly cursor: string;
}

interface Range {
  readonly entries: readonly LoggedChange[];
  /** By position, the present id of each entry's page or file, if it has moved since. */
  readonly went: ReadonlyMap<number, string>;
}

export function cursorAfter(position: number): string {
  return cursors.encode(position);
}

/** The log of changes to pages and media, as far as an actor may read it. */
export class ChangeFeed {
  /** Single-flight by range, because every open stream asks for the same one after a save. */
  private readonly inFlight = new Map<string, Promise<Range>>();

  constructor(
    private readonly database: Database,
    private readonly freshness: Freshness,
    private readonly summaries: MoveSummaries,
    private readonly access: Access,
    private readonly hidden: HiddenPages,
    private readonly ids: IdReader,
  ) {
    // A read that began before a purge may still have the purged entries.
    freshness.onPagesChanged((changed) => {
      if (changed === 'all') this.inFlight.clear();
    });
  }

  /** A cursor for all that is still to come. */
  async now(): Promise<string> {
    return cursorAfter((await this.freshness.current()).lastChange);
  }

  /** Oldest first. Fewer than `limit` means that the end was reached. */
  since(actor: Actor, namespace: string, paging: Paging): Promise<Found> {
    return this.forwards(actor, { ...paging, namespace, meta: false });
  }

  /** Newest first by their time, for people to read: without the pages of `hidePages`. */
  async latest(actor: Actor, namespace: string, limit: number): Promise<LoggedChange[]> {
    return (await this.backwards(actor, { limit, namespace, meta: false })).changes;
  }

  /** `since`, with all that can be asked for. */
  async forwards(actor: Actor, wanted: Wanted): Promise<Found> {
    const { limit, cursor } = wanted;
    const { lastChange } = await this.freshness.current();
    const after = cursor === NOW ? lastChange : (cursors.decode(cursor) ?? 0);
    if (after > lastChange)
      throw new Fault('invalidParams', "the cursor is ahead of this wiki's changes; start again without one");
    let changes: LoggedChange[] = [];
    for (let from = after; from < lastChange && changes.length < limit; from += ROWS_PER_READ)
      changes = changes.concat(
        await this.visible(actor, wanted, await this.read(from, Math.min(from + ROWS_PER_READ, lastChange))),
      );
    return {
      changes: changes.slice(0, limit),
      cursor: cursorAfter(changes[limit - 1]?.position ?? lastChange),
    };
  }

  /** The same for `latest`. Its cursor leads on to older changes. */
  async backwards(actor: Actor, wanted: Wanted): Promise<Found> {
    const { limit, cursor } = wanted;
    const { reader } = this.database;
    let last = cursor === NOW ? undefined : olderCursors.decode(cursor);
    const changes: LoggedChange[] = [];
    while (changes.length < limit) {
      const entries = await readEarlierChanges(reader, last, ROWS_PER_READ);
      // So that no entry is newer than the rules by which it is checked.
      await this.freshness.current();
      const some = await this.visible(actor, wanted, {
        entries,
        went: await whereEntriesWent(reader, entries),
      });
      const shown = some.filter(
        ({ kind, id }) => kind === 'media' || kind === 'access' || !this.hidden.has(id),
      );
      changes.push(...shown.sort((a, b) => b.time - a.time || b.position - a.position));
      last = entries.at(-1);
      if (entries.length < ROWS_PER_READ) break;
    }
    const { time = 0, position = 0 } = changes[limit - 1] ?? {};
    return { changes: changes.slice(0, limit), cursor: olderCursors.encode({ time, position }) };
  }

  private async visible(actor: Actor, wanted: Wanted, { entries, went }: Range): Promise<LoggedChange[]> {
    const namespace = this.ids.clean(wanted.namespace);
    const all = entries.filter(
      ({ kind, id }) => kind !== 'access' && isWithin(id, namespace) && (wanted.meta || kind !== 'meta'),
    );
    const readable = wanted.access ? entries.filter(({ kind }) => kind === 'access') : [];
    for (const kind of ['page', 'media'] as const) {
      const ofKind = all.filter((change) => (change.kind === 'media') === (kind === 'media'));
      // An entry is part of a history, so it is hidden with that wherever it has gone.
      const moved = [...new Set(ofKind.flatMap(({ position }) => went.get(position) ?? []))];
      const open = await this.access.readable(
        actor,
        kind,
        moved.map((id) => ({ id })),
      );
      const closed = new Set(moved);
      for (const { item } of open) closed.delete(item.id);
      for (const { item } of await this.summaries.readable(actor, kind, ofKind))
        if (!closed.has(went.get(item.position) ?? '')) readable.push(item);
    }
    return readable.sort((a, b) => a.position - b.position);
  }

  private read(after: number, until: number): Promise<Range> {
    const { reader } = this.database;
    const range = `${after} ${until}`;
    const rows =
      this.inFlight.get(range) ??
      readChanges(reader, after, until)
        .then(async (entries) => ({ entries, went: await whereEntriesWent(reader, entries) }))
        .finally(() => this.inFlight.delete(range));
    this.inFlight.set(range, rows);
    return rows;
  }
}

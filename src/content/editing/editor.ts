import { callerOf, type Actor } from '../../foundation/base/actor.js';
import { Fault, limitExceeded, quote } from '../../foundation/base/fault.js';
import type { ThreadPool } from '../../foundation/base/thread-pool.js';
import type { Source, Syntax } from '../../foundation/base/syntax.js';
import { foldCase } from '../../foundation/base/text.js';
import type { Database } from '../../foundation/db/database.js';
import type { EventBus } from '../../foundation/events/event-bus.js';
import type { Freshness } from '../../foundation/freshness/freshness.js';
import type { IdReader } from '../../foundation/ids/id-reader.js';
import type { Settings } from '../../foundation/settings/settings.js';
import type { Access } from '../../identity/access/access.js';
import { checkedSize, namesOf, syntaxFor, trimBlanks, type Page } from '../pages/page.js';
import { readHistory, readRevision } from '../pages/revision-table.js';
import type { StagedTexts } from '../pages/staged-texts.js';
import type { Templates } from '../pages/templates.js';
import { commitEdits } from './committer.js';
import type { Draft } from './draft.js';
import type { Drafter, Proposal } from './drafter.js';
import { MovedEdits, type Addressed } from './moved-edits.js';
import type { MovedTexts } from './moved-texts.js';
import type { PageMutex, SeenPages } from './page-mutex.js';
import { conflictFault, rebase, withLineFeeds } from './rebase.js';
import { finishSaves, withTextsStaged } from './saves.js';

export interface Edit {
  readonly id: string;
  /** Blank deletes the page. */
  readonly text: string;
  /** The revision that the edit started from, or 0 if the page must not exist yet. */
  readonly baseRev?: number | undefined;
  /** By default the page's, or for a new page the setting's. */
  readonly syntax?: Syntax | undefined;
  /** Where a new page's file is. It keeps the name as `id` spells it, and from a vault it is a note. */
  readonly origin?: 'folder' | 'vault' | undefined;
}

/** An edit that is worked out from the page's text: that of `baseRev`, or else the one at the moment of saving. */
export interface Alteration extends Pick<Edit, 'id' | 'baseRev'> {
  readonly apply: (source: Source) => string | Promise<string>;
}

export interface EditNote {
  readonly summary?: string;
  readonly minor?: boolean;
}

export interface Saved {
  /** The page's new id, if it had been moved since `baseRev` and the actor may read it there. */
  readonly id: string;
  readonly revision: number;
  /** Whether the page had moved on since `baseRev`. */
  readonly merged: boolean;
}

/** What a caller asks for. The text that comes of it depends on the page at the moment of saving. */
type Request =
  | (Edit & Pick<Proposal, 'names'> & { readonly kind: 'replace' })
  | (Alteration & { readonly kind: 'alter' })
  | { readonly kind: 'append'; readonly id: string; readonly text: string }
  | { readonly kind: 'revert'; readonly id: string; readonly revision: number; readonly baseRev?: number };

/** How the new revisions appear in the history. */
type Label = Pick<Proposal, 'summary' | 'type'>;

interface EditorParts {
  readonly database: Database;
  readonly freshness: Freshness;
  readonly pageMutex: PageMutex;
  readonly drafter: Drafter;
  readonly stagedTexts: StagedTexts;
  readonly templates: Templates;
  readonly movedTexts: MovedTexts;
  readonly threads: ThreadPool;
  readonly access: Access;
  readonly events: EventBus;
  readonly ids: IdReader;
  readonly settings: Settings;
}

/** Saves pages on an actor's behalf. Text that changes nothing adds no revision. */
export class Editor {
  private readonly blockedWords: readonly string[];

  constructor(private readonly parts: EditorParts) {
    this.blockedWords = parts.settings.blockedWords.map(foldCase);
  }

  async save(actor: Actor, edit: Edit, note: EditNote = {}): Promise<Saved> {
    return only(await this.saveAll(actor, [edit], note));
  }

  /** All or nothing. */
  async saveAll(actor: Actor, edits: readonly Edit[], note: EditNote = {}): Promise<Saved[]> {
    const { settings } = this.parts;
    const { maxBatchCalls } = settings;
    if (edits.length > maxBatchCalls) throw limitExceeded('too many pages', 'maxBatchCalls', maxBatchCalls);
    const requests = edits.map(({ id, text: given, baseRev, syntax, origin }): Request => {
      const text = trimBlanks(given) === '' ? '' : withLineFeeds(given);
      checkedSize(text, settings);
      const names = origin && namesOf(id, this.parts.ids.page(id), origin === 'vault', settings);
      return { kind: 'replace', id, text, baseRev, syntax, names };
    });
    return this.write(actor, requests, labelOf(note));
  }

  /** A page that does not exist yet starts from its template. */
  async append(actor: Actor, rawId: string, addition: string, note: EditNote = {}): Promise<Saved> {
    return only(await this.write(actor, [{ kind: 'append', id: rawId, text: addition }], labelOf(note)));
  }

  async change(actor: Actor, alteration: Alteration, note: EditNote): Promise<Saved> {
    return only(await this.write(actor, [{ kind: 'alter', ...alteration }], labelOf(note)));
  }

  /** Saves an old text again, which also restores a deleted page. With `baseRev`, only if that is the page's last. */
  async revert(actor: Actor, rawId: string, revision: number, baseRev?: number): Promise<Saved> {
    const label: Label = { summary: `reverted to revision ${revision}`, type: 'R' };
    return only(await this.write(actor, [{ kind: 'revert', id: rawId, revision, baseRev }], label));
  }

  private write(actor: Actor, given: readonly Request[], label: Label): Promise<Saved[]> {
    const requests = given.map((request) => {
      const id = this.parts.ids.page(request.id);
      return { ...request, id, givenId: id };
    });
    return this.writeTo(actor, requests, label);
  }

  /** The steps of every save. It starts again with other ids if it finds that a page has moved. */
  private async writeTo(
    actor: Actor,
    given: readonly (Request & Addressed)[],
    label: Label,
  ): Promise<Saved[]> {
    const { database, freshness, access, pageMutex, stagedTexts } = this.parts;
    const moves = new MovedEdits(database.reader, access, actor);
    const permittedAt = await freshness.accessEpoch();
    const requests: (Request & Addressed)[] = [];
    for (const request of given) requests.push(await moves.permitted(request));
    const ids = requests.map(({ id }) => id);
    if (new Set(ids).size < ids.length) throw new Fault('invalidParams', 'two edits name the same page');

    const outcome = await pageMutex
      .run(ids, async (seen) => {
        const readdressed = await moves.readdressed(requests, seen);
        if (readdressed) return { readdressed };
        // A move may have brought another page to one of these ids meanwhile, with rules of its own.
        if ((await freshness.accessEpoch()) !== permittedAt)
          for (const id of ids) await access.require(actor, 'edit', 'page', id);
        const { drafts, merged } = await this.draftAll(actor, requests, seen, label);
        const stored = await withTextsStaged(stagedTexts, actor, drafts, (ready) =>
          database.write((transaction) => commitEdits(transaction, { actor, seen, drafts: ready })),
        );
        return { seen, merged, stored };
      })
      .catch(async (error: unknown) => {
        throw await moves.discreet(error, requests);
      });
    if (outcome.readdressed) return this.writeTo(actor, outcome.readdressed, label);
    const { seen, merged, stored } = outcome;
    await finishSaves(this.parts.events, stored);

    const now = new Map([...seen, ...stored.map(({ page }) => [page.id, page] as const)]);
    return Promise.all(
      requests.map(async (request) => ({
        id: await moves.shownId(request),
        revision: now.get(request.id)?.revision ?? 0,
        merged: merged.has(request.id),
      })),
    );
  }

  /** A draft for each page that changes, and the ids of those that had moved on since their `baseRev`. */
  private async draftAll(
    actor: Actor,
    requests: readonly (Request & Addressed)[],
    seen: SeenPages,
    label: Label,
  ): Promise<{ drafts: Draft[]; merged: Set<string> }> {
    const { access, drafter, settings } = this.parts;
    const drafts: Draft[] = [];
    const merged = new Set<string>();
    for (const request of requests) {
      const { id } = request;
      const before = seen.get(id);
      if (!before?.live && (await this.creates(request, before)))
        await access.require(actor, 'create', 'page', id);
      const {
        text,
        syntax = syntaxFor(before, settings),
        merged: wasMerged,
      } = await this.newText(actor, request, before);
      if (wasMerged) merged.add(id);
      if (!before?.live && trimBlanks(text) === '') throw new Fault('emptyNewPage', id);
      if (before?.syntax === syntax && withLineFeeds(before.text) === withLineFeeds(text)) continue;
      this.refuseBlockedWords(text, label.summary);
      const names = request.kind === 'replace' && !before?.live ? request.names : undefined;
      drafts.push(await drafter.draft(actor, { id, before, text, syntax, names, ...label }));
    }
    return { drafts, merged };
  }

  /** For a page that does not exist. To bring a deleted one back takes no more rights than deleting it did. */
  private async creates(request: Request & Addressed, page: Page | undefined): Promise<boolean> {
    if (request.kind === 'alter' || request.kind === 'revert') return false;
    if (!page || !request.baseRev) return true;
    // All that a move leaves behind is one deletion.
    return (await readHistory(this.parts.database.reader, page.key, { limit: 2 })).length < 2;
  }

  private async newText(
    actor: Actor,
    request: Request & Addressed,
    page: Page | undefined,
  ): Promise<{ text: string; syntax?: Syntax | undefined; merged?: boolean }> {
    const { database, templates, movedTexts, access } = this.parts;
    switch (request.kind) {
      case 'replace': {
        const { id, givenId, text, baseRev, syntax } = request;
        if (baseRev === undefined) return { text, syntax };
        const mayRead = await access.allows(actor, 'read', 'page', id);
        const move = { kind: 'page', from: givenId, to: id, namespaces: [] } as const;
        const carryOver =
          id === givenId
            ? undefined
            : (source: Source) => movedTexts.following(actor, { ...source, id: givenId }, move);
        const edit = { id, text, syntax, baseRev, mayRead, carryOver };
        return { ...(await rebase(this.parts, callerOf(actor), page, edit)), syntax };
      }
      case 'alter': {
        const altered = await this.altered(request, page);
        return this.newText(actor, { ...request, ...altered, kind: 'replace' }, page);
      }
      case 'append': {
        const start = page?.live ? page.text : await templates.filledIn(actor, request.id);
        return { text: start + withLineFeeds(request.text) };
      }
      case 'revert': {
        const { id, revision, baseRev } = request;
        const old = page && (await readRevision(database.reader, page.key, revision));
        if (!page || !old?.text) throw new Fault('pageMissing', `${id} has no text at revision ${revision}`);
        if (baseRev !== undefined && baseRev !== page.revision && (page.live || baseRev !== 0))
          throw conflictFault(id, page.revision, `not at ${baseRev}, from which it was to be reverted`);
        const { text, syntax } = old;
        return { text: await movedTexts.carriedOver(actor, { page, revision, text, syntax }), syntax };
      }
    }
  }

  private async altered({ id, baseRev, apply }: Alteration, page: Page | undefined): Promise<Source> {
    const { database, settings } = this.parts;
    if (!page || (!page.live && baseRev === undefined)) throw new Fault('pageMissing', id);
    const { key, revision } = page;
    const base =
      baseRev === undefined || baseRev === revision
        ? page
        : await readRevision(database.reader, key, baseRev);
    if (!base?.text) {
      const reason = page.live ? `has no text at revision ${baseRev ?? 0}` : 'has been deleted';
      throw conflictFault(id, revision, reason);
    }
    const text = await apply({ text: withLineFeeds(base.text), syntax: base.syntax });
    if (trimBlanks(text) === '')
      throw new Fault(
        'invalidParams',
        `nothing would be left of ${id}; to delete it, save it with blank text`,
      );
    checkedSize(text, settings);
    return { text, syntax: base.syntax };
  }

  private refuseBlockedWords(text: string, summary: string): void {
    if (this.blockedWords.length === 0) return;
    const folded = foldCase(`${text}\n${summary}`);
    const blocked = this.blockedWords.find((word) => folded.includes(word));
    if (blocked) throw new Fault('blockedWord', `${quote(blocked)} is not allowed here`);
  }
}

function labelOf({ summary, minor }: EditNote): Label {
  return { summary: summary ?? '', type: minor ? 'e' : 'E' };
}

function only([saved]: readonly Saved[]): Saved {
  if (!saved) throw new Error('A save gave no result');
  return saved;
}

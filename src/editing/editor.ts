import type { Access } from '../access/access.js';
import type { Actor } from '../base/actor.js';
import { Fault, limitExceeded, quote } from '../base/fault.js';
import { foldCase } from '../base/text.js';
import type { Database } from '../db/database.js';
import type { IdReader } from '../ids/id-reader.js';
import { checkedSize, trimBlanks, type Page } from '../pages/page.js';
import { readRevision } from '../pages/revision-table.js';
import type { Templates } from '../pages/templates.js';
import type { Settings } from '../settings/settings.js';
import type { Draft } from './draft.js';
import type { Drafter, Proposal } from './drafter.js';
import type { PageWriter } from './page-writer.js';
import { rebase, withLineFeeds } from './rebase.js';

export interface Edit {
  readonly id: string;
  /** Blank deletes the page. */
  readonly text: string;
  /** The revision that the edit started from, or 0 if the page must not exist yet. */
  readonly baseRev?: number | undefined;
}

export interface EditNote {
  readonly summary?: string;
  readonly minor?: boolean;
}

export interface Saved {
  readonly id: string;
  readonly revision: number;
  /** Whether the page had moved on since `baseRev`. */
  readonly merged: boolean;
}

/** Gives a page's new text, from the page as it is at the moment of saving. */
type Composer = (page: Page | undefined, id: string) => Promise<{ text: string; merged?: boolean }>;

/** Saves pages on an actor's behalf. Text that changes nothing adds no revision. */
export class Editor {
  private readonly blockedWords: readonly string[];

  constructor(
    private readonly database: Database,
    private readonly writer: PageWriter,
    private readonly drafter: Drafter,
    private readonly templates: Templates,
    private readonly access: Access,
    private readonly ids: IdReader,
    private readonly settings: Settings,
  ) {
    this.blockedWords = settings.blockedWords.map(foldCase);
  }

  async save(actor: Actor, edit: Edit, note: EditNote = {}): Promise<Saved> {
    return only(await this.saveAll(actor, [edit], note));
  }

  /** All or nothing. */
  async saveAll(actor: Actor, edits: readonly Edit[], note: EditNote = {}): Promise<Saved[]> {
    const { maxBatchCalls } = this.settings;
    if (edits.length > maxBatchCalls) throw limitExceeded('too many pages', 'maxBatchCalls', maxBatchCalls);
    const composers = edits.map(({ id, text: given, baseRev }): [string, Composer] => {
      const text = trimBlanks(given) === '' ? '' : withLineFeeds(given);
      checkedSize(text, this.settings);
      if (baseRev === undefined) return [id, () => Promise.resolve({ text })];
      return [id, (page, cleanId) => rebase(this.database.reader, cleanId, page, text, baseRev)];
    });
    return this.write(actor, composers, note.summary ?? '', note.minor ? 'e' : 'E');
  }

  /** A page that does not exist yet starts from its template. */
  async append(actor: Actor, rawId: string, addition: string, note: EditNote = {}): Promise<Saved> {
    const compose: Composer = async (page, id) => {
      const start = page?.live ? page.text : await this.templates.forNewPage(actor, id);
      return { text: start + withLineFeeds(addition) };
    };
    return only(await this.write(actor, [[rawId, compose]], note.summary ?? '', note.minor ? 'e' : 'E'));
  }

  /** Saves an old text again, which also restores a deleted page. */
  async revert(actor: Actor, rawId: string, revision: number): Promise<Saved> {
    const compose: Composer = async (page, id) => {
      const text = page && (await readRevision(this.database.reader, page.key, revision))?.text;
      if (!text) throw new Fault('pageMissing', `${id} has no text at revision ${revision}`);
      return { text };
    };
    return only(await this.write(actor, [[rawId, compose]], `reverted to revision ${revision}`, 'R'));
  }

  private async write(
    actor: Actor,
    given: readonly [string, Composer][],
    summary: string,
    type: Proposal['type'],
  ): Promise<Saved[]> {
    const composers = new Map(given.map(([rawId, compose]) => [this.ids.page(rawId), compose]));
    if (composers.size < given.length) throw new Fault('invalidParams', 'two edits name the same page');
    const ids = [...composers.keys()];
    for (const id of ids) await this.access.require(actor, 'edit', 'page', id);

    return this.writer.write(actor, ids, async (pages) => {
      const drafts: Draft[] = [];
      const merged = new Set<string>();
      for (const [id, compose] of composers) {
        const before = pages.get(id);
        if (!before?.live) await this.access.require(actor, 'create', 'page', id);
        const { text, merged: wasMerged } = await compose(before, id);
        if (wasMerged) merged.add(id);
        if (!before?.live && trimBlanks(text) === '') throw new Fault('emptyNewPage', id);
        if (before && withLineFeeds(before.text) === withLineFeeds(text)) continue;
        this.refuseBlockedWords(text, summary);
        drafts.push(await this.drafter.draft(actor, { id, before, text, summary, type }));
      }
      return {
        drafts,
        guarded: ids,
        outcome: (now) =>
          ids.map((id) => ({ id, revision: now.get(id)?.revision ?? 0, merged: merged.has(id) })),
      };
    });
  }

  private refuseBlockedWords(text: string, summary: string): void {
    if (this.blockedWords.length === 0) return;
    const folded = foldCase(`${text}\n${summary}`);
    const blocked = this.blockedWords.find((word) => folded.includes(word));
    if (blocked) throw new Fault('blockedWord', `${quote(blocked)} is not allowed here`);
  }
}

function only([saved]: readonly Saved[]): Saved {
  if (!saved) throw new Error('A save gave no result');
  return saved;
}
